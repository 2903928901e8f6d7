package resolvers

import (
	"context"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/graph"
	"plangraph/internal/store"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) Plans(
	ctx context.Context, filter *models.PlanFilter, sort models.PlanSort, first *int, after *string, last *int, before *string,
) (*models.PlanConnection, error) {
	page := &store.PlanQuery{Filter: orZero(filter), Sort: sort, First: first, After: orZero(after), Last: last, Before: orZero(before)}
	page.LookBehind = needsLookBehind(ctx, page)
	ctx, view := scope(ctx)
	return q.store.PlanPage(ctx, view, page)
}

func needsLookBehind(ctx context.Context, page *store.PlanQuery) bool {
	if page.Last != nil {
		return page.Before != "" && graphql.FieldRequested(ctx, "pageInfo.hasNextPage")
	}
	return page.After != "" && graphql.FieldRequested(ctx, "pageInfo.hasPreviousPage")
}

type planConnection struct{ *root }

func (r *root) PlanConnection() graph.PlanConnectionResolver { return planConnection{r} }

func (planConnection) Edges(_ context.Context, page *models.PlanConnection) ([]*models.PlanEdge, error) {
	edges := make([]models.PlanEdge, len(page.Nodes))
	for i, node := range page.Nodes {
		edges[i] = models.PlanEdge{Cursor: store.PlanCursor(page.Sort, node), Node: node}
	}
	return pointersTo(edges), nil
}

func (r planConnection) TotalCount(ctx context.Context, page *models.PlanConnection) (int, error) {
	if page.Set.OperatorID != "" {
		return loaders.From(ctx).OperatorPlanCount(page.Set.OperatorID, &page.Set.Filter)()
	}
	ctx, view := scope(ctx)
	return r.store.CountPlans(ctx, view, &page.Set.Filter)
}

func (planConnection) Facets(_ context.Context, page *models.PlanConnection) (*models.PlanFacets, error) {
	return &models.PlanFacets{Set: page.Set}, nil
}
