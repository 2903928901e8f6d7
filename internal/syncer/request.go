package syncer

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"plangraph/internal/background"
	"plangraph/internal/catalog"
	"plangraph/internal/message"
	"plangraph/internal/runlog"
	"plangraph/models"
)

// requestWait is how long an admin's request waits for its run to finish.
const requestWait = 20 * time.Second

// begin is for runs that a person asks for. Those may try credentials that were just refused.
func (s *Syncer) begin(ctx context.Context, src *source, j job) (*runlog.Lease, runlog.State, error) {
	return s.runs.Begin(ctx, src.Code(), func(runlog.State) runlog.Extent {
		if len(j.only) > 0 {
			return runlog.SomeScopes
		}
		return runlog.AllScopes
	})
}

// runInTurn waits for any run under way, and then does the job. It tells started the ID of its run.
func (s *Syncer) runInTurn(ctx context.Context, src *source, j job, started func(runID string)) (*tally, error) {
	for isFirst := true; ; isFirst = false {
		lease, state, err := s.begin(ctx, src, j)
		if err != nil {
			return nil, err
		}
		if lease != nil {
			started(lease.RunID())
			return s.run(ctx, src, lease, state, j), nil
		}
		if isFirst {
			s.options.Log.Warn("waiting for the sync under way", "provider", src.Code().Slug(), "run", state.RunningID)
		}
		if !background.Pause(ctx, s.options.Tick/4) {
			return nil, ctx.Err()
		}
	}
}

// Sync waits for any run under way, then runs one of its own and returns it.
func (s *Syncer) Sync(ctx context.Context, code models.ProviderCode, acceptRemovals bool) (*models.SyncRun, error) {
	src := s.sources[code]
	if src == nil {
		return nil, fmt.Errorf("%s is not configured", code.Slug())
	}
	run, _, err := s.syncOwnRun(ctx, src, job{consent: catalog.Consent{AnyRemoval: acceptRemovals}})
	return run, err
}

func (s *Syncer) syncOwnRun(ctx context.Context, src *source, j job) (*models.SyncRun, *tally, error) {
	var id string
	t, err := s.runInTurn(ctx, src, j, func(runID string) { id = runID })
	if err != nil {
		return nil, nil, err
	}
	run, err := s.runs.Run(context.WithoutCancel(ctx), id)
	return run, t, err
}

// Request starts a run in the background, or joins the one under way on any replica.
// It returns the run when it has finished, or as it stands after 20 seconds. A refusal points to the field.
func (s *Syncer) Request(ctx context.Context, field string, code models.ProviderCode, acceptRemovals bool) (*models.SyncProviderPayload, error) {
	src := s.sources[code]
	if src == nil {
		return s.refuseUnconfigured(ctx, field, code)
	}
	j := job{consent: catalog.Consent{AnyRemoval: acceptRemovals}}
	if acceptRemovals { // the run under way would hold the removals, so another has to follow it
		run, _, err := s.requestOwnRun(ctx, src, j)
		return &models.SyncProviderPayload{Run: run}, err
	}

	lease, state, err := s.begin(ctx, src, j)
	if err != nil {
		return nil, err
	}
	id := state.RunningID
	if lease != nil {
		id = lease.RunID()
		s.spawn(func(ctx context.Context) { s.run(ctx, src, lease, state, j) })
	}
	giveUp := time.Now().Add(requestWait)
	for wait := 2 * time.Millisecond; background.Pause(ctx, wait); wait = min(2*wait, 100*time.Millisecond) {
		run, err := s.runs.Run(ctx, id)
		if err != nil {
			return nil, err
		}
		if run == nil || run.Status != models.SyncRunning || time.Now().After(giveUp) {
			s.store.Refresh(ctx) // the run may have been another replica's
			return &models.SyncProviderPayload{Run: run}, nil
		}
	}
	return nil, ctx.Err()
}

// requestOwnRun does a job in the background, after any run under way. If that takes over 20 seconds, the tally is nil,
// and the run is whichever is under way by then.
func (s *Syncer) requestOwnRun(ctx context.Context, src *source, j job) (*models.SyncRun, *tally, error) {
	state, err := s.runs.State(ctx, src.Code())
	if err != nil {
		return nil, nil, err
	}
	var id atomic.Pointer[string]
	id.Store(&state.RunningID)
	type ending struct {
		tally *tally
		err   error
	}
	ended := make(chan ending, 1)
	s.spawn(func(ctx context.Context) {
		t, err := s.runInTurn(ctx, src, j, func(runID string) { id.Store(&runID) })
		if err != nil {
			s.options.Log.Error("cannot start a sync", "provider", src.Code().Slug(), "error", err)
		}
		ended <- ending{t, err}
	})

	var end ending
	select {
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	case end = <-ended:
	case <-time.After(requestWait):
	}
	if end.err != nil {
		return nil, nil, end.err
	}
	run, err := s.runs.Run(ctx, *id.Load())
	return run, end.tally, err
}

func (s *Syncer) refuseUnconfigured(ctx context.Context, field string, code models.ProviderCode) (*models.SyncProviderPayload, error) {
	switch provider, err := s.store.Rows(ctx).Provider(code); {
	case err != nil:
		return nil, err
	case provider == nil:
		return refused(nil, message.Refuse(models.NotFound, field, message.New("provider.notAnId"))), nil
	default:
		return refused(nil, message.Refuse(models.NotAvailable, field, message.New("sync.noSettings").Text("provider", provider.Name()))), nil
	}
}

func refused(run *models.SyncRun, refusal *models.UserError) *models.SyncProviderPayload {
	return &models.SyncProviderPayload{Run: run, Errors: []*models.UserError{refusal}}
}
