package admin

import (
	"context"
	"slices"

	"plangraph/internal/pricing"
	"plangraph/internal/revise"
	"plangraph/models"
)

// This file answers the mutations that make one edit, such as setPriceRule. Each is a changeset that accepts every warning.

// runOne returns the outcome only if there are no refusals.
func (a *Admin) runOne(ctx context.Context, edit models.Edit, request Request) (_ *Outcome, refusals []*models.UserError, err error) {
	request.Edits, request.Warnings = []models.Edit{edit}, Ignore
	outcome, err := a.Run(ctx, request)
	if err != nil {
		return nil, nil, err
	}
	for _, fault := range outcome.Faults {
		outcome, refusals = nil, append(refusals, fault.UserError)
	}
	return outcome, refusals, nil
}

// EditShown sets a flag or a text.
func (a *Admin) EditShown(ctx context.Context, edit models.Edit) (refusals []*models.UserError, err error) {
	_, refusals, err = a.runOne(ctx, edit, Request{})
	return refusals, err
}

// EditRule sets or deletes a rule, or previews that.
func (a *Admin) EditRule(ctx context.Context, edit models.Edit, isPreview bool) (*models.PriceRulePayload, error) {
	outcome, refusals, err := a.runOne(ctx, edit, Request{IsPreview: isPreview, CountsRules: true})
	if outcome == nil {
		return &models.PriceRulePayload{Errors: refusals}, err
	}
	effects, change := outcome.Rules, outcome.Changes[0]
	payload := &models.PriceRulePayload{
		Rule: change.After.Rule, Previous: change.Before.Rule,
		Affected: effects.Affected, RaisedToCost: effects.RaisedToCost, AboveFaceValue: effects.AboveFaceValue, Changes: effects.Changes,
	}
	if edit.DeleteRule != nil {
		payload.Rule, payload.Previous = payload.Previous, nil
	}
	for _, commission := range outcome.Changes[1:] { // in a preview, it cannot be read back
		payload.Rule, payload.Previous = withAssumedCost(payload.Rule, commission.After), withAssumedCost(payload.Previous, commission.Before)
	}
	return payload, nil
}

func withAssumedCost(rule *models.PriceRule, value revise.Value) *models.PriceRule {
	if rule == nil {
		return nil
	}
	spelled := *rule
	spelled.AssumedCostMultiplier = pricing.AssumedCost(value.Commission)
	return &spelled
}

// EditPromotion sets or deletes a promotion, or previews that.
func (a *Admin) EditPromotion(ctx context.Context, edit models.Edit, isPreview bool) (*models.PromotionPayload, error) {
	var effects RuleEffects
	outcome, refusals, err := a.runOne(ctx, edit, Request{IsPreview: isPreview, watch: func(d *draft) func(*revise.Revision) {
		effects = RuleEffects{}
		if promotion := d.Changes[0].After.Promotion; promotion != nil {
			return effects.forecaster(promotion, d.pass.Calendar)
		}
		return func(r *revise.Revision) {
			for _, offer := range r.Offers {
				effects.count(offer)
			}
		}
	}})
	if outcome == nil {
		return &models.PromotionPayload{Errors: refusals}, err
	}
	payload := &models.PromotionPayload{Promotion: outcome.Changes[0].After.Promotion, Affected: effects.Affected, RaisedToCost: effects.RaisedToCost, Changes: effects.Changes}
	if edit.DeletePromotion != nil {
		payload.Promotion = outcome.Changes[0].Before.Promotion
	}
	return payload, nil
}

// RuleEffects are the counts in the payloads of rules and promotions, and in the preview of a sheet. They are of prices, not of plans.
type RuleEffects struct {
	Affected, RaisedToCost, AboveFaceValue int
	// Changes are the first that move.
	Changes []models.PriceChange
}

func (e *RuleEffects) count(offer revise.Offer) {
	if !offer.IsMove {
		return
	}
	if e.Affected++; e.Affected <= revise.MaxListedMoves {
		e.Changes = append(e.Changes, offer.Move())
	}
}

// counter counts on the lists whose rules are edited. Those that only follow an edited public rule are left out.
func (e *RuleEffects) counter(changes []revise.Change) func(*revise.Revision) {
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

// forecaster counts what a promotion does while it runs, beside the other running ones, whether or not it runs now.
func (e *RuleEffects) forecaster(promotion *models.Promotion, calendar revise.Calendar) func(*revise.Revision) {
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
