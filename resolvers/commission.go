package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/paging"
	"plangraph/models"
)

func (q query) Commissions(ctx context.Context, first int, after *string) (*models.CommissionConnection, error) {
	const list = "commissions"
	last, err := paging.Forward(list, first, orZero(after))
	if err != nil {
		return nil, err
	}
	found, counts, err := q.rows(ctx).CommissionsAfter(orZero(last).ID, first+1)
	page := paging.NewPage(found, first, counts.Earlier > 0, func(c *models.Commission) paging.Cursor { return paging.Cursor{List: list, ID: c.TargetID} })
	return &models.CommissionConnection{Nodes: page.Nodes, Edges: paging.Edges[models.CommissionEdge](page), PageInfo: page.Info, TotalCount: counts.Total}, err
}

func (q query) CommissionsOf(ctx context.Context, targets []string) ([]*models.Commission, error) {
	if err := checkTargetCount(targets); err != nil {
		return nil, err
	}
	return q.rows(ctx).CommissionsOf(targets)
}

type commission struct{}

func (*root) Commission() graph.CommissionResolver { return commission{} }

func (commission) Target(ctx context.Context, c *models.Commission) (models.Node, error) {
	return targetOf(ctx, "commission", c.TargetID)
}
