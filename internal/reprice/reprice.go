// Package reprice takes stored plans through revise, a step at a time. It is the only way in which plans are written:
// changesets, syncs, the clock and upgrades all come through it, so the rows hold what follows from the settings.
package reprice

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"plangraph/internal/revise"
	"plangraph/internal/store"
)

// plansPerStep is how many plans are read at a time. Two steps are in memory at once.
const plansPerStep = 1000

// Pass is one walk over some plans, each of which is revised once.
type Pass struct {
	revise.Job
	Edits []revise.Edit
	// Known, if not nil, holds the stored plans of all the edits, by ID.
	Known map[string]*revise.Plan
	// Changes count as made, although they are not stored yet.
	Changes []revise.Change
	// Observe, if set, is told of each plan in turn.
	Observe func(*revise.Revision)
	// IsDoomed, if set, can say that the transaction will be rolled back. The remaining plans are then only observed.
	IsDoomed func() bool
	// OnProgress, if set, is told how many of the plans have been priced.
	OnProgress func(done, total int)
}

// NewPass covers every price list and, so far, no plan.
func NewPass(r store.Reader, now time.Time) (*Pass, error) {
	lists, err := r.PriceListCodes()
	if err != nil {
		return nil, err
	}
	promotions, err := r.UnfinishedPromotions()
	return &Pass{Job: revise.Job{Now: now, PriceLists: lists, Calendar: revise.NewCalendar(promotions)}}, err
}

// Cover narrows the pass to the plans and the lists that are within a reach.
func (p *Pass) Cover(r store.Reader, reach revise.Reach) error {
	isAnnounced := map[string]bool{}
	for _, part := range []struct {
		targets                  []string
		withWithdrawn, announces bool
	}{{reach.Priced, false, false}, {reach.Shown, true, false}, {reach.Announced, true, true}} {
		ids, err := r.PlanIDs(part.targets, part.withWithdrawn)
		if err != nil {
			return err
		}
		for _, id := range ids {
			isAnnounced[id] = part.announces
		}
	}
	p.PriceLists, p.Edits = reach.PriceLists, make([]revise.Edit, 0, len(isAnnounced))
	for _, id := range slices.Sorted(maps.Keys(isAnnounced)) {
		p.Edits = append(p.Edits, revise.Edit{ID: id, Announce: isAnnounced[id]})
	}
	return nil
}

// CoverEveryPlan takes in withdrawn plans too.
func (p *Pass) CoverEveryPlan(r store.Reader) error {
	ids, err := r.EveryPlanID()
	for _, id := range ids {
		p.Edits = append(p.Edits, revise.Edit{ID: id})
	}
	return err
}

// Preview takes every step of Write but the writing, so the two cannot disagree.
func (p *Pass) Preview(r store.Reader) error { return p.run(r, nil) }

// Write stores the plans, with the history of what changed in them.
func (p *Pass) Write(tx *store.Tx) error { return p.run(tx.Reader, tx) }

// run revises one step while the database writes the one before and reads the one after.
func (p *Pass) run(r store.Reader, tx *store.Tx) error {
	changesOf := make(map[string][]int, len(p.Changes))
	for i, change := range p.Changes {
		changesOf[change.ID] = append(changesOf[change.ID], i)
	}
	var revising errgroup.Group
	defer func() { _ = revising.Wait() }() // after an error, too, nothing may be observed once this has returned
	write := func(step *store.Step) error {
		if tx == nil || step == nil {
			return nil
		}
		return tx.WriteStep(step)
	}

	var revised *store.Step
	done := 0
	for edits := range slices.Chunk(p.Edits, plansPerStep) {
		step, err := r.ReadStep(edits, p.PriceLists, p.Known)
		if err != nil {
			return err
		}
		for _, target := range step.Targets {
			for _, i := range changesOf[target] {
				step.Settings.Set(p.Changes[i].Key, p.Changes[i].After)
			}
		}
		if err := revising.Wait(); err != nil {
			return err
		}
		revising.Go(func() error { return p.revise(step, edits, tx != nil) })
		if err := write(revised); err != nil {
			return err
		}
		revised, done = step, done+len(edits)
		if p.OnProgress != nil {
			p.OnProgress(done, len(p.Edits))
		}
	}
	if err := revising.Wait(); err != nil {
		return err
	}
	return write(revised)
}

func (p *Pass) revise(step *store.Step, edits []revise.Edit, writes bool) (err error) {
	defer func() { // on this goroutine, a panic would end the server and not only the request
		if cause := recover(); cause != nil {
			err = fmt.Errorf("revise plans: %v", cause)
		}
	}()
	for _, edit := range edits {
		stored, offers, err := step.Plan(edit.ID)
		if err != nil {
			return err
		}
		if stored == nil && edit.Listing == nil { // a setting can be restored from a backup before its plan
			continue
		}
		revision := p.Revise(edit, stored, offers, step.Settings)
		if p.Observe != nil {
			p.Observe(revision)
		}
		if writes && (p.IsDoomed == nil || !p.IsDoomed()) {
			step.Put(revision)
			step.History = p.History(step.History, revision)
		}
	}
	return nil
}
