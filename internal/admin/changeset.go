package admin

import (
	"context"
	"errors"
	"slices"

	"plangraph/internal/message"
	"plangraph/internal/reprice"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// Request is a changeset to make or to preview.
type Request struct {
	models.ChangesetInput
	// Undoes, if not nil, is the ID of a changeset. What that replaced then takes the place of the edits.
	Undoes *string
	// IsPreview only reports what would happen. A preview holds up no change.
	IsPreview bool
	Warnings  WarningPolicy
	// Guarded holds kinds of setting of which any edit after BasedOn is a conflict, whatever its target.
	Guarded []revise.Kind
	// Count, if set, fills in [Outcome.Effects].
	Count Counter
	// OnProgress, if set, is told how many of the plans concerned have been priced.
	OnProgress func(done, total int)
}

// WarningPolicy says what a request does about warnings.
type WarningPolicy int

// The policies.
const (
	// MustAccept refuses a changeset unless it accepts all its warnings.
	MustAccept WarningPolicy = iota
	OnlyReport
	// Ignore does not look for any, for a caller that could not show them.
	Ignore
)

// Outcome is what a changeset does, or would do. With faults, nothing changed.
type Outcome struct {
	// Changeset is nil for a preview, a refusal, and edits that change nothing.
	Changeset *models.Changeset
	// Changes has each setting that the edits name, also if it stays as it is.
	Changes  []revise.Change
	Moves    revise.Moves
	Warnings []models.Warning
	Effects  Effects
	Faults   []Fault
}

// Fault is a reason to refuse a changeset. Its field is one of the edit's own.
type Fault struct {
	// Edit is an index, or [NoEdit].
	Edit int
	*models.UserError
}

// NoEdit stands for the changeset as a whole.
const NoEdit = -1

var errRollBack = errors.New("the changeset was refused")

// Run makes all of a request's edits in one transaction, or none, and prices each plan concerned once.
func (a *Admin) Run(ctx context.Context, request Request) (outcome *Outcome, err error) {
	attempt := func(d *draft) error {
		outcome = &d.Outcome
		return d.run(authorOf(ctx))
	}
	if request.IsPreview {
		err = a.store.Snapshot(ctx, func(r store.Reader) error { return attempt(newDraft(request, r, nil, a.store.Now())) })
	} else {
		err = a.store.Change(ctx, func(tx *store.Tx) error { return attempt(newDraft(request, tx.Reader, tx, tx.Now)) })
	}
	if errors.Is(err, errRollBack) {
		outcome.Changeset, err = nil, nil
	}
	return outcome, err
}

func (d *draft) run(author message.Message) (err error) {
	if d.pass, err = reprice.NewPass(d.rows, d.now); err != nil {
		return err
	}
	if d.request.Undoes != nil {
		err = d.takeBack(*d.request.Undoes)
	} else {
		err = d.takeEdits()
	}
	if err != nil || len(d.Faults) > 0 {
		return err
	}

	changes := d.dropIdle()
	d.settings, d.targets, d.places = nil, nil, nil // for a large sheet, they hold much memory
	warnings, err := d.preparePass(changes)
	if err != nil {
		return err
	}
	if d.tx == nil || len(changes) == 0 {
		if err := d.pass.Preview(d.rows); err != nil {
			return err
		}
		return d.warnOf(warnings.Findings())
	}

	d.pass.IsDoomed = func() bool { return len(d.unaccepted(warnings)) > 0 }
	if d.Changeset, err = d.tx.AddChangeset(author, d.record, changes); err != nil {
		return err
	}
	if err := d.pass.Write(d.tx); err != nil {
		return err
	}
	if err := d.warnOf(warnings.Findings()); err != nil {
		return err
	}
	if codes := d.unaccepted(warnings); len(codes) > 0 {
		d.refuse(NoEdit, message.Refuse(models.NeedsConfirmation, "accept", message.New("changeset.needsConfirmation").List("codes", codes)))
		return errRollBack
	}
	return nil
}

// preparePass has the pass cover the plans that the changes reach, and tell the outcome of each.
func (d *draft) preparePass(changes []revise.Change) (*revise.Warnings, error) {
	before := d.pass.Calendar
	d.pass.Calendar, d.pass.Changes, d.pass.OnProgress = before.After(changes, d.now), changes, d.request.OnProgress
	warnings := revise.NewWarnings(d.now, before, d.pass.Calendar)

	observers, reaching := []func(*revise.Revision){d.Moves.Add}, changes
	if d.request.Warnings != Ignore {
		observers = append(observers, warnings.Add)
	}
	if d.request.Count != nil { // it counts plans even for an edit that changes nothing
		observers, reaching = append(observers, d.request.Count(&d.Effects, d.Changes, d.pass.Calendar)), d.Changes
	}
	isBehind := before.IsBehind(d.now)
	d.pass.Observe = func(r *revise.Revision) {
		if r.After.IsWithdrawn { // its prices stay as they are
			return
		}
		if isBehind { // or a promotion that is over could hide a move, and with it a warning
			r = r.At(d.now, before, d.pass.Calendar)
		}
		for _, observe := range observers {
			observe(r)
		}
	}
	return warnings, d.pass.Cover(d.rows, revise.ReachOf(reaching, d.pass.PriceLists))
}

// unaccepted returns the codes of the warnings so far that keep the changeset from being committed.
func (d *draft) unaccepted(warnings *revise.Warnings) (codes []string) {
	if d.request.Warnings != MustAccept {
		return nil
	}
	for _, finding := range warnings.Findings() {
		if !slices.Contains(d.request.Accept, finding.Code) {
			codes = append(codes, string(finding.Code))
		}
	}
	return codes
}
