package runlog

import (
	"context"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/internal/database"
	"plangraph/internal/store"
	"plangraph/models"
)

const keptRuns = 100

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

// Latest returns the provider's latest runs, newest first.
func (g *Log) Latest(ctx context.Context, provider models.ProviderCode, limit int) ([]*models.SyncRun, error) {
	return g.find(g.store.Rows(ctx), gorm.Expr("provider = ?", provider), limit)
}

// LastWithHold returns the provider's latest run that held anything, if there is one.
func (g *Log) LastWithHold(r store.Reader, provider models.ProviderCode) ([]*models.SyncRun, error) {
	return g.find(r, gorm.Expr("provider = ? AND held > 0", provider), 1)
}

// Run returns one, or nil if it has been pruned.
func (g *Log) Run(ctx context.Context, id string) (*models.SyncRun, error) {
	runs, err := g.find(g.store.Rows(ctx), gorm.Expr("id = ?", store.RunNumber(id)), 1)
	if len(runs) == 0 {
		return nil, err
	}
	return runs[0], nil
}

type leasedRun struct {
	Row      runRow `gorm:"embedded"`
	IsLeased bool
}

func (g *Log) find(r store.Reader, where clause.Expr, limit int) ([]*models.SyncRun, error) {
	var rows []leasedRun
	err := r.SQL().Table("sync_runs").
		Select("sync_runs.*, EXISTS (SELECT 1 FROM providers WHERE lease_run_id = sync_runs.id AND lease_expires_at > " + g.db.Clock() + ") AS is_leased").
		Where(where).Order("id DESC").Limit(limit).Find(&rows).Error
	runs := make([]*models.SyncRun, len(rows))
	for i, run := range rows {
		// A long commit keeps SQLite from renewing any lease, but this process knows that its own runs are alive.
		_, isOwn := g.ownRuns.Load(run.Row.ID)
		run.IsLeased = run.IsLeased || isOwn
		runs[i] = run.model()
	}
	return runs, database.Failure(err, "read the runs")
}

func (r leasedRun) model() *models.SyncRun {
	run := &models.SyncRun{
		ID: store.RunID(r.Row.ID), Provider: r.Row.Provider, Status: r.Row.Status, SyncCounts: r.Row.Counts, SyncProgress: r.Row.Progress,
		StartedAt: database.Time(r.Row.StartedAt), FinishedAt: database.OptionalTime(r.Row.FinishedAt), Problems: r.Row.Problems,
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
