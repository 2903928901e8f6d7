package syncer

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"plangraph/internal/store"
	"plangraph/models"
	"plangraph/providers"
)

const (
	scopesAtOnce = 4
	// finishGrace is how long a run that was interrupted may take to record that.
	finishGrace = 5 * time.Second
)

var errDatabaseAway = errors.New("the database became unreachable")

// run syncs one provider under a lease, and frees the lease whatever happens.
func (s *Syncer) run(parent context.Context, src *source, lease *store.Lease, before store.SyncState, acceptRemovals bool) {
	log := s.options.Log.With(slog.String("provider", src.Code().Slug()), slog.String("run", lease.RunID()))
	started := time.Now()
	ctx, interrupt := context.WithCancelCause(parent)
	defer interrupt(nil)
	defer s.store.OnOutage(func() { interrupt(errDatabaseAway) })()
	renewing, stopRenewing := context.WithCancel(ctx)
	go keepLease(renewing, lease, interrupt)

	r := &run{Syncer: s, source: src, lease: lease, acceptRemovals: acceptRemovals}
	r.syncAll(ctx)
	stopRenewing()
	outcome := r.tally.outcome(context.Cause(ctx), before.Failures, src.CredentialDigest(), s.options.Now())
	src.live.forget()
	if outcome.RefusedDigest != "" {
		src.refusedAt.Store(new(s.options.Now()))
	} else if outcome.Status != models.SyncFailed {
		src.refusedAt.Store(nil)
	}

	finishing, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(finishGrace, giveUp) })()
	if err := lease.Finish(finishing, outcome); err != nil {
		log.Error("cannot record the end of a sync", slog.Any("error", err))
	}
	logOutcome(log, outcome, r.tally.counts, time.Since(started))
}

// keepLease ignores other errors: the next renewal may succeed, and each commit checks the lease itself.
func keepLease(ctx context.Context, lease *store.Lease, interrupt context.CancelCauseFunc) {
	for pause(ctx, store.LeaseTerm/5) {
		if err := lease.Renew(ctx); errors.Is(err, store.ErrLeaseLost) && ctx.Err() == nil {
			interrupt(err)
		}
	}
}

func logOutcome(log *slog.Logger, outcome store.Outcome, counts models.SyncCounts, took time.Duration) {
	level := slog.LevelInfo
	if outcome.Status != models.SyncSucceeded {
		level = slog.LevelWarn
	}
	if len(outcome.Problems) > 0 {
		log = log.With("problem_subject", outcome.Problems[0].Subject, "problem", outcome.Problems[0].Message)
	}
	log.Log(context.Background(), level, "sync finished", "status", outcome.Status, "added", counts.Added, "updated", counts.Updated,
		"withdrawn", counts.Withdrawn, "held", counts.Held, "rejected", counts.Rejected, "ms", took.Milliseconds())
}

type run struct {
	*Syncer
	source         *source
	lease          *store.Lease
	acceptRemovals bool
	tally          tally
}

func (r *run) syncAll(ctx context.Context) {
	list, err := guarded(func() (providers.ScopeList, error) { return r.source.Scopes(ctx) })
	if err != nil {
		r.tally.fail("", err)
		return
	}
	if list.Incomplete != "" {
		r.tally.noteIncomplete(list.Incomplete)
	}

	var fetches errgroup.Group
	fetches.SetLimit(scopesAtOnce)
	for i, scope := range list.Scopes {
		// Refusals come back faster than plans, so the fetches under way get their say first.
		if r.tally.isOnlyRefused() && fetches.Wait() == nil && r.tally.isOnlyRefused() {
			r.tally.noteIncomplete(fmt.Sprintf("%d more scopes were not asked for, after so many refusals", len(list.Scopes)-i))
			break
		}
		fetches.Go(func() error {
			r.syncScope(ctx, scope, len(list.Scopes))
			return nil // one scope's failure is in the tally, and stops no other
		})
	}
	_ = fetches.Wait()

	if list.Incomplete == "" && ctx.Err() == nil && !r.tally.hasOnlyFailed() {
		r.emptyVanished(ctx, list.Scopes)
	}
}

func (r *run) syncScope(ctx context.Context, scope providers.Scope, total int) {
	if ctx.Err() != nil {
		return
	}
	if batch, err := r.source.fetch(ctx, scope); err != nil {
		r.tally.fail(scope.Key, err)
	} else {
		r.commit(ctx, scope.Key, &batch)
	}
	if r.options.OnProgress != nil {
		r.options.OnProgress(r.source.Code(), r.tally.scopesDone(), total)
	}
}

// emptyVanished treats a scope that is no longer listed as one that came back empty.
func (r *run) emptyVanished(ctx context.Context, listed []providers.Scope) {
	stocked, err := r.store.StockedScopes(ctx, r.source.Code())
	if err != nil {
		r.tally.fail("", err)
	}
	isListed := make(map[string]bool, len(listed))
	for _, scope := range listed {
		isListed[scope.Key] = true
	}
	for _, key := range slices.DeleteFunc(stocked, func(key string) bool { return isListed[key] }) {
		r.commit(ctx, key, &models.Batch{})
	}
}

func (r *run) commit(ctx context.Context, scope string, batch *models.Batch) {
	result, err := r.lease.CommitScope(ctx, scope, batch, r.acceptRemovals)
	if err != nil {
		r.tally.fail(scope, fmt.Errorf("not stored: %w", err))
		return
	}
	r.tally.record(scope, batch, result)
}

func (src *source) fetch(ctx context.Context, scope providers.Scope) (models.Batch, error) {
	return guarded(func() (models.Batch, error) { return src.Fetch(ctx, scope) })
}

// guarded makes a client's panic a failed fetch. No reply may bring the server down.
func guarded[T any](call func() (T, error)) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the provider's client crashed: %v", cause)
		}
	}()
	return call()
}
