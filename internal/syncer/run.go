package syncer

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"plangraph/internal/background"
	"plangraph/internal/catalog"
	"plangraph/internal/message"
	"plangraph/internal/runlog"
	"plangraph/internal/store"
	"plangraph/models"
)

// finishGrace is how long a run that was interrupted may take to record that.
const finishGrace = 5 * time.Second

var errDatabaseAway = errors.New("the database became unreachable")

// job is what a run is to do.
type job struct {
	// only names the scopes to fetch. If it is empty, all are.
	only    []string
	consent catalog.Consent
}

// run is one job under one lease.
type run struct {
	*Syncer
	job
	source *source
	lease  *runlog.Lease
	before runlog.State

	// isWhole says that the run sets out to fetch every scope, which a job for a provider's only scope does too.
	isWhole      bool
	isDiscovered bool
	// names has an entry for each scope that the provider lists, and stocked for each that had plans before the run.
	names   map[string]string
	stocked []string

	done, total atomic.Int64
	tally       tally
}

// run does a job, and frees the lease whatever happens. It returns what the scopes came to.
func (s *Syncer) run(parent context.Context, src *source, lease *runlog.Lease, before runlog.State, j job) *tally {
	log := s.options.Log.With(slog.String("provider", src.Code().Slug()), slog.String("run", lease.RunID()))
	started := time.Now()
	ctx, interrupt := context.WithCancelCause(parent)
	defer interrupt(nil)
	defer s.store.OnOutage(func() { interrupt(errDatabaseAway) })()

	r := &run{Syncer: s, job: j, source: src, lease: lease, before: before, isWhole: len(j.only) == 0, tally: tally{faults: map[string]message.Message{}}}
	working, stopWorking := context.WithCancel(ctx)
	go keepLease(working, lease, interrupt)
	go r.reportProgress(working)
	r.syncAll(ctx)
	stopWorking()
	watched, err := s.watchedScopes(ctx, src.Code())
	if err != nil && ctx.Err() == nil {
		r.tally.failRun(databaseError{err})
	}

	outcome := r.outcome(context.Cause(ctx), watched, s.options.Now())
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
	return &r.tally
}

func (s *Syncer) watchedScopes(ctx context.Context, code models.ProviderCode) ([]store.Scope, error) {
	scopes, err := s.store.Rows(ctx).WatchedScopes()
	return slices.DeleteFunc(scopes, func(scope store.Scope) bool { return scope.Provider != code }), err
}

// keepLease ignores other errors: the next renewal may succeed, and each commit checks the lease itself.
func keepLease(ctx context.Context, lease *runlog.Lease, interrupt context.CancelCauseFunc) {
	for background.Pause(ctx, runlog.LeaseTerm/5) {
		if err := lease.Renew(ctx); errors.Is(err, runlog.ErrLeaseLost) && ctx.Err() == nil {
			interrupt(err)
		}
	}
}

func (r *run) progress() models.SyncProgress {
	return models.SyncProgress{ScopesDone: int(r.done.Load()), ScopesTotal: int(r.total.Load())}
}

// reportProgress writes a few times a second, which spares a run of many small scopes a write for each.
func (r *run) reportProgress(ctx context.Context) {
	var reported models.SyncProgress
	for background.Pause(ctx, r.options.Tick/4) {
		if progress := r.progress(); progress != reported && r.lease.Report(ctx, progress) == nil {
			reported = progress
		}
	}
}

func logOutcome(log *slog.Logger, outcome runlog.Outcome, counts models.SyncCounts, took time.Duration) {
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
