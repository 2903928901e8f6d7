// Package reprice takes stored plans through revise, a step at a time. It is the only way in which plans are written:
// changesets, syncs, the clock and upgrades all come through it, so the rows hold what follows from the settings.
package reprice

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"plangraph/internal/history"
	"plangraph/internal/revise"
	"plangraph/internal/store"
)

// plansPerStep is how many plans are read at a time. Two steps are in memory at once.
const plansPerStep = 1000

// Pass is one walk over some plans, each of which is revised once.
type Pass struct {
	revise.Job
	// Edits must be in the order of their IDs if there are Changes.
	Edits []revise.Edit
	// Known, if not nil, holds the stored plans of all the edits, by ID.
	Known map[string]*revise.Plan
	// Changes count as made. Write stores them, with their history.
	Changes []revise.Change
	// Observe, if set, is told of each plan in turn.
	Observe func(*revise.Revision)
	// IsDoomed, if set, can say that the transaction will be rolled back. The remaining plans are then only observed.
	IsDoomed func() bool
	// OnProgress, if set, is told how many of the plans have been priced.
	OnProgress func(done, total int)

	// byTarget holds the indexes of the changes, in the order of their targets.
	byTarget []int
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
	const withWithdrawn = true
	priced, pricedErr := r.PlanIDs(reach.Priced, !withWithdrawn)
	shown, shownErr := r.PlanIDs(reach.Shown, withWithdrawn)
	announced, announcedErr := r.PlanIDs(reach.Announced, withWithdrawn)
	if err := cmp.Or(pricedErr, shownErr, announcedErr); err != nil {
		return err
	}
	ids := slices.Concat(priced, shown, announced)
	slices.Sort(ids)
	slices.Sort(announced)
	p.PriceLists, p.Edits = reach.PriceLists, make([]revise.Edit, 0, len(ids))
	for _, id := range slices.Compact(ids) {
		_, isAnnounced := slices.BinarySearch(announced, id)
		p.Edits = append(p.Edits, revise.Edit{ID: id, Announce: isAnnounced})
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

// Write stores the changes and the plans, with the history of both. A plan's own settings are written in its step,
// since a sheet has one for each of very many plans.
func (p *Pass) Write(tx *store.Tx) error {
	var others []revise.Change
	for _, change := range p.Changes {
		if _, isInAStep := slices.BinarySearchFunc(p.Edits, change.ID, func(e revise.Edit, id string) int { return strings.Compare(e.ID, id) }); !isInAStep {
			others = append(others, change)
		}
	}
	if err := SaveChanges(tx, others); err != nil {
		return err
	}
	return p.run(tx.Reader, tx)
}

// SaveChanges stores settings and their history. The caller revises their plans.
func SaveChanges(tx *store.Tx, changes []revise.Change) error {
	for chunk := range slices.Chunk(changes, plansPerStep) {
		var entries []history.Change
		for _, change := range chunk {
			entries = append(entries, change.History()...)
		}
		if err := tx.AddHistory(entries...); err != nil {
			return err
		}
	}
	return tx.SaveSettings(changes)
}

// changesOf yields those of one target.
func (p *Pass) changesOf(target string) iter.Seq[revise.Change] {
	return func(yield func(revise.Change) bool) {
		first, _ := slices.BinarySearchFunc(p.byTarget, target, func(i int, id string) int { return strings.Compare(p.Changes[i].ID, id) })
		for _, i := range p.byTarget[first:] {
			if p.Changes[i].ID != target || !yield(p.Changes[i]) {
				return
			}
		}
	}
}

// run revises one step while the database writes the one before and reads the one after.
func (p *Pass) run(r store.Reader, tx *store.Tx) error {
	p.byTarget = make([]int, len(p.Changes))
	for i := range p.byTarget {
		p.byTarget[i] = i
	}
	slices.SortStableFunc(p.byTarget, func(a, b int) int { return strings.Compare(p.Changes[a].ID, p.Changes[b].ID) })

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
	for _, target := range step.Targets {
		for change := range p.changesOf(target) {
			step.Settings.Set(change.Key, change.After)
		}
	}
	for _, edit := range edits {
		writes = writes && (p.IsDoomed == nil || !p.IsDoomed())
		for change := range p.changesOf(edit.ID) {
			if writes {
				step.PutSetting(change, p.Now)
				step.History = append(step.History, change.History()...)
			}
		}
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
		if !writes {
			continue
		}
		step.Put(revision)
		step.History = p.History(step.History, revision)
		if rule := revision.Anchored; rule != nil {
			step.PutSetting(revise.Change{Key: revise.KeyOfRule(rule), After: revise.Value{Rule: rule}}, p.Now)
		}
	}
	return nil
}
