package store

import (
	"cmp"
	"errors"

	"plangraph/internal/database"
	"plangraph/internal/pricing"
	"plangraph/internal/revise"
	"plangraph/models"
)

// offerRow is a plan's price on one price list. Every plan has one on every list, even a menu, which has no price.
type offerRow struct {
	PriceList, PlanID string
	// Edition is that of the last change that the list's feed must report, and 0 for a plan that was never shown.
	Edition int64
	// ChangedAt is when the plan last changed in a way that the list's audience can see.
	ChangedAt int64
	// Price and MaxPrice are in minor units, and the same unless the plan is dynamic.
	Price, MaxPrice int64
	// These are copies, as JSON, of what gave the price. A quote then needs no second read, and cannot disagree with a page.
	Rule, Commission, Discounts string
	// Concerns lets alerts find the few offers that need attention.
	Concerns    revise.Concerns
	OnPromotion bool
	// Margin is in hundredths of a percent of the price, and -1 if the cost is unknown.
	Margin int64
}

var offers = database.Table{Name: "offers", Key: []string{"price_list", "plan_id"}, Others: []string{
	"edition", "changed_at", "price", "max_price", "rule", "commission", "discounts", "concerns", "on_promotion", "margin", "revision", "version",
}}

// offerColumns are those that targets has a place for.
const offerColumns = "price_list, plan_id, edition, changed_at, price, max_price, rule, commission, discounts, concerns, on_promotion, margin"

func (r *offerRow) targets() []any {
	return []any{&r.PriceList, &r.PlanID, &r.Edition, &r.ChangedAt, &r.Price, &r.MaxPrice, &r.Rule, &r.Commission, &r.Discounts, &r.Concerns, &r.OnPromotion, &r.Margin}
}

func (r *offerRow) appendValues(to []any, revision, version int64) []any {
	return append(to, r.PriceList, r.PlanID, r.Edition, r.ChangedAt, r.Price, r.MaxPrice, r.Rule, r.Commission, r.Discounts, int64(r.Concerns), r.OnPromotion, r.Margin, revision, version)
}

// offerJSON converts what many offers have in common.
type offerJSON struct {
	rules       sharedJSON[models.PriceRule]
	commissions sharedJSON[models.Commission]
	discounts   sharedJSON[models.Discounts]
}

// newOfferRow leaves the edition to the caller.
func newOfferRow(o revise.Offer, shared *offerJSON) offerRow {
	plan := o.After
	row := offerRow{
		PriceList: o.PriceList, PlanID: plan.ID, ChangedAt: plan.UpdatedAt.UnixMicro(), Concerns: o.Concerns, OnPromotion: plan.Promotion != nil, Margin: -1,
		Rule: shared.rules.encode(plan.Rule), Commission: shared.commissions.encode(plan.Commission), Discounts: shared.discounts.encode(plan.Discounts),
	}
	if plan.Price != nil {
		row.Price, row.MaxPrice = plan.Price.Minor, cmp.Or(plan.MaxPrice, plan.Price).Minor
	}
	if margin, isKnown := pricing.Margin(plan); isKnown {
		row.Margin = margin
	}
	return row
}

// addTo completes a plan that has only its listing. The prices come from their columns, so what is shown is what was sorted.
func (r *offerRow) addTo(plan *models.PlanRecord, shared *offerJSON) error {
	plan.UpdatedAt = database.Time(r.ChangedAt)
	if plan.FaceValue != nil {
		plan.Price = &models.Money{Minor: r.Price, Currency: plan.FaceValue.Currency}
	}
	if plan.MaxAmount != nil {
		plan.MaxPrice = &models.Money{Minor: r.MaxPrice, Currency: plan.MaxAmount.Currency}
	}
	var errs [3]error
	plan.Rule, errs[0] = shared.rules.decode(r.Rule)
	plan.Commission, errs[1] = shared.commissions.decode(r.Commission)
	plan.Discounts, errs[2] = shared.discounts.decode(r.Discounts)
	if err := errors.Join(errs[:]...); err != nil {
		return database.Failure(err, "decode the offer of plan %q", plan.ID)
	}
	pricing.MoveAssumedCost(plan)
	pricing.NamePromotion(plan)
	return nil
}
