package pricing

import (
	"time"

	"plangraph/internal/message"
	"plangraph/models"
)

// Target is what a rule would apply to.
type Target struct {
	Provider *models.Provider
	// Plan is nil if the target is an operator or a provider.
	Plan *models.Listing
}

// currency is that of the amounts in the target's rules and promotions. It refuses a target whose prices cannot be set.
func (t Target) currency(field string) (string, *models.UserError) {
	switch {
	case t.Provider.Currency == "":
		return "", message.Refuse(models.NotPriceable, field, message.New("rule.ownPrices").Text("provider", t.Provider.Name()))
	case t.Plan != nil && !t.Plan.IsPriceable():
		return "", message.Refuse(models.NotPriceable, field, message.New("rule.noPrice"))
	}
	return t.Provider.Currency, nil
}

// NewRule checks an admin's input, and returns either the rule or everything that is wrong with it.
func NewRule(input models.PriceRuleInput, target Target, now time.Time) (*models.PriceRule, []*models.UserError) {
	currency, refusal := target.currency("target")
	if refusal != nil {
		return nil, []*models.UserError{refusal}
	}

	check := inputCheck{currency: currency}
	check.combination(input, target)
	if m := input.AssumedCostMultiplier; m != nil && !models.IsPlausibleCost(*m) {
		check.refuse("assumedCostMultiplier", message.New("rule.implausibleCost"))
	}
	rule := &models.PriceRule{
		TargetID:       input.Target,
		Base:           input.Base,
		Percent:        check.percent(input.Percent),
		RoundUpTo:      check.positiveAmount("roundUpTo", input.RoundUpTo),
		FixedPrice:     check.positiveAmount("fixedPrice", input.FixedPrice),
		CapAtFaceValue: input.CapAtFaceValue,
		UpdatedAt:      now,
	}
	if input.PriceList != models.PublicPriceList {
		rule.OwnPriceList = input.PriceList
	}
	if input.Fee != nil {
		rule.Fee = *input.Fee
	}
	rule.Fee = check.amount("fee", rule.Fee)
	if len(check.problems) > 0 {
		return nil, check.problems
	}
	if rule.FixedPrice != nil {
		rule.FixedForFaceValue = target.Plan.FaceValue
	}
	return rule, nil
}

// ChangedTerms names the terms, as the API spells them, in which two rules differ. Either may be nil.
func ChangedTerms(before, after *models.PriceRule) []string {
	changed := []string{}
	a, b := orZero(before), orZero(after)
	for _, term := range [...]struct {
		name   string
		isSame bool
	}{
		{"base", orZero(a.Base) == orZero(b.Base)},
		{"assumedCostMultiplier", sameTerm(a.AssumedCostMultiplier, b.AssumedCostMultiplier)},
		{"percent", sameTerm(&a.Percent, &b.Percent)},
		{"fee", sameTerm(&a.Fee, &b.Fee)},
		{"roundUpTo", sameTerm(a.RoundUpTo, b.RoundUpTo)},
		{"fixedPrice", sameTerm(a.FixedPrice, b.FixedPrice) && SameMoney(a.FixedForFaceValue, b.FixedForFaceValue)},
		{"capAtFaceValue", a.CapAtFaceValue == b.CapAtFaceValue},
	} {
		if !term.isSame {
			changed = append(changed, term.name)
		}
	}
	return changed
}

// SameRule reports whether two rules, either of which may be nil, have the same terms.
func SameRule(a, b *models.PriceRule) bool {
	return a == b || a != nil && b != nil && len(ChangedTerms(a, b)) == 0
}

// sameTerm can take nil for zero, because no term that may be absent may be zero.
func sameTerm(a, b *models.Decimal) bool { return orZero(a).Cmp(orZero(b)) == 0 }

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}

// inputCheck gathers all that is wrong with a rule, a commission or a promotion.
type inputCheck struct {
	currency string
	problems []*models.UserError
}

func (c *inputCheck) refuse(field string, why message.Message) {
	c.problems = append(c.problems, message.Refuse(models.InvalidValue, field, why))
}

// nameOf is what a message calls an input field.
func nameOf(field string) message.Message { return message.New("field." + field) }

func (c *inputCheck) combination(input models.PriceRuleInput, target Target) {
	switch {
	case input.FixedPrice == nil:
		if input.Base == nil {
			c.refuse("base", message.New("rule.baseRequired"))
		}
	case target.Plan == nil || target.Plan.Kind == models.KindDynamic:
		c.refuse("fixedPrice", message.New("rule.fixedForOnePlan"))
	case input.Base != nil || input.Percent != nil || input.Fee != nil || input.RoundUpTo != nil:
		c.refuse("fixedPrice", message.New("rule.fixedAlone"))
	}
}

func (c *inputCheck) percent(percent *models.Decimal) models.Decimal {
	if percent == nil {
		return models.Decimal{}
	}
	if percent.Cmp(models.NewDecimal(-100, 0)) <= 0 || percent.Cmp(models.NewDecimal(1000, 0)) > 0 {
		c.refuse("percent", message.New("rule.percentRange"))
	}
	return *percent
}

func (c *inputCheck) positiveAmount(field string, amount *models.Decimal) *models.Decimal {
	if amount == nil {
		return nil
	}
	if amount.Sign() <= 0 {
		c.refuse(field, message.New("rule.aboveZero").Part("field", nameOf(field)))
		return nil
	}
	return new(c.amount(field, *amount))
}

// amount returns the amount with the currency's number of decimals.
func (c *inputCheck) amount(field string, amount models.Decimal) models.Decimal {
	money, err := models.NewMoney(amount, c.currency)
	switch digits, _ := models.MinorDigits(c.currency); {
	case err != nil && amount.Shift(digits).IsInteger():
		c.refuse(field, message.New("rule.tooLarge").Part("field", nameOf(field)))
	case err != nil:
		c.refuse(field, message.New("rule.tooManyDecimals").Part("field", nameOf(field)).Number("digits", int(digits)).Text("currency", c.currency))
	case money.Minor < 0:
		c.refuse(field, message.New("rule.notNegative").Part("field", nameOf(field)))
	}
	return money.Amount()
}
