package store

import (
	"context"
	"errors"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/models"
)

// LeaseTerm is how long a provider stays reserved for a run whose server has died.
const LeaseTerm = 15 * time.Second

// ErrLeaseLost means that another run has taken over, and this one may not commit.
var ErrLeaseLost = errors.New("another server took over this sync")

// SyncState is what all replicas know about a provider's syncs. A zero time means never.
type SyncState struct {
	// LastStartedAt is of the last run that set out to fetch all scopes.
	LastStartedAt time.Time
	// RetryAt is when to sync again if the schedule is not sooner.
	RetryAt time.Time
	Backlog Backlog
	// RefusedAt is when the credentials with RefusedDigest were last turned down.
	RefusedAt     time.Time
	RefusedDigest string
	// RunningID is the run that holds the lease, if any.
	RunningID string
}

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

	store    *Store
	provider models.ProviderCode
	runID    int64
}

// SyncState reads the provider's state.
func (s *Store) SyncState(ctx context.Context, provider models.ProviderCode) (SyncState, error) {
	return s.syncState(s.db.Reads.WithContext(ctx), provider)
}

func (s *Store) syncState(tx *gorm.DB, provider models.ProviderCode) (SyncState, error) {
	var found struct {
		Row     providerRow `gorm:"embedded"`
		Clock   int64
		Backlog Backlog `gorm:"serializer:json"`
	}
	err := tx.Table("providers").
		Select("providers.*, "+s.db.Clock()+" AS clock, (SELECT backlog FROM backlogs WHERE provider = code) AS backlog").
		Where("code = ?", provider).Take(&found).Error
	timeOf := func(micros *int64) time.Time { return valueOr(optionalTime(micros), time.Time{}) }
	row := found.Row
	state := SyncState{
		LastStartedAt: timeOf(row.LastStartedAt), RetryAt: timeOf(row.RetryAt), Backlog: found.Backlog,
		RefusedAt: timeOf(row.RefusedAt), RefusedDigest: row.RefusedDigest,
	}
	if row.LeaseRunID != 0 && found.Clock < row.LeaseExpiresAt {
		state.RunningID = runID(row.LeaseRunID)
	}
	return state, failure(err, "read the state of the syncs of %s", provider.Slug())
}

// BeginRun takes the lease and records a new run, if no run is under way and choose wants one, given the
// state as it is under the lock. Otherwise the lease is nil.
func (s *Store) BeginRun(ctx context.Context, provider models.ProviderCode, choose func(SyncState) Extent) (*Lease, SyncState, error) {
	var lease *Lease
	var state SyncState
	err := s.db.Transact(ctx, func(tx *gorm.DB) (err error) {
		lease = nil
		if state, err = s.syncState(tx.Clauses(forUpdate), provider); err != nil || state.RunningID != "" {
			return err
		}
		extent := choose(state)
		if extent == NoScopes {
			return nil
		}
		run := runRow{Provider: provider, Status: models.SyncRunning, StartedAt: s.Now().UnixMicro()}
		if err := tx.Create(&run).Error; err != nil {
			return err
		}
		lease = &Lease{Extent: extent, store: s, provider: provider, runID: run.ID}
		// These stay if the server dies, which makes the same run due again.
		updates := map[string]any{"lease_run_id": run.ID, "lease_expires_at": s.clockPlus(LeaseTerm), "retry_at": run.StartedAt}
		if extent == AllScopes {
			updates["last_started_at"], state.Backlog.AskedAllAt = run.StartedAt, time.Time{}
			if err := saveBacklog(tx, provider, state.Backlog); err != nil {
				return err
			}
		}
		return tx.Model(&providerRow{Code: provider}).Updates(updates).Error
	})
	if err != nil {
		return nil, state, failure(err, "begin a sync of %s", provider.Slug())
	}
	if lease != nil {
		s.ownRuns.Store(lease.runID, true)
	}
	return lease, state, nil
}

// clockPlus is a time by the database's clock, on which all replicas agree.
func (s *Store) clockPlus(d time.Duration) clause.Expr {
	return gorm.Expr(s.db.Clock()+" + ?", d.Microseconds())
}

// RunID names the lease's run.
func (l *Lease) RunID() string { return runID(l.runID) }

// Renew extends the lease by LeaseTerm, or fails with ErrLeaseLost.
func (l *Lease) Renew(ctx context.Context) error { return l.renew(l.store.db.Writes.WithContext(ctx)) }

func (l *Lease) renew(tx *gorm.DB) error {
	result := l.whileHeld(tx).Update("lease_expires_at", l.store.clockPlus(LeaseTerm))
	if result.Error == nil && result.RowsAffected == 0 {
		return ErrLeaseLost
	}
	return failure(result.Error, "renew the lease")
}

func (l *Lease) whileHeld(tx *gorm.DB) *gorm.DB {
	return tx.Model(&providerRow{}).Where("code = ? AND lease_run_id = ?", l.provider, l.runID)
}

// Count adds to the run's counts, or fails with ErrLeaseLost. Call it last, because it locks the lease until the commit:
// nobody can take over in between.
func (l *Lease) Count(tx *Tx, counts models.SyncCounts) error {
	if err := l.renew(tx.db); err != nil || counts == (models.SyncCounts{}) {
		return err
	}
	err := tx.db.Exec(`UPDATE sync_runs SET added = added + ?, updated = updated + ?, withdrawn = withdrawn + ?,
		held = held + ?, rejected = rejected + ? WHERE id = ?`,
		counts.Added, counts.Updated, counts.Withdrawn, counts.Held, counts.Rejected, l.runID).Error
	return failure(err, "count what the run did")
}

// Report records how far the run has come, for any replica to read.
func (l *Lease) Report(ctx context.Context, progress models.SyncProgress) error {
	err := l.store.db.Writes.WithContext(ctx).Where("finished_at IS NULL").Updates(&runRow{ID: l.runID, Progress: progress}).Error
	return failure(err, "record the run's progress")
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
	defer l.store.ownRuns.Delete(l.runID)
	// Before, so that whoever sees the run finished also sees its plans. Afterwards, for the time of the sync.
	l.store.Refresh(ctx)
	defer l.store.Refresh(ctx)
	now := l.store.Now().UnixMicro()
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
	err := l.store.db.Transact(ctx, func(tx *gorm.DB) error {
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
	return failure(err, "record the end of the run")
}
