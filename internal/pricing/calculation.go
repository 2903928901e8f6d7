package pricing

import "plangraph/models"

var (
	one  = models.NewDecimal(1, 0)
	half = models.NewDecimal(5, -1)
)

// outcome is all that follows for one amount of a plan.
type outcome struct {
	price, regular, cost models.Money
	// discount is the one that gave the price. It is nil unless the price is below the regular one.
	discount *models.Discount
	// isRaised says that the rule would have put the regular price below cost, and isStopped that the discount would have.
	isRaised, isStopped bool
}

// priceAt is the one place where a price is worked out.
func priceAt(plan *models.PlanRecord, face models.Money) outcome {
	c := newCalculation(plan, face)
	regular, isRaised := c.regular()
	inCurrency := func(minor int64) models.Money { return models.Money{Minor: minor, Currency: face.Currency} }
	result := outcome{price: inCurrency(regular), regular: inCurrency(regular), cost: inCurrency(c.cost.Ceil()), isRaised: isRaised}
	for i := 0; plan.Discounts != nil && i < len(*plan.Discounts); i++ {
		discount := &(*plan.Discounts)[i]
		if price, isStopped := c.discounted(regular, discount); price < result.price.Minor {
			result.price.Minor, result.discount, result.isStopped = price, discount, isStopped
		}
	}
	return result
}

// calculation prices one amount under one rule, which may be nil. It counts in exact fractions of the minor unit.
type calculation struct {
	rule   *models.PriceRule
	digits int32
	face   int64
	// cost is the face value if the real cost is unknown.
	cost models.Decimal
}

func newCalculation(plan *models.PlanRecord, face models.Money) calculation {
	digits, _ := models.MinorDigits(face.Currency)
	return calculation{rule: plan.Rule, digits: digits, face: face.Minor, cost: costOf(plan, face.Minor, digits)}
}

// regular is the price without any promotion.
func (c calculation) regular() (price int64, isRaised bool) {
	price, isRaised = c.roundAtOrAboveCost(c.asked())
	if c.rule != nil && c.rule.CapAtFaceValue && price > c.face {
		return max(c.face, c.cost.Ceil()), isRaised || c.face < c.cost.Ceil()
	}
	return price, isRaised
}

func (c calculation) asked() models.Decimal {
	base := models.NewDecimal(c.face, 0)
	switch {
	case c.rule == nil:
		return base
	case c.rule.FixedPrice != nil:
		return c.rule.FixedPrice.Shift(c.digits)
	case *c.rule.Base == models.BaseCost:
		base = c.cost
	}
	return base.Mul(one.Add(c.rule.Percent.Shift(-2))).Add(c.rule.Fee.Shift(c.digits))
}

func (c calculation) discounted(regular int64, discount *models.Discount) (price int64, isStopped bool) {
	exact := models.NewDecimal(regular, 0)
	var off models.Decimal
	if discount.PercentOff != nil {
		off = exact.Mul(discount.PercentOff.Shift(-2))
	} else {
		off = discount.AmountOff.Shift(c.digits)
	}
	price, isStopped = c.roundAtOrAboveCost(exact.Sub(off))
	return min(price, regular), isStopped
}

// roundAtOrAboveCost raises an exact price to cost if it is below, and rounds it once, as the rule says.
func (c calculation) roundAtOrAboveCost(exact models.Decimal) (price int64, isRaised bool) {
	rounded, lowest := exact.Add(half).Floor(), c.cost.Ceil()
	if c.rule != nil && c.rule.RoundUpTo != nil {
		step := c.rule.RoundUpTo.Shift(c.digits).Floor()
		rounded, lowest = roundUp(exact.Ceil(), step), roundUp(lowest, step)
	}
	// Rounding half up can fall a fraction below a cost that the exact price covers, so cost is checked after it too.
	return max(rounded, lowest), exact.Cmp(c.cost) < 0 || rounded < lowest
}

func roundUp(n, step int64) int64 { return (n + step - 1) / step * step }
