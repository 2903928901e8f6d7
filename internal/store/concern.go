package store

import (
	"errors"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/revise"
	"plangraph/models"
)

const maxPlansNamed = 20

// SomePlans is a set of plans, of which only the first few are named.
type SomePlans struct {
	IDs []string
	// Count and PriceLists are filled in only for a reading in detail.
	Count      int
	PriceLists []string
	// Reasons has one for each of IDs, if the plans are on old rows and the reading is in detail.
	Reasons []string
}

// notesWhere leaves out those of hidden and withdrawn plans.
func (r Reader) notesWhere(provider models.ProviderCode, condition string) *gorm.DB {
	return r.db.Table(notes.Name).Where(plansOfScope("plan_id", provider, "")).
		Where(condition + " AND (SELECT hidden + withdrawn FROM listings WHERE listings.id = plan_id) = 0")
}

// PlansMissingCost returns those whose provider no longer states a cost.
func (r Reader) PlansMissingCost(provider models.ProviderCode, inDetail bool) (SomePlans, error) {
	plans, err := somePlans(r.notesWhere(provider, "cost_missing = 1"), inDetail)
	return plans, database.Failure(err, "find the plans of %s that miss a cost", provider.Slug())
}

// PlansOnOldRows returns those that are on sale though their provider's row is unreadable.
func (r Reader) PlansOnOldRows(provider models.ProviderCode, inDetail bool) (SomePlans, error) {
	query := r.notesWhere(provider, "rejection > ''").Session(&gorm.Session{})
	plans, err := somePlans(query, inDetail)
	if err == nil && plans.Count > 0 {
		// The IDs are read again with their reasons, since a sync may have committed meanwhile.
		var rows []noteRow
		err = query.Order("plan_id").Limit(maxPlansNamed).Find(&rows).Error
		plans.IDs = nil
		for _, row := range rows {
			plans.IDs, plans.Reasons = append(plans.IDs, row.PlanID), append(plans.Reasons, row.Rejection)
		}
	}
	return plans, database.Failure(err, "find the plans of %s that are sold on an old row", provider.Slug())
}

// PlansWithConcern returns those that have it on any list.
func (r Reader) PlansWithConcern(provider models.ProviderCode, concern revise.Concerns, inDetail bool) (SomePlans, error) {
	query := r.db.Table(offers.Name).Where(plansOfScope("plan_id", provider, "")).
		Where("concerns IN ?", []revise.Concerns{concern, revise.AllConcerns}).Session(&gorm.Session{})
	plans, err := somePlans(query, inDetail)
	if err == nil && plans.Count > 0 {
		err = query.Distinct().Order("price_list").Pluck("price_list", &plans.PriceLists).Error
	}
	return plans, database.Failure(err, "find the prices of %s that need attention", provider.Slug())
}

// somePlans takes a query for rows that have a plan_id. Without detail it stops at the first, however many there are.
func somePlans(query *gorm.DB, inDetail bool) (p SomePlans, err error) {
	query = query.Session(&gorm.Session{})
	if err := query.Limit(1).Pluck("plan_id", &p.IDs).Error; err != nil || !inDetail || len(p.IDs) == 0 {
		return p, err
	}
	err = errors.Join(
		query.Distinct().Order("plan_id").Limit(maxPlansNamed).Pluck("plan_id", &p.IDs).Error,
		query.Select("COUNT(DISTINCT plan_id)").Scan(&p.Count).Error,
	)
	return p, err
}
