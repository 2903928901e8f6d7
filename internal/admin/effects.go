package admin

import (
	"slices"

	"plangraph/internal/pricing"
	"plangraph/internal/revise"
	"plangraph/models"
)

// Effects are the counts in the payloads of rules and promotions, and in the preview of a sheet. They are of prices, not of plans.
type Effects struct {
	Affected, RaisedToCost, AboveFaceValue int
	// Changes are the first that move.
	Changes []models.PriceChange
}

// Counter is given a changeset's changes and the promotions as they leave them. The function that it returns is told of each plan.
type Counter func(into *Effects, changes []revise.Change, calendar revise.Calendar) func(*revise.Revision)

func (e *Effects) count(offer revise.Offer) {
	if !offer.IsMove {
		return
	}
	if e.Affected++; e.Affected <= revise.MaxListedMoves {
		e.Changes = append(e.Changes, offer.Move())
	}
}

// CountRules counts on the lists whose rules are edited. Those that only follow an edited public rule are left out.
func CountRules(e *Effects, changes []revise.Change, _ revise.Calendar) func(*revise.Revision) {
	isEdited, isListEdited := make(map[revise.Key]bool, len(changes)), map[string]bool{}
	for _, change := range changes {
		if change.Kind == revise.Rule {
			isEdited[change.Key], isListEdited[change.Within] = true, true
		}
	}
	isUnderEditedRule := func(plan *models.PlanRecord) bool {
		return plan != nil && plan.Rule != nil && isEdited[revise.KeyOfRule(plan.Rule)]
	}
	return func(r *revise.Revision) {
		for _, offer := range r.Offers {
			if !isListEdited[offer.PriceList] {
				continue
			}
			e.count(offer)
			if !isUnderEditedRule(offer.Before) && !isUnderEditedRule(offer.After) {
				continue
			}
			if pricing.IsRaisedToCost(offer.After) {
				e.RaisedToCost++
			}
			if pricing.IsAboveFaceValue(offer.After) {
				e.AboveFaceValue++
			}
		}
	}
}

// countPromotion counts what a promotion does while it runs, beside the other running ones, whether or not it runs now.
// For one that is deleted, it counts the prices that move.
func countPromotion(e *Effects, changes []revise.Change, calendar revise.Calendar) func(*revise.Revision) {
	promotion := changes[0].After.Promotion
	if promotion == nil {
		return func(r *revise.Revision) {
			for _, offer := range r.Offers {
				e.count(offer)
			}
		}
	}
	change := revise.Change{Key: revise.Key{Kind: revise.Promotion, ID: promotion.ID}}
	without := calendar.After([]revise.Change{change}, promotion.StartsAt)
	change.After.Promotion = promotion
	with := without.After([]revise.Change{change}, promotion.StartsAt)
	alone := pricing.NewPromotions(promotion)
	return func(r *revise.Revision) {
		for _, offer := range r.Offers {
			plan, list := offer.After, offer.PriceList
			if !slices.Contains(alone.For(&plan.Listing, list), promotion) {
				continue
			}
			if pricing.IsStoppedAtCost(plan, promotion.Discount) {
				e.RaisedToCost++
			}
			otherwise, during := pricing.WithDiscounts(plan, without.Discounts(&plan.Listing, list)), pricing.WithDiscounts(plan, with.Discounts(&plan.Listing, list))
			e.count(revise.Offer{PriceList: list, Before: otherwise, After: during, IsMove: !pricing.SamePrices(otherwise, during)})
		}
	}
}
