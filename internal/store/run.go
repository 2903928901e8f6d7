package store

import (
	"context"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/models"
)

const (
	keptRuns    = 100
	runIDPrefix = "run:"
)

type runRow struct {
	ID         int64
	Provider   models.ProviderCode
	Status     models.SyncStatus
	StartedAt  int64
	FinishedAt *int64
	Counts     models.SyncCounts    `gorm:"embedded"`
	Progress   models.SyncProgress  `gorm:"embedded"`
	Problems   []models.SyncProblem `gorm:"serializer:json;not null"`
}

func (runRow) TableName() string { return "sync_runs" }

func runID(number int64) string { return idOf(number, runIDPrefix) }

// SyncRuns returns the provider's latest runs, newest first.
func (s *Store) SyncRuns(ctx context.Context, provider models.ProviderCode, limit int) ([]*models.SyncRun, error) {
	return s.Rows(ctx).findRuns(gorm.Expr("provider = ?", provider), limit)
}

// LastRunWithHold returns the provider's latest run that held anything, if there is one.
func (r Reader) LastRunWithHold(provider models.ProviderCode) ([]*models.SyncRun, error) {
	return r.findRuns(gorm.Expr("provider = ? AND held > 0", provider), 1)
}

// SyncRun returns one run, or nil if it has been pruned.
func (s *Store) SyncRun(ctx context.Context, id string) (*models.SyncRun, error) {
	runs, err := s.Rows(ctx).findRuns(gorm.Expr("id = ?", numberOf(id, runIDPrefix)), 1)
	if len(runs) == 0 {
		return nil, err
	}
	return runs[0], nil
}

type leasedRun struct {
	Row      runRow `gorm:"embedded"`
	IsLeased bool
}

func (r Reader) findRuns(where clause.Expr, limit int) ([]*models.SyncRun, error) {
	var rows []leasedRun
	err := r.db.Table("sync_runs").
		Select("sync_runs.*, EXISTS (SELECT 1 FROM providers WHERE lease_run_id = sync_runs.id AND lease_expires_at > " + r.store.db.Clock() + ") AS is_leased").
		Where(where).Order("id DESC").Limit(limit).Find(&rows).Error
	return mapSlice(rows, func(run leasedRun) *models.SyncRun {
		// A long commit keeps SQLite from renewing any lease, but this process knows that its own runs are alive.
		_, isOwn := r.store.ownRuns.Load(run.Row.ID)
		run.IsLeased = run.IsLeased || isOwn
		return run.model()
	}), failure(err, "read the runs")
}

func (r leasedRun) model() *models.SyncRun {
	run := &models.SyncRun{
		ID: runID(r.Row.ID), Provider: r.Row.Provider, Status: r.Row.Status, SyncCounts: r.Row.Counts, SyncProgress: r.Row.Progress,
		StartedAt: fromMicros(r.Row.StartedAt), FinishedAt: optionalTime(r.Row.FinishedAt), Problems: r.Row.Problems,
	}
	// A server that was killed cannot record its run's end. The lapsed lease tells it instead.
	if run.Status == models.SyncRunning && !r.IsLeased {
		run.Status = models.SyncFailed
		if run.SyncCounts != (models.SyncCounts{}) {
			run.Status = models.SyncPartial
		}
		run.Problems = []models.SyncProblem{{Message: "the server that ran this sync stopped answering before it finished"}}
	}
	return run
}

func pruneRuns(tx *gorm.DB, provider models.ProviderCode) error {
	var oldestKept []int64
	err := tx.Model(&runRow{}).Where("provider = ?", provider).Order("id DESC").Offset(keptRuns-1).Limit(1).Pluck("id", &oldestKept).Error
	if err != nil || len(oldestKept) == 0 {
		return err
	}
	return tx.Where("provider = ? AND id < ?", provider, oldestKept[0]).Delete(&runRow{}).Error
}
