package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/index"
	"plangraph/loaders"
	"plangraph/models"
)

func (query) Operators(
	ctx context.Context, provider *models.ProviderCode, providerID, country, search *string, first int, after *string,
) (*models.OperatorConnection, error) {
	return loaders.From(ctx).Operators(index.OperatorQuery{
		Provider: provider, ProviderID: orZero(providerID), Country: orZero(country), Search: orZero(search), First: first, After: orZero(after),
	})
}

type operator struct{}

func (*root) Operator() graph.OperatorResolver { return operator{} }

func (operator) Provider(ctx context.Context, o *models.Operator) (*models.Provider, error) {
	return loaders.From(ctx).Provider(o.Provider)()
}

func (operator) Plans(
	ctx context.Context, o *models.Operator, filter *models.PlanFilter, sort models.PlanSort, first int, after *string,
) (*models.PlanConnection, error) {
	return loaders.From(ctx).OperatorPlans(o.ID, planQuery(ctx, filter, index.Window{Sort: sort, First: &first, After: orZero(after)}))()
}
