package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/store"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) Operators(
	ctx context.Context, provider *models.ProviderCode, search *string, first int, after *string,
) (*models.OperatorConnection, error) {
	ctx, view := scope(ctx)
	return q.store.OperatorPage(ctx, view, store.OperatorQuery{Provider: provider, Search: orZero(search), First: first, After: orZero(after)})
}

type operator struct{}

func (*root) Operator() graph.OperatorResolver { return operator{} }

func (operator) Provider(ctx context.Context, o *models.Operator) (*models.Provider, error) {
	return loaders.From(ctx).Provider(o.Provider)()
}

func (operator) Plans(
	ctx context.Context, o *models.Operator, filter *models.PlanFilter, sort models.PlanSort, first int, after *string,
) (*models.PlanConnection, error) {
	page := &store.PlanQuery{Filter: orZero(filter), Sort: sort, First: &first, After: orZero(after)}
	page.LookBehind = needsLookBehind(ctx, page)
	return loaders.From(ctx).OperatorPlans(o.ID, page)()
}
