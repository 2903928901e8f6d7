package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/alerts"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) Alerts(ctx context.Context) ([]*models.Alert, error) {
	ctx = work(ctx)
	return alerts.Current(ctx, q.store)
}

type alert struct{}

func (*root) Alert() graph.AlertResolver { return alert{} }

func (alert) Provider(ctx context.Context, a *models.Alert) (*models.Provider, error) {
	return loaders.From(ctx).Provider(a.Provider)()
}

func (alert) Plans(ctx context.Context, a *models.Alert) ([]models.Plan, error) {
	records, err := loaders.All(a.PlanIDs, loaders.From(ctx).Plan)
	plans := make([]models.Plan, 0, len(records))
	for _, record := range records {
		if record != nil {
			plans = append(plans, record.Typed())
		}
	}
	return plans, err
}

func (alert) PriceLists(ctx context.Context, a *models.Alert) ([]*models.PriceList, error) {
	return loadPriceLists(ctx, a.PriceListCodes)
}
