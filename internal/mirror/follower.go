package mirror

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"reflect"
	"slices"
	"time"

	"plangraph/internal/database"
	"plangraph/internal/index"
	"plangraph/internal/store"
)

const (
	defaultAuditEvery = 5 * time.Second
	// readTimeout gives up on a connection that hangs. It is far more than a million plans take.
	readTimeout = 5 * time.Minute
)

// follower is the one goroutine that makes new states.
//
// Ordinary changes raise the revision, and it reads only the rows that they wrote. A restore raises nothing, and brings
// the tables back one by one. So every few seconds the follower audits: it compares the sum of all rows' versions with
// the index's own, and reads everything again if they differ. Once an audit agrees, the restore is over, and the feeds restart.
type follower struct {
	*Mirror
	nextAudit time.Time
	// sawRestore is set from the first sign of a restore until the feeds have been restarted.
	sawRestore bool
	isFailing  bool
}

func newFollower(m *Mirror) *follower {
	m.options.AuditEvery = cmp.Or(m.options.AuditEvery, defaultAuditEvery)
	return &follower{Mirror: m, nextAudit: time.Now().Add(m.options.AuditEvery)}
}

func (f *follower) follow(ctx context.Context) {
	for {
		var waiting []chan error
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollEvery):
		case first := <-f.catchUps:
			waiting = f.othersWaiting(first)
		}
		f.options.OnRound.Begin("poll")
		err := f.poll(ctx)
		if err != nil {
			err = f.poll(ctx) // it may only have been a dropped connection
		}
		for _, done := range waiting {
			done <- err
		}
		if err == nil && time.Now().After(f.nextAudit) {
			err = f.audit(ctx)
		}
		if err != nil && !f.isFailing && ctx.Err() == nil && f.store.IsReachable() {
			f.options.Log.Error("cannot read the catalog's changes", slog.Any("error", err))
		}
		f.isFailing = err != nil
	}
}

// othersWaiting gathers all who wait, so that one look at the database serves them.
func (f *follower) othersWaiting(first chan error) []chan error {
	for waiting := []chan error{first}; ; {
		select {
		case next := <-f.catchUps:
			waiting = append(waiting, next)
		default:
			return waiting
		}
	}
}

func (f *follower) poll(ctx context.Context) error {
	probing, cancel := context.WithTimeout(ctx, database.ProbeTimeout)
	mark, err := f.store.BackgroundRows(probing).Mark()
	cancel()
	if err != nil {
		return err
	}
	switch state := f.state.Load(); {
	case mark != state.mark:
		err = f.read(ctx, false)
	case f.options.Now().UnixMicro() >= state.validUntil:
		f.publish(*state)
	}
	f.isBehind.Store(err != nil)
	return err
}

func (f *follower) audit(ctx context.Context) error {
	started, wasRestoring := time.Now(), f.sawRestore
	f.sawRestore = false
	err := f.read(ctx, true)
	if f.sawRestore {
		return err
	}
	if wasRestoring && err == nil {
		err = f.store.RestartFeeds(ctx)
	}
	f.sawRestore = wasRestoring && err != nil
	// A large catalog is audited up to half as often, so that the database spends little of its time on it.
	f.nextAudit = time.Now().Add(min(max(f.options.AuditEvery, 30*time.Since(started)), 2*f.options.AuditEvery))
	return err
}

// read publishes the database's present state, unless that is the current one.
func (f *follower) read(ctx context.Context, isAudit bool) error {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	defer f.store.OnOutage(cancel)()

	return f.store.BackgroundSnapshot(ctx, func(rows store.Reader) error {
		r, err := newReading(rows)
		if err != nil {
			return err
		}
		current := f.state.Load()
		if current == nil {
			return f.readAll(r)
		}
		isSameMark := r.mark == current.mark
		if r.mark.Revision < current.mark.Revision || isSameMark && !reflect.DeepEqual(r.directory, current.Directory) {
			return f.readRestored(r)
		}
		next := current.Index
		if r.mark.Revision > current.mark.Revision {
			if next, err = apply(r, next, current.mark.Revision); err != nil {
				return err
			}
		}
		if !isSameMark {
			f.publish(State{Index: next, Directory: r.directory, mark: r.mark})
		}
		if !isAudit {
			return nil
		}
		if sum, err := r.VersionSum(index.VersionMask); err != nil || sum == next.VersionSum() {
			return err
		}
		return f.readRestored(r)
	})
}

func (f *follower) readRestored(r reading) error {
	f.options.Log.Warn("the tables changed outside plangraph, as in a restore; reading the catalog again")
	err := f.readAll(r)
	f.sawRestore, f.nextAudit = true, time.Now().Add(f.options.AuditEvery/2)
	return err
}

func (f *follower) readAll(r reading) error {
	all, err := apply(r, index.New(), store.BeforeAll)
	if err == nil {
		f.publish(State{Index: all, Directory: r.directory, mark: r.mark})
	}
	return err
}

// apply returns an index with the rows that were written since a revision.
func apply(r reading, to *index.Index, since int64) (*index.Index, error) {
	editor := to.Edit(r.directory.Operators, slices.Collect(maps.Keys(r.directory.PriceLists)))
	editor.PutProviders(r.directory.Providers)
	if err := r.ListingsSince(since, editor.PutListing); err != nil {
		return nil, err
	}
	if err := r.OffersSince(since, editor.PutOffer); err != nil {
		return nil, err
	}
	return editor.Done(), nil
}
