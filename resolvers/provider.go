package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/paging"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) Providers(ctx context.Context) ([]*models.Provider, error) {
	set := loaders.From(ctx)
	codes, err := q.store.ProvidersInUse(set.Context(), q.syncer.Configured())
	if err != nil {
		return nil, err
	}
	return loaders.All(codes, set.Provider)
}

type provider struct{}

func (*root) Provider() graph.ProviderResolver { return provider{} }

func (provider) IsStale(ctx context.Context, p *models.Provider) (bool, error) {
	return p.IsStaleAt(loaders.From(ctx).View.Now), nil
}

func (provider) RuleCurrency(_ context.Context, p *models.Provider) (currency *string, _ error) {
	if p.Currency != "" {
		currency = &p.Currency
	}
	return currency, nil
}

func (provider) SyncRuns(ctx context.Context, p *models.Provider, first int) ([]*models.SyncRun, error) {
	if err := paging.CheckSize("first", first, 0); err != nil {
		return nil, err
	}
	return loaders.From(ctx).SyncRuns(p.Code, first)()
}
