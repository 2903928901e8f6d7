// Package runlog keeps what all replicas must know of each provider's syncs: which run holds the lease and so may commit,
// how the latest runs ended, and what they left undone. Its rows are outside the catalog's lock.
package runlog

import (
	"cmp"
	"context"
	"sync"
	"time"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/store"
	"plangraph/models"
)

// Log is safe for concurrent use. A process has one.
type Log struct {
	store *store.Store
	db    *database.DB
	// ownRuns holds the numbers of the runs under way in this process.
	ownRuns sync.Map
}

// New returns the log that is in a store's database.
func New(s *store.Store) *Log { return &Log{store: s, db: s.DB()} }

// providerRow is the part of a provider's row that is about its syncs.
type providerRow struct {
	Code          models.ProviderCode `gorm:"primaryKey"`
	LastStartedAt *int64
	RetryAt       *int64
	RefusedAt     *int64
	RefusedDigest string
	// LeaseRunID is the run that may commit, or 0. Others may take over once the database's clock passes LeaseExpiresAt.
	LeaseRunID     int64
	LeaseExpiresAt int64
}

func (providerRow) TableName() string { return "providers" }

// State is what all replicas know about a provider's syncs. A zero time means never.
type State struct {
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

// State reads the provider's state.
func (g *Log) State(ctx context.Context, provider models.ProviderCode) (State, error) {
	return g.state(g.db.Reads.WithContext(ctx), provider)
}

func (g *Log) state(tx *gorm.DB, provider models.ProviderCode) (State, error) {
	var found struct {
		Row     providerRow `gorm:"embedded"`
		Clock   int64
		Backlog Backlog `gorm:"serializer:json"`
	}
	err := tx.Table("providers").
		Select("providers.*, "+g.db.Clock()+" AS clock, (SELECT backlog FROM backlogs WHERE provider = code) AS backlog").
		Where("code = ?", provider).Take(&found).Error
	timeOf := func(micros *int64) time.Time { return *cmp.Or(database.OptionalTime(micros), &time.Time{}) }
	row := found.Row
	state := State{
		LastStartedAt: timeOf(row.LastStartedAt), RetryAt: timeOf(row.RetryAt), Backlog: found.Backlog,
		RefusedAt: timeOf(row.RefusedAt), RefusedDigest: row.RefusedDigest,
	}
	if row.LeaseRunID != 0 && found.Clock < row.LeaseExpiresAt {
		state.RunningID = store.RunID(row.LeaseRunID)
	}
	return state, database.Failure(err, "read the state of the syncs of %s", provider.Slug())
}

// IsAnyUnderWay reports whether a run of any provider holds its lease.
func (g *Log) IsAnyUnderWay(ctx context.Context) (bool, error) {
	var count int64
	err := g.db.Follower.WithContext(ctx).Model(&providerRow{}).Where("lease_run_id <> 0 AND lease_expires_at > " + g.db.Clock()).Count(&count).Error
	return count > 0, database.Failure(err, "look for a sync under way")
}
