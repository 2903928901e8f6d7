package catalog

import (
	"cmp"
	"slices"

	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/models"
)

// largestCostDrop is how far most costs may fall, as a share of face value.
var largestCostDrop = models.NewDecimal(1, -1)

// holdMassPriceMove holds a list that multiplies or divides most set amounts by two or more, or lowers most costs by
// more than 0.1, at once or in steps. The plans concerned keep what they had, and the rest of their rows applies.
func (j *judgement) holdMassPriceMove() {
	known := j.changes.where((*change).hasBothSides)
	earlier := j.scope.State.PriceMove
	if earlier == nil { // or time would release a move that came in steps
		for _, c := range known {
			c.note.Earlier = c.note.Earlier.since(j.now.Add(-rememberFor))
		}
	}
	// Once a move is held, what a partial correction leaves of it is still wrong, however few plans that is.
	// Plans that moved lately count too, or the same mistake would pass if it came in steps.
	isMass := func(fault Faults, voters changes, movesNow, movedLately func(*change) bool) bool {
		hasMoved := func(c *change) bool { return movesNow(c) || movedLately(c) }
		return voters.count(movesNow) > 0 && (j.isMassAmong(fault, voters, hasMoved) || earlier != nil)
	}
	holdsAmounts := isMass(movedAmounts, known.where((*change).hasSetAmounts), (*change).hasStrangeAmount, (*change).isFarFromFirstAmount)
	holdsCosts := isMass(fallenCosts, known.where((*change).hasCosts), (*change).hasStrangeCost, (*change).isFarBelowFirstCost)
	holdsAmount := func(c *change) bool { return holdsAmounts && (c.movesAmountFar() || c.hasStrangeAmount()) }
	holdsCost := func(c *change) bool { return holdsCosts && c.hasStrangeCost() }
	moved := known.where(func(c *change) bool { return holdsAmount(c) || holdsCost(c) })

	switch hold := j.priceHold(moved); {
	case hold == nil && j.batch.Incomplete != "": // the plans of an earlier hold may be among the missing
	case hold == nil:
		j.verdict.State.PriceMove = nil
	case j.isAccepted(hold):
		j.verdict.State.PriceMove = nil
		j.isPriceMoveAccepted = true
	default:
		j.verdict.State.PriceMove = hold
		j.changes.where(func(c *change) bool { return c.before == nil }).hold()
		withHeldCosts := moved.where(holdsCost)
		moved.where(holdsAmount).keepAmounts()
		for _, c := range withHeldCosts {
			c.amend(keepCost(c.before))
		}
	}
}

func (j *judgement) priceHold(moved changes) *Hold {
	if len(moved) == 0 {
		return nil
	}
	hold := j.newHold(models.MassPriceMove, moved, describeMove)
	hold.Changed = len(moved)
	if earlier := j.scope.State.PriceMove; earlier != nil && earlier.ID == hold.ID {
		hold.Since = earlier.Since
	}
	return hold
}

func describeMove(c *change) message.Message {
	amount := message.New("hold.amountMoves").Part("before", describeAmounts(c.before)).Part("after", describeAmounts(c.after))
	if !c.hasStrangeCost() {
		return amount
	}
	cost := message.New("hold.costMoves").Decimal("before", *costShare(c.before)).Decimal("after", *costShare(c.after))
	if amountsText(c.before) == amountsText(c.after) {
		return cost
	}
	return message.New("hold.both").Part("first", amount).Part("second", cost)
}

func (all changes) keepAmounts() {
	for _, c := range all {
		c.amend(func(l *models.Listing) {
			l.Kind, l.FaceValue, l.MaxAmount = c.before.Kind, c.before.FaceValue, c.before.MaxAmount
			l.Receives = c.before.Receives
			if !l.CostFlat.IsZero() { // it was stated for the amount that is held
				keepCost(c.before)(l)
			}
			if l.SubscriptionTerms != nil {
				l.MaxLimitAmount, l.InitialDebitAmount = c.before.MaxLimitAmount, c.before.InitialDebitAmount
			}
		})
	}
}

func (c *change) hasSetAmounts() bool {
	return !slices.ContainsFunc([]*models.Listing{c.before, c.after}, func(l *models.Listing) bool {
		return l.FaceValue == nil || l.Kind == models.KindDynamic
	})
}

func (c *change) hasCosts() bool {
	return c.before.CostMultiplier != nil && c.after.CostMultiplier != nil
}

func (c *change) movesAmountFar() bool {
	return areFarApart(c.before.FaceValue, c.after.FaceValue) || areFarApart(c.before.MaxAmount, c.after.MaxAmount)
}

// hasStrangeAmount reports a move to half or twice of any amount that the plan had lately, unless the move is a way back.
func (c *change) hasStrangeAmount() bool {
	before, after, earlier := c.before.FaceValue, c.after.FaceValue, c.note.Earlier.all()
	if pricing.SameMoney(before, after) || len(earlier) == 0 {
		return c.movesAmountFar() && (len(earlier) == 0 || c.isFarFromFirstAmount())
	}
	isFar := c.movesAmountFar() || slices.ContainsFunc(earlier, func(e EarlierPrice) bool { return areFarApart(e.FaceValue, after) })
	isWayBack := !c.isFarFromFirstAmount() && (isNearer(after, before, earlier[0].FaceValue) ||
		slices.ContainsFunc(earlier, func(e EarlierPrice) bool { return pricing.SameMoney(e.FaceValue, after) }))
	return isFar && !isWayBack
}

func (c *change) isFarFromFirstAmount() bool {
	return c.note.Earlier != nil && areFarApart(c.note.Earlier.FaceValue, c.after.FaceValue)
}

// isNearer compares ratios: whether amount is nearer to goal than other is.
func isNearer(amount, other, goal *models.Money) bool {
	if amount == nil || other == nil || goal == nil || other.Currency != goal.Currency {
		return true
	}
	return amount.Amount().Mul(other.Amount()).Cmp(goal.Amount().Mul(goal.Amount())) == cmp.Compare(other.Minor, amount.Minor)
}

// hasStrangeCost is hasStrangeAmount for a cost that falls.
func (c *change) hasStrangeCost() bool {
	before, after, earlier := costShare(c.before), costShare(c.after), c.note.Earlier.costs()
	if before == nil || after == nil || after.Cmp(*before) >= 0 {
		return false
	}
	isFar := isFarBelow(after, before) || slices.ContainsFunc(earlier, func(cost *models.Decimal) bool { return isFarBelow(after, cost) })
	isWayBack := len(earlier) > 0 && !c.isFarBelowFirstCost() && (after.Add(*before).Cmp(earlier[0].Add(*earlier[0])) > 0 ||
		slices.ContainsFunc(earlier, func(cost *models.Decimal) bool { return cost.Cmp(*after) == 0 }))
	return isFar && !isWayBack
}

func (c *change) isFarBelowFirstCost() bool {
	earlier := c.note.Earlier.costs()
	return len(earlier) > 0 && isFarBelow(costShare(c.after), earlier[0])
}

func areFarApart(a, b *models.Money) bool {
	return a != nil && b != nil && (a.Currency != b.Currency || max(a.Minor, b.Minor)/2 >= min(a.Minor, b.Minor))
}

func isFarBelow(cost, other *models.Decimal) bool {
	return cost != nil && other != nil && cost.Add(largestCostDrop).Cmp(*other) < 0
}
