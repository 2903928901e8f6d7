package catalog

import (
	"slices"
	"strings"

	"plangraph/models"
)

// believed lists the changes that replace a stored listing.
func (j *judgement) believed() changes {
	return j.changes.where(func(c *change) bool { return c.hasBothSides() && !c.isHeld })
}

// keepLastStatedCosts fills in a cost that a row no longer states. A rule would otherwise fall back on an assumed
// cost, which may be below the real one.
func (j *judgement) keepLastStatedCosts() {
	for _, c := range j.believed() {
		c.note.IsCostMissing = c.after.CostMultiplier == nil && c.before.CostMultiplier != nil && c.after.IsPriceable()
		if c.note.IsCostMissing {
			c.amend(keepCost(c.before))
		}
	}
}

// keepEmptiedCircles leaves plans in a circle whose list came back empty. A plan with no circle is sold everywhere.
func (j *judgement) keepEmptiedCircles() {
	for _, circle := range j.batch.EmptyCircles {
		isIn := func(l *models.Listing) bool {
			return l.BillerTerms != nil && slices.ContainsFunc(l.Circles, func(name string) bool { return strings.EqualFold(name, circle) })
		}
		leaving := j.believed().where(func(c *change) bool { return isIn(c.before) && !isIn(c.after) })
		for _, c := range leaving {
			c.amend(func(l *models.Listing) {
				l.Circles = slices.SortedFunc(slices.Values(slices.Concat(l.Circles, []string{circle})), func(a, b string) int {
					return strings.Compare(strings.ToLower(a), strings.ToLower(b))
				})
			})
		}
		if len(leaving) > 0 {
			j.warn("the list of the circle %.50q came back empty, so it keeps its %s; if it is gone, take it out of DIGILEDGE_CIRCLES",
				circle, Count(len(leaving), "plan"))
		}
	}
}
