package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/index"
	"plangraph/loaders"
	"plangraph/models"
)

type planFacets struct{}

func (*root) PlanFacets() graph.PlanFacetsResolver { return planFacets{} }

func (planFacets) count(ctx context.Context, facet index.Facet, of *models.PlanFacets) ([]*models.FacetValue, error) {
	counts, err := loaders.From(ctx).Count(&of.Set)
	if err != nil {
		return nil, err
	}
	return counts.Chips(facet), nil
}

func (r planFacets) Kinds(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, index.KindFacet, of)
}

func (r planFacets) Providers(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, index.ProviderFacet, of)
}

func (r planFacets) ProviderIds(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) { //nolint:revive // gqlgen spells it so
	return r.count(ctx, index.ProviderIDFacet, of)
}

func (r planFacets) Countries(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, index.CountryFacet, of)
}

func (r planFacets) Operators(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, index.OperatorFacet, of)
}

func (r planFacets) Categories(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, index.CategoryFacet, of)
}

func (r planFacets) Circles(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, index.CircleFacet, of)
}

func (r planFacets) Frequencies(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, index.FrequencyFacet, of)
}
