package catalog

import "slices"

// isCutShort reports whether a file that ends within a line also lacks several plans, and so was probably half copied.
// The missing line end alone proves nothing, since many editors write none. Of a provider file, whose supplier's ways
// nobody has studied, a list that is exactly halved counts too.
func (j *judgement) isCutShort(removed changes, baseline int) bool {
	isHalved := !j.scope.Provider.IsBuiltIn() && len(removed) >= minMassSize && 2*len(removed) == baseline
	return isHalved || j.batch.MayBeCutAt != "" && len(removed) > 1
}

// holdCutRow keeps the last plan of such a file as it was, if its row may have lost its end, as 1000 does in becoming 10.
func (j *judgement) holdCutRow() {
	i := slices.IndexFunc(j.changes, func(c *change) bool { return c.id == j.batch.MayBeCutAt })
	if j.batch.MayBeCutAt == "" || i < 0 || !j.changes[i].hasBothSides() || j.consent.AnyRemoval || j.verdict.IsAccepted {
		return
	}
	switch last := j.changes[i]; {
	case j.verdict.State.Removal != nil:
		last.isHeld = true
	case last.movesAmountFar():
		last.isHeld = true
		j.warn("the file may be cut short in the row of %s, which stays as it was; if the row is right, end it with a line break", last.id)
	}
}
