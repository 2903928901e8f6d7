package loaders

import (
	"context"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/models"
)

// Plan gives nil for a plan that is unknown, or hidden from the viewer.
func (s *Set) Plan(id string) dataloader.Thunk[*models.PlanRecord] {
	return s.plans.start(s.ctx, id, func(ctx context.Context, ids []string) (map[string]*models.PlanRecord, error) {
		return s.store.Plans(ctx, s.View, ids)
	})
}

// Live asks the plan's provider.
func (s *Set) Live(plan *models.PlanRecord) dataloader.Thunk[*models.LiveCheck] {
	return s.live.start(s.ctx, plan, s.syncer.Check)
}
