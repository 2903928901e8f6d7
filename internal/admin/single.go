package admin

import (
	"context"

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
	outcome, refusals, err := a.runOne(ctx, edit, Request{IsPreview: isPreview, Count: CountRules})
	if outcome == nil {
		return &models.PriceRulePayload{Errors: refusals}, err
	}
	effects, change := outcome.Effects, outcome.Changes[0]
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
	outcome, refusals, err := a.runOne(ctx, edit, Request{IsPreview: isPreview, Count: countPromotion})
	if outcome == nil {
		return &models.PromotionPayload{Errors: refusals}, err
	}
	effects := outcome.Effects
	payload := &models.PromotionPayload{Promotion: outcome.Changes[0].After.Promotion, Affected: effects.Affected, RaisedToCost: effects.RaisedToCost, Changes: effects.Changes}
	if edit.DeletePromotion != nil {
		payload.Promotion = outcome.Changes[0].Before.Promotion
	}
	return payload, nil
}
