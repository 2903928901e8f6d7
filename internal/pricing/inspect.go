package pricing

import (
	"cmp"
	"slices"

	"plangraph/models"
)

// IsRaisedToCost reports whether the rule would put any of the plan's amounts below cost. Promotions do not count.
func IsRaisedToCost(plan *models.PlanRecord) bool {
	return atEitherEnd(plan, func(face models.Money) bool {
		_, isRaised := newCalculation(plan, face).regular()
		return isRaised
	})
}

// IsStoppedAtCost reports whether cost keeps any amount of the plan from getting the whole of one of the discounts.
func IsStoppedAtCost(plan *models.PlanRecord, discounts ...models.Discount) bool {
	return len(discounts) > 0 && atEitherEnd(plan, func(face models.Money) bool {
		c := newCalculation(plan, face)
		regular, _ := c.regular()
		return slices.ContainsFunc(discounts, func(discount models.Discount) bool {
			_, isStopped := c.discounted(regular, &discount)
			return isStopped
		})
	})
}

// IsHeldUpByCost reports whether the rule or a promotion asks for less than cost, for any of the plan's amounts.
func IsHeldUpByCost(plan *models.PlanRecord) bool {
	return IsRaisedToCost(plan) || IsStoppedAtCost(plan, orZero(plan.Discounts)...)
}

// EarnsNothing reports whether any of the plan's amounts sells for exactly its cost.
func EarnsNothing(plan *models.PlanRecord) bool {
	return atEitherEnd(plan, func(face models.Money) bool {
		priced := priceAt(plan, face)
		return priced.price == priced.cost
	})
}

// IsAboveFaceValue reports whether the regular price of any of the plan's amounts is above that amount.
func IsAboveFaceValue(plan *models.PlanRecord) bool {
	if plan.MaxAmount == nil {
		return plan.Price != nil && cmp.Or(plan.RegularPrice, plan.Price).Minor > plan.FaceValue.Minor
	}
	return atAnyAmount(plan, plan, func(face models.Money) bool {
		regular, _ := newCalculation(plan, face).regular()
		return regular > face.Minor
	})
}

// IsDearer reports whether any amount sells for more in one offer of a plan than in another.
func IsDearer(plan, other *models.PlanRecord) bool {
	return comparePrices(plan, other, func(price, otherPrice int64) bool { return price > otherPrice })
}

// IsLargeMove reports whether the price of any amount moves by more than a fifth.
func IsLargeMove(before, after *models.PlanRecord) bool {
	return comparePrices(before, after, func(from, to int64) bool { return 5*max(to-from, from-to) > from })
}

func comparePrices(a, b *models.PlanRecord, holds func(priceOfA, priceOfB int64) bool) bool {
	if a.MaxAmount == nil {
		return a.Price != nil && holds(a.Price.Minor, b.Price.Minor)
	}
	return atAnyAmount(a, b, func(face models.Money) bool { return holds(priceAt(a, face).price.Minor, priceAt(b, face).price.Minor) })
}

// atEitherEnd asks of a plan's lowest and highest amount, which decide whatever is asked before rounding.
func atEitherEnd(plan *models.PlanRecord, holds func(face models.Money) bool) bool {
	return plan.FaceValue != nil && holds(*plan.FaceValue) || plan.MaxAmount != nil && holds(*plan.MaxAmount)
}

// atAnyAmount is for a dynamic plan. It also asks where either offer's rule rounds most. Rounding up to a step repeats with that step, so the
// amounts within one step of an end show all that it does. Of a long step, the amount just below its multiple does.
func atAnyAmount(plan, other *models.PlanRecord, holds func(face models.Money) bool) bool {
	if atEitherEnd(plan, holds) {
		return true
	}
	const mostTried = 100
	lowest, highest := wholeRange(plan)
	holdsAt := func(amount int64) bool {
		return lowest <= amount && amount <= highest && holds(wholeAmount(plan, amount))
	}
	for _, rule := range slices.Compact([]*models.PriceRule{plan.Rule, other.Rule}) {
		if rule == nil || rule.RoundUpTo == nil {
			continue
		}
		step, period := rule.RoundUpTo.Ceil(), rule.RoundUpTo.Ceil()
		if !rule.RoundUpTo.IsInteger() {
			period = mostTried // whole amounts meet its multiples more rarely
		}
		for distance := range min(period, mostTried) + 1 {
			if holdsAt(lowest+distance) || holdsAt(highest-distance) {
				return true
			}
		}
		if holdsAt(roundUp(lowest+1, step)-1) || holdsAt(highest/step*step-1) {
			return true
		}
	}
	return false
}
