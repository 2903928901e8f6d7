package resolvers

import (
	"context"

	"plangraph/internal/feed"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) PlanChanges(ctx context.Context, after *string, first int) (*models.PlanChangeFeed, error) {
	return feed.Changes(work(ctx), q.store, loaders.From(ctx).View, orZero(after), first)
}

func (s subscription) CatalogChanged(ctx context.Context) (<-chan *models.CatalogChange, error) {
	return s.mirror.Changes(ctx, loaders.From(ctx).View.PriceList), nil
}
