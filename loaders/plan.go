package loaders

import (
	"context"
	"slices"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/pricing"
	"plangraph/internal/reprice"
	"plangraph/models"
)

// ExpectPlans starts to read all the plans that the response will look up. Only the first call counts. IDs of other things are ignored.
func (s *Set) ExpectPlans(list func() []string) {
	s.expecting.Do(func() {
		ids := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(list()))), func(id string) bool { return !isPlanID(id) })
		expected := make(map[string]dataloader.Thunk[*models.PlanRecord], len(ids))
		for i, load := range startWhole(s.ctx, ids, s.readPlans) {
			expected[ids[i]] = load
		}
		s.expected.Store(&expected)
	})
}

// Plan always asks the database. It gives nil for a plan that is unknown, or hidden from the viewer.
func (s *Set) Plan(id string) dataloader.Thunk[*models.PlanRecord] {
	switch expected := s.expected.Load(); {
	case !isPlanID(id):
		return ready[*models.PlanRecord](nil)
	case expected != nil && (*expected)[id] != nil:
		return (*expected)[id]
	default:
		return s.plans.start(s.ctx, id, s.readPlans)
	}
}

func (s *Set) readPlans(ctx context.Context, ids []string) (map[string]*models.PlanRecord, error) {
	rows := s.Store.Lookups(ctx)
	stored, err := rows.Plans(s.View.PriceList, ids)
	plans := make(map[string]*models.PlanRecord, len(stored))
	for _, plan := range stored {
		if s.View.IsAdmin || !plan.IsHidden {
			plans[plan.ID] = s.asOfNow(plan.PlanRecord)
		}
	}
	if err == nil && s.View.IsAdmin {
		err = reprice.Withdrawn(rows, s.View.PriceList, plans)
	}
	return plans, err
}

// asOfNow takes a plan, which may be nil, as it is stored.
func (s *Set) asOfNow(plan *models.PlanRecord) *models.PlanRecord {
	return pricing.WithoutEndedPromotions(plan, s.View.Now)
}

func isPlanID(id string) bool {
	kind, _, _ := models.ParseID(id)
	return kind == models.PlanNode
}

// Live asks the plan's provider.
func (s *Set) Live(plan *models.PlanRecord) dataloader.Thunk[*models.LiveCheck] {
	return s.live.start(s.ctx, plan, s.Syncer.Check)
}
