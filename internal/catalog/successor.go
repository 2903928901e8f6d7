package catalog

import (
	"cmp"
	"slices"

	"plangraph/models"
)

// findSuccessors pairs plans that are gone with new ones of the same operator and nearly the same amount, if the
// supplier's codes follow its amounts. A move of the exchange rate then replaces plans, and is no sign of a bad list.
func (j *judgement) findSuccessors() {
	if !j.batch.CodesFollowAmounts {
		return
	}
	byAmount := func(a, b *change) int {
		return cmp.Or(cmp.Compare(a.either().OperatorID, b.either().OperatorID), cmp.Compare(a.amount(), b.amount()))
	}
	gone, added := j.changes.where((*change).isRemoval), j.changes.where((*change).isAddition)
	slices.SortStableFunc(gone, byAmount)
	slices.SortStableFunc(added, byAmount)
	for len(gone) > 0 && len(added) > 0 {
		switch {
		case gone[0].isSucceededBy(added[0]):
			gone[0].isInSuccession, added[0].isInSuccession = true, true
			gone, added = gone[1:], added[1:]
		case byAmount(gone[0], added[0]) < 0:
			gone = gone[1:]
		default:
			added = added[1:]
		}
	}
}

// isSucceededBy allows a fifth, and one minor unit more for the rounding of small amounts.
func (c *change) isSucceededBy(next *change) bool {
	lower, higher := min(c.amount(), next.amount()), max(c.amount(), next.amount())
	return c.before.OperatorID == next.after.OperatorID && c.before.Kind == next.after.Kind && higher-lower <= lower/5+1
}

// isLoss is a removal that nothing makes up for, and isGain an addition that replaces nothing.
func (c *change) isLoss() bool { return c.isRemoval() && !c.isInSuccession }

func (c *change) isGain() bool { return c.isAddition() && !c.isInSuccession }

func (c *change) either() *models.Listing { return cmp.Or(c.after, c.before) }

// amount is 0 for a menu.
func (c *change) amount() int64 { return cmp.Or(c.either().FaceValue, &models.Money{}).Minor }
