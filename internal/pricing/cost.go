package pricing

import (
	"time"

	"plangraph/internal/message"
	"plangraph/models"
)

// costOf is what the reseller pays for an amount of a plan, both in minor units. The provider's word comes first, then
// the commission. With neither, the face value stands in.
func costOf(plan *models.PlanRecord, faceMinor int64, digits int32) models.Decimal {
	face := models.NewDecimal(faceMinor, 0)
	switch {
	case plan.CostMultiplier != nil:
		return face.Mul(*plan.CostMultiplier).Add(plan.CostFlat.Shift(digits))
	case plan.Commission == nil:
		return face
	}
	// A flat amount that suits an operator's large plans would make its smallest ones free.
	cost, lowest := face.Mul(plan.Commission.Multiplier).Sub(plan.Commission.Flat.Shift(digits)), face.Mul(half)
	if cost.Cmp(lowest) < 0 {
		return lowest
	}
	return cost
}

// HasKnownCost reports whether the provider or a commission says what a plan costs.
func HasKnownCost(plan *models.PlanRecord) bool {
	return plan.CostMultiplier != nil || plan.Commission != nil
}

// Commissions holds commissions by their target's ID. A nil one counts as absent.
type Commissions map[string]*models.Commission

// For returns the most specific commission for a listing. It is nil if there is none, or if the provider states the cost.
func (c Commissions) For(l *models.Listing) *models.Commission {
	if len(c) == 0 || l.CostMultiplier != nil || !l.IsPriceable() {
		return nil
	}
	for _, target := range TargetsOf(l) {
		if commission := c[target]; commission != nil {
			return commission
		}
	}
	return nil
}

// NewCommission checks an admin's input, and returns either the commission or everything that is wrong with it.
func NewCommission(input models.CommissionInput, target Target, now time.Time) (*models.Commission, []*models.UserError) {
	currency, refusal := target.currency("target")
	if refusal != nil {
		return nil, []*models.UserError{refusal}
	}
	var problems []*models.UserError
	multiplier := one.Sub(orZero(input.Percent).Shift(-2))
	if input.Percent == nil && input.Flat == nil {
		problems = append(problems, message.Refuse(models.InvalidValue, "percent", message.New("changeset.commissionEmpty")))
	} else if !models.IsPlausibleCost(multiplier) {
		problems = append(problems, message.Refuse(models.InvalidValue, "percent", message.New("changeset.commissionPercent")))
	}
	flat, err := models.NewMoney(orZero(input.Flat), currency)
	if err != nil {
		problems = append(problems, message.Refuse(models.InvalidValue, "flat", message.New("changeset.commissionFlat").Text("currency", currency)))
	}
	if len(problems) > 0 {
		return nil, problems
	}
	return &models.Commission{TargetID: input.Target, Multiplier: multiplier, Flat: flat.Amount(), UpdatedAt: now}, nil
}

// SameCommission reports whether two commissions, either of which may be nil, give the same costs.
func SameCommission(a, b *models.Commission) bool {
	return a == b || a != nil && b != nil && a.Multiplier.Cmp(b.Multiplier) == 0 && a.Flat.Cmp(b.Flat) == 0
}

// FromAssumedCost is the commission for which a rule's assumedCostMultiplier is the older spelling.
func FromAssumedCost(targetID, currency string, multiplier models.Decimal, now time.Time) *models.Commission {
	return &models.Commission{TargetID: targetID, Multiplier: multiplier, Flat: models.Money{Currency: currency}.Amount(), UpdatedAt: now}
}

// AssumedCost is the way back. It is nil for no commission, and for one that the older spelling cannot say:
// a program that reads a rule and saves it again would otherwise change the cost.
func AssumedCost(commission *models.Commission) *models.Decimal {
	const mostDecimals = 6 // of any input
	if commission == nil || !commission.Flat.IsZero() || !commission.Multiplier.Shift(mostDecimals).IsInteger() {
		return nil
	}
	if _, err := models.ParseDecimal(commission.Multiplier.String()); err != nil { // it ends in zeros
		return new(commission.Multiplier.Reduce())
	}
	return &commission.Multiplier
}

// MoveAssumedCost lets an offer that release 1 or 2 stored be read as it was priced: the cost that its rule assumed becomes its commission.
func MoveAssumedCost(plan *models.PlanRecord) {
	if plan.Rule == nil || plan.Rule.AssumedCostMultiplier == nil {
		return
	}
	rule := *plan.Rule
	if plan.CostMultiplier == nil && plan.FaceValue != nil {
		plan.Commission = FromAssumedCost(rule.TargetID, plan.FaceValue.Currency, *rule.AssumedCostMultiplier, rule.UpdatedAt)
	}
	rule.AssumedCostMultiplier, plan.Rule = nil, &rule
}
