package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/store"
	"plangraph/models"
)

type planFacets struct{ *root }

func (r *root) PlanFacets() graph.PlanFacetsResolver { return planFacets{r} }

func (r planFacets) count(ctx context.Context, facet *store.Facet, of *models.PlanFacets) ([]*models.FacetValue, error) {
	ctx, view := scope(ctx)
	return r.store.CountFacet(ctx, view, facet, of.Set)
}

func (r planFacets) Kinds(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, store.KindFacet, of)
}

func (r planFacets) Providers(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, store.ProviderFacet, of)
}

func (r planFacets) Operators(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, store.OperatorFacet, of)
}

func (r planFacets) Categories(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, store.CategoryFacet, of)
}

func (r planFacets) Circles(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, store.CircleFacet, of)
}

func (r planFacets) Frequencies(ctx context.Context, of *models.PlanFacets) ([]*models.FacetValue, error) {
	return r.count(ctx, store.FrequencyFacet, of)
}
