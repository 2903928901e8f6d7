package store

import (
	"context"
	"slices"

	"github.com/maypok86/otter/v2"

	"plangraph/models"
)

const (
	planCacheBytes = 96 << 20
	idsPerQuery    = 1000
)

type cachedPlan struct {
	version int64
	record  *models.PlanRecord
	// weight estimates the bytes in memory: the structs, and the text as long as its JSON.
	weight uint32
}

func newPlanCache() *otter.Cache[string, cachedPlan] {
	return otter.Must(&otter.Options[string, cachedPlan]{
		MaximumWeight: planCacheBytes,
		Weigher:       func(_ string, plan cachedPlan) uint32 { return plan.weight },
	})
}

// Plans returns the plans that exist and that the viewer may see, by ID. It always reads the database.
func (s *Store) Plans(ctx context.Context, view View, ids []string) (map[string]*models.PlanRecord, error) {
	loaded, err := s.readPlans(ctx, ids)
	plans := make(map[string]*models.PlanRecord, len(loaded))
	for id, plan := range loaded {
		if view.sees(plan.record) {
			plans[id] = plan.record
		}
	}
	return plans, err
}

func (s *Store) readPlans(ctx context.Context, ids []string) (map[string]cachedPlan, error) {
	plans, rules := make(map[string]cachedPlan, len(ids)), ruleDecoder{}
	for chunk := range slices.Chunk(ids, idsPerQuery) {
		var rows []planRow
		if err := s.reads.WithContext(ctx).Select(recordColumns).Where("id IN ?", chunk).Find(&rows).Error; err != nil {
			return nil, err
		}
		for _, row := range rows {
			record, err := row.record(rules)
			if err != nil {
				return nil, err
			}
			plans[row.ID] = cachedPlan{version: row.Version, record: record, weight: uint32(400 + len(row.Listing))}
		}
	}
	return plans, nil
}

// planKey is a row that a query found, in the version that matched.
type planKey struct {
	id      string
	version int64
}

// plansAt returns exactly those versions, in order. It reports false if a commit has replaced one of
// them: the caller must then look again, or it could show a price that its own filter excludes.
func (s *Store) plansAt(ctx context.Context, keys []planKey) ([]*models.PlanRecord, bool, error) {
	plans := make([]*models.PlanRecord, len(keys))
	var missing []string
	for i, key := range keys {
		if cached, ok := s.plans.GetIfPresent(key.id); ok && cached.version == key.version {
			plans[i] = cached.record
		} else {
			missing = append(missing, key.id)
		}
	}
	if len(missing) == 0 {
		return plans, true, nil
	}
	loaded, err := s.readPlans(ctx, missing)
	if err != nil {
		return nil, false, err
	}
	for i, key := range keys {
		if plans[i] != nil {
			continue
		}
		plan := loaded[key.id]
		if plan.record == nil || plan.version != key.version {
			return nil, false, nil
		}
		s.plans.Set(plan.record.ID, plan)
		plans[i] = plan.record
	}
	return plans, true, nil
}
