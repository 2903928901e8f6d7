package reprice

import (
	"plangraph/internal/pricing"
	"plangraph/internal/store"
	"plangraph/models"
)

// Withdrawn gives those of some plans that are withdrawn the prices that they would return with. It writes nothing.
// Their stored offers are as they were on their last day, since there may be very many, and nobody can buy them.
func Withdrawn(r store.Reader, priceList string, plans map[string]*models.PlanRecord) error {
	var targets []string
	for _, plan := range plans {
		if own := pricing.TargetsOf(&plan.Listing); plan.IsWithdrawn {
			targets = append(targets, own[:]...)
		}
	}
	settings, err := r.Settings(targets)
	if err != nil {
		return err
	}
	for id, stored := range plans {
		if stored.IsWithdrawn {
			plan := settings.Price(&stored.Listing, priceList, nil)
			plan.Texts, plan.IsHidden, plan.IsWithdrawn, plan.UpdatedAt = stored.Texts, stored.IsHidden, true, stored.UpdatedAt
			plans[id] = plan
		}
	}
	return nil
}
