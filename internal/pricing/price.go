// Package pricing turns a listing, commissions, rules and promotions into an offer on a price list. Its functions are pure.
package pricing

import (
	"math"
	"math/big"
	"slices"
	"time"

	"plangraph/models"
)

// RuleKey is what has at most one rule.
type RuleKey struct{ PriceList, TargetID string }

// Rules holds price rules. A nil one counts as absent.
type Rules map[RuleKey]*models.PriceRule

// For returns the rule that prices a listing on a list, or nil. The list's own rules come before the public list's,
// and among those of one list the most specific comes first.
func (r Rules) For(l *models.Listing, priceList string) *models.PriceRule {
	if !l.IsPriceable() {
		return nil
	}
	targets := TargetsOf(l)
	for _, list := range [...]string{priceList, models.PublicPriceList} {
		for _, target := range targets {
			if rule := r[RuleKey{list, target}]; rule != nil && !IsSuspended(rule, l) {
				return rule
			}
		}
	}
	return nil
}

// TargetsOf lists all that a rule, a commission or a promotion can name to reach a listing, the most specific first.
func TargetsOf(l *models.Listing) [3]string {
	return [...]string{l.ID, l.OperatorID, models.ProviderID(l.Provider)}
}

// Apply prices a listing by a commission, a rule and discounts, any of which may be nil.
func Apply(l models.Listing, commission *models.Commission, rule *models.PriceRule, discounts *models.Discounts) *models.PlanRecord {
	return WithDiscounts(&models.PlanRecord{Listing: l, Commission: commission, Rule: rule}, discounts)
}

// WithDiscounts returns a copy of a plan, priced with other discounts.
func WithDiscounts(plan *models.PlanRecord, discounts *models.Discounts) *models.PlanRecord {
	other := *plan
	other.Discounts = discounts
	if other.FaceValue != nil {
		priced := priceAt(&other, *other.FaceValue)
		other.Price = new(priced.price)
		other.RegularPrice, other.Promotion = priced.promotion()
	}
	if other.MaxAmount != nil {
		other.MaxPrice = new(priceAt(&other, *other.MaxAmount).price)
	}
	return &other
}

// WithoutEndedPromotions returns a plan, which may be nil, as it sells now. Its stored offer keeps a promotion until
// a change takes that out, and such a change may have to wait for the catalog's lock or for the database.
func WithoutEndedPromotions(plan *models.PlanRecord, now time.Time) *models.PlanRecord {
	hasEnded := func(d models.Discount) bool { return !now.Before(d.EndsAt) }
	if plan == nil || plan.Discounts == nil || !slices.ContainsFunc(*plan.Discounts, hasEnded) {
		return plan
	}
	return WithDiscounts(plan, new(slices.DeleteFunc(slices.Clone(*plan.Discounts), hasEnded)))
}

// NamePromotion completes a stored plan with what customers are told of its discounts.
func NamePromotion(plan *models.PlanRecord) {
	if plan.Discounts != nil && plan.FaceValue != nil {
		plan.RegularPrice, plan.Promotion = priceAt(plan, *plan.FaceValue).promotion()
	}
}

// promotion gives nil twice unless a discount lowers the price.
func (o outcome) promotion() (regular *models.Money, _ *models.PlanPromotion) {
	if o.discount == nil {
		return nil, nil
	}
	return new(o.regular), &models.PlanPromotion{Name: o.discount.Name, EndsAt: o.discount.EndsAt}
}

// Breakdown explains the plan's price. It is nil for a menu.
func Breakdown(plan *models.PlanRecord) *models.PriceBreakdown {
	if plan.FaceValue == nil {
		return nil
	}
	return priceAt(plan, *plan.FaceValue).breakdown(plan)
}

func (o outcome) breakdown(plan *models.PlanRecord) *models.PriceBreakdown {
	breakdown := &models.PriceBreakdown{CostSource: models.CostUnknown, Rule: plan.Rule, RaisedToCost: o.isRaised || o.isStopped}
	switch {
	case plan.CostMultiplier != nil:
		breakdown.CostSource, breakdown.CostMultiplier = models.CostFromProvider, plan.CostMultiplier
	case plan.Commission != nil:
		breakdown.CostSource, breakdown.CostMultiplier, breakdown.Commission = models.CostFromCommission, &plan.Commission.Multiplier, plan.Commission
	}
	if HasKnownCost(plan) {
		breakdown.Cost = &o.cost
		breakdown.Margin = &models.Money{Minor: o.price.Minor - o.cost.Minor, Currency: o.cost.Currency}
		breakdown.MarginPercent = new(models.NewDecimal(hundredthsOfAPercent(breakdown.Margin.Minor, o.price.Minor), -2))
	}
	return breakdown
}

// Margin is that of the plan's breakdown, in hundredths of a percent.
func Margin(plan *models.PlanRecord) (margin int64, isKnown bool) {
	if plan.FaceValue == nil || !HasKnownCost(plan) {
		return 0, false
	}
	return hundredthsOfAPercent(plan.Price.Minor-newCalculation(plan, *plan.FaceValue).cost.Ceil(), plan.Price.Minor), true
}

// hundredthsOfAPercent rounds half up. The product can be too large for an int64.
func hundredthsOfAPercent(part, whole int64) int64 {
	if part < math.MaxInt64/(2*10_000) {
		return (part*2*10_000/whole + 1) / 2
	}
	twice := new(big.Int).Mul(big.NewInt(part), big.NewInt(2*10_000))
	return (twice.Quo(twice, big.NewInt(whole)).Int64() + 1) / 2
}
