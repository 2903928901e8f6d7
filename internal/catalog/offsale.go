package catalog

import (
	"strings"
	"time"

	"plangraph/models"
)

// OffSale says that the supplier took most of a scope's plans off sale at once. Its JSON form is a storage format.
type OffSale struct {
	Since time.Time `json:"since"`
	// Plans counts those that are still off, and PlanIDs names some.
	Plans   int      `json:"plans"`
	PlanIDs []string `json:"ids"`
}

// believeOffInRejectedRows takes the last good version of a plan off sale if its unreadable row plainly says so.
// An order for it would fail.
func (j *judgement) believeOffInRejectedRows() {
	for _, c := range j.changes {
		if c.rejection == nil || !c.wasListed() || !j.saysOff(c.rejection.Sale) {
			continue
		}
		c.after = c.before
		c.amend(func(l *models.Listing) {
			if sale := c.rejection.Sale; sale.IsOff {
				l.IsEnabled, l.ProviderStatus = false, sale.ProviderStatus
			} else {
				l.AvailableUntil = sale.AvailableUntil
			}
		})
	}
}

// noteOldRows marks the plans that stay on sale though their row is unreadable, and so may have the wrong price.
func (j *judgement) noteOldRows() {
	const maxReasonBytes = 255 // as the database holds
	for _, c := range j.changes {
		switch {
		case c.rejection != nil && c.wasListed() && isOnSale(c.outcome(), j.now):
			c.note.Rejection = strings.ToValidUTF8(c.rejection.Reason[:min(len(c.rejection.Reason), maxReasonBytes)], "")
		case c.rejection != nil || c.after != nil || !c.isHeld: // a list that leaves the plan out, and is not believed, mends nothing
			c.note.Rejection = ""
		}
	}
}

// noteMassOffSale marks the plans if most of those on sale go off at once. They stay marked while they outnumber
// the plans that are on sale, for a week at most.
func (j *judgement) noteMassOffSale() {
	staying := j.changes.where(func(c *change) bool { return c.outcome() != nil })
	off := staying.where(func(c *change) bool { return !isOnSale(c.outcome(), j.now) })
	isNew := j.isMass(wentOffSale, off.count((*change).wasOnSale), staying.count((*change).wasOnSale))
	marked := off.where(func(c *change) bool { return c.wasOnSale() || c.note.IsOffWithMost })
	earlier := j.scope.State.OffSale
	goesOn := earlier != nil && j.now.Sub(earlier.Since) < rememberFor && len(marked) > len(staying)-len(off)

	for _, c := range j.changes {
		c.note.IsOffWithMost = false
	}
	j.verdict.State.OffSale = nil
	if !isNew && !goesOn {
		return
	}
	for _, c := range marked {
		c.note.IsOffWithMost = true
	}
	j.verdict.State.OffSale = &OffSale{Since: j.now, Plans: len(marked), PlanIDs: marked.someIDs()}
	if goesOn {
		j.verdict.State.OffSale.Since = earlier.Since
	}
}

// outcome is the plan's listing once the verdict is applied, or nil if the plan is then withdrawn or unknown.
func (c *change) outcome() *models.Listing {
	switch {
	case c.after != nil && !c.isHeld:
		return c.after
	case c.wasListed() && (c.isHeld || c.rejection != nil):
		return c.before
	default:
		return nil
	}
}
