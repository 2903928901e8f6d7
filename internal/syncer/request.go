package syncer

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"plangraph/internal/store"
	"plangraph/models"
)

// requestWait is how long an admin's request waits for its run to finish.
const requestWait = 20 * time.Second

// always is for runs that a person asks for. Those may try credentials that were just refused.
func always(store.SyncState) bool { return true }

// Sync waits for any run under way, then runs one of its own and returns it.
func (s *Syncer) Sync(ctx context.Context, code models.ProviderCode, acceptRemovals bool) (*models.SyncRun, error) {
	src := s.sources[code]
	if src == nil {
		return nil, fmt.Errorf("%s is not configured", code.Slug())
	}
	lease, state, err := s.awaitLease(ctx, code)
	if err != nil {
		return nil, err
	}
	s.run(ctx, src, lease, state, acceptRemovals)
	return s.store.SyncRun(context.WithoutCancel(ctx), lease.RunID())
}

func (s *Syncer) awaitLease(ctx context.Context, code models.ProviderCode) (*store.Lease, store.SyncState, error) {
	for isFirst := true; ; isFirst = false {
		lease, state, err := s.store.BeginRun(ctx, code, always)
		if lease != nil || err != nil {
			return lease, state, err
		}
		if isFirst {
			s.options.Log.Warn("waiting for the sync under way", "provider", code.Slug(), "run", state.RunningID)
		}
		if !pause(ctx, s.options.Tick/4) {
			return nil, state, ctx.Err()
		}
	}
}

// Request starts a run in the background, or joins the one under way on any replica.
// It returns the run when it has finished, or as it stands after 20 seconds.
func (s *Syncer) Request(ctx context.Context, code models.ProviderCode, acceptRemovals bool) (*models.SyncProviderPayload, error) {
	src := s.sources[code]
	if src == nil {
		refusal := models.Refuse(models.NotAvailable, "provider", "this server has no settings for %s", code.Name())
		return &models.SyncProviderPayload{Errors: []*models.UserError{refusal}}, nil
	}
	lease, state, err := s.store.BeginRun(ctx, code, always)
	if err != nil {
		return nil, err
	}
	var ownRun atomic.Pointer[string]
	switch {
	case lease != nil:
		ownRun.Store(new(lease.RunID()))
		s.spawn(func(ctx context.Context) { s.run(ctx, src, lease, state, acceptRemovals) })
	case acceptRemovals:
		// The run under way would hold the removals, so another has to follow it.
		s.spawn(func(ctx context.Context) {
			lease, state, err := s.awaitLease(ctx, code)
			if err != nil {
				s.options.Log.Error("cannot start a sync", "provider", code.Slug(), "error", err)
				return
			}
			ownRun.Store(new(lease.RunID()))
			s.run(ctx, src, lease, state, true)
		})
	}

	giveUp := time.Now().Add(requestWait)
	for wait := 2 * time.Millisecond; pause(ctx, wait); wait = min(2*wait, 100*time.Millisecond) {
		id, isAwaited := state.RunningID, !acceptRemovals
		if own := ownRun.Load(); own != nil {
			id, isAwaited = *own, true
		}
		run, err := s.store.SyncRun(ctx, id)
		if err != nil {
			return nil, err
		}
		if run == nil || isAwaited && run.Status != models.SyncRunning || time.Now().After(giveUp) {
			s.store.Refresh(ctx) // the run may have been another replica's
			return &models.SyncProviderPayload{Run: run}, nil
		}
	}
	return nil, ctx.Err()
}
