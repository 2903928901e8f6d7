package catalog

import (
	"cmp"
	"slices"
	"time"

	"plangraph/models"
)

// judgement is one fetched list on its way through the checks.
type judgement struct {
	scope   Scope
	batch   *models.Batch
	consent Consent
	now     time.Time
	changes changes
	verdict Verdict

	// certain holds those of the verdict's signs that are not believed.
	certain             Faults
	isPriceMoveAccepted bool
}

// Judge compares a fetched list with what is stored. It changes neither.
func Judge(scope Scope, batch *models.Batch, consent Consent, now time.Time) Verdict {
	j := &judgement{scope: scope, batch: batch, consent: consent, now: now, changes: changesOf(scope, batch, now)}
	j.verdict.State = scope.State
	if refusal := cmp.Or(j.refuseUnreadableRows(), j.refuseLostStatuses(), j.refuseMergedOperators()); refusal != "" {
		return Verdict{Refusal: refusal, Signs: j.verdict.Signs}
	}

	j.findSuccessors()
	j.holdMassRemoval()
	j.holdCutRow()
	j.holdMassPriceMove()
	j.keepLastStatedCosts()
	j.rememberEarlierPrices()
	j.keepEmptiedCircles()
	j.believeOffInRejectedRows()
	j.noteOldRows()
	j.noteMassOffSale()
	j.findRespelledOperators()
	j.keepNetworks()
	return j.finish()
}

// finish turns what the checks left of the changes into things to write.
func (j *judgement) finish() Verdict {
	v := j.verdict
	v.IsDoubtful = v.Signs != j.certain
	v.Notes, v.State.HasNotes = map[string]Note{}, true
	operatorsInUse := map[string]bool{}
	for _, c := range j.changes {
		switch {
		case c.isHeld:
		case c.after != nil:
			v.Listings = append(v.Listings, c.after)
			operatorsInUse[c.after.OperatorID] = true
			c.note.IsStatusMissing = c.lacksStatus
		case c.isRemoval():
			v.Withdraw = append(v.Withdraw, c.id)
		}
		if c.note != j.scope.Notes[c.id] {
			v.Notes[c.id] = c.note
		}
	}
	v.Operators = slices.DeleteFunc(slices.Clone(j.batch.Operators), func(o models.Operator) bool { return !operatorsInUse[o.ID] })
	v.IsStocked = len(v.Listings) > 0 || j.changes.count((*change).wasListed) > len(v.Withdraw)
	return v
}
