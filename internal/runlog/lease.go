package runlog

import (
	"context"
	"errors"
	"time"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/store"
	"plangraph/models"
)

// LeaseTerm is how long a provider stays reserved for a run whose server has died.
const LeaseTerm = 15 * time.Second

// ErrLeaseLost means that another run has taken over, and this one may not commit.
var ErrLeaseLost = errors.New("another server took over this sync")

// Extent is how much of a provider a run sets out to fetch.
type Extent int

// Only a run of all scopes counts for the schedule.
const (
	NoScopes Extent = iota
	SomeScopes
	AllScopes
)

// Lease is one run's sole right to commit a provider's plans.
type Lease struct {
	Extent Extent

	log      *Log
	provider models.ProviderCode
	runID    int64
}

// Begin takes the lease and records a new run, if no run is under way and choose wants one, given the
// state as it is under the lock. Otherwise the lease is nil.
func (g *Log) Begin(ctx context.Context, provider models.ProviderCode, choose func(State) Extent) (*Lease, State, error) {
	var lease *Lease
	var state State
	err := g.db.Transact(ctx, func(tx *gorm.DB) (err error) {
		lease = nil
		if state, err = g.state(tx.Clauses(database.ForUpdate), provider); err != nil || state.RunningID != "" {
			return err
		}
		extent := choose(state)
		if extent == NoScopes {
			return nil
		}
		run := runRow{Provider: provider, Status: models.SyncRunning, StartedAt: g.store.Now().UnixMicro()}
		if err := tx.Create(&run).Error; err != nil {
			return err
		}
		lease = &Lease{Extent: extent, log: g, provider: provider, runID: run.ID}
		// These stay if the server dies, which makes the same run due again.
		updates := map[string]any{"lease_run_id": run.ID, "lease_expires_at": g.db.ClockPlus(LeaseTerm), "retry_at": run.StartedAt}
		if extent == AllScopes {
			updates["last_started_at"], state.Backlog.AskedAllAt = run.StartedAt, time.Time{}
			if err := saveBacklog(tx, provider, state.Backlog); err != nil {
				return err
			}
		}
		return tx.Model(&providerRow{Code: provider}).Updates(updates).Error
	})
	if err != nil {
		return nil, state, database.Failure(err, "begin a sync of %s", provider.Slug())
	}
	if lease != nil {
		g.ownRuns.Store(lease.runID, true)
	}
	return lease, state, nil
}

// RunID names the lease's run.
func (l *Lease) RunID() string { return store.RunID(l.runID) }

// Renew extends the lease by LeaseTerm, or fails with ErrLeaseLost.
func (l *Lease) Renew(ctx context.Context) error { return l.renew(l.log.db.Writes.WithContext(ctx)) }

func (l *Lease) renew(tx *gorm.DB) error {
	result := l.whileHeld(tx).Update("lease_expires_at", l.log.db.ClockPlus(LeaseTerm))
	if result.Error == nil && result.RowsAffected == 0 {
		return ErrLeaseLost
	}
	return database.Failure(result.Error, "renew the lease")
}

func (l *Lease) whileHeld(tx *gorm.DB) *gorm.DB {
	return tx.Model(&providerRow{}).Where("code = ? AND lease_run_id = ?", l.provider, l.runID)
}

// Count adds to the run's counts, or fails with ErrLeaseLost. Call it last, because it locks the lease until the commit:
// nobody can take over in between.
func (l *Lease) Count(tx *store.Tx, counts models.SyncCounts) error {
	if err := l.renew(tx.SQL()); err != nil || counts == (models.SyncCounts{}) {
		return err
	}
	err := tx.SQL().Exec(`UPDATE sync_runs SET added = added + ?, updated = updated + ?, withdrawn = withdrawn + ?,
		held = held + ?, rejected = rejected + ? WHERE id = ?`,
		counts.Added, counts.Updated, counts.Withdrawn, counts.Held, counts.Rejected, l.runID).Error
	return database.Failure(err, "count what the run did")
}

// Report records how far the run has come, for any replica to read.
func (l *Lease) Report(ctx context.Context, progress models.SyncProgress) error {
	err := l.log.db.Writes.WithContext(ctx).Where("finished_at IS NULL").Updates(&runRow{ID: l.runID, Progress: progress}).Error
	return database.Failure(err, "record the run's progress")
}

// Outcome is how a run ended, and what follows for the next.
type Outcome struct {
	Status   models.SyncStatus
	Problems []models.SyncProblem
	Progress models.SyncProgress
	Backlog  Backlog
	// SyncedAt is zero unless every scope that has plans is now stored as it was fetched then, or later.
	SyncedAt time.Time
	RetryAt  time.Time
	// RefusedDigest is set if the provider turned the credentials down.
	RefusedDigest string
}

// Finish records the outcome and frees the lease. A run that lost its lease records only its own end.
func (l *Lease) Finish(ctx context.Context, outcome Outcome) error {
	defer l.log.ownRuns.Delete(l.runID)
	// Before, so that whoever sees the run finished also sees its plans. Afterwards, for the time of the sync.
	l.log.store.Refresh(ctx)
	defer l.log.store.Refresh(ctx)
	now := l.log.store.Now().UnixMicro()
	state := map[string]any{
		"lease_run_id": 0, "retry_at": nil, "refused_at": nil, "refused_digest": outcome.RefusedDigest,
	}
	if !outcome.SyncedAt.IsZero() {
		state["last_synced_at"] = outcome.SyncedAt.UnixMicro()
	}
	if !outcome.RetryAt.IsZero() {
		state["retry_at"] = outcome.RetryAt.UnixMicro()
	}
	if outcome.RefusedDigest != "" {
		state["refused_at"] = now
	}
	err := l.log.db.Transact(ctx, func(tx *gorm.DB) error {
		freed := l.whileHeld(tx).Updates(state)
		if freed.Error != nil {
			return freed.Error
		}
		if freed.RowsAffected > 0 {
			if err := saveBacklog(tx, l.provider, outcome.Backlog); err != nil {
				return err
			}
		}
		run := runRow{ID: l.runID, Status: outcome.Status, FinishedAt: &now, Progress: outcome.Progress, Problems: outcome.Problems}
		if err := tx.Select("status", "finished_at", "scopes_done", "scopes_total", "problems").Updates(&run).Error; err != nil {
			return err
		}
		return pruneRuns(tx, l.provider)
	})
	return database.Failure(err, "record the end of the run")
}
