// Package store holds the rows of the catalog and of the reseller's settings, with their lock and transactions, in one file for each noun.
// It checks no input and decides nothing: that is for admin, syncer and the pure packages.
package store

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"plangraph/internal/database"
	"plangraph/models"
)

// Options configure a Store.
type Options struct {
	// Database is a MySQL address or a SQLite path.
	Database string
	// Connections is the most that are opened to MySQL. Zero chooses a number.
	Connections int
	// BuiltInProviders have a row in every database.
	BuiltInProviders []models.ProviderProfile
	// IsDemo says which kind of plans the caller stores. A database never holds both.
	IsDemo     bool
	StaleAfter time.Duration
	// KeepHistory is how old a change must be for Prune to forget it.
	KeepHistory time.Duration
	Now         func() time.Time
	Log         *slog.Logger
	// OnRead, if set, is told each statement that a reader runs.
	OnRead func(statement string)
}

// Store is safe for concurrent use.
type Store struct {
	*database.Health
	db      *database.DB
	options Options
	// refresh is what OnChange was given.
	refresh func(context.Context)
	// changing queues this process's changes, which would otherwise each hold a connection while they wait.
	changing chan struct{}
}

// View is who reads, and when.
type View struct {
	IsAdmin bool
	// PriceList is the code of the list whose prices the viewer gets.
	PriceList string
	Now       time.Time
}

// Open connects, migrates, and starts to watch whether the database is there.
func Open(ctx context.Context, options Options) (*Store, error) {
	db, err := database.Open(ctx, database.Options{Address: options.Database, Connections: options.Connections, Log: options.Log, OnRead: options.OnRead})
	if err != nil {
		return nil, err
	}
	s := &Store{db: db, options: options, refresh: func(context.Context) {}, changing: make(chan struct{}, 1)}
	if err := s.addFirstRows(ctx); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	s.Health = db.WatchHealth(options.Log)
	return s, nil
}

// Close releases the database.
func (s *Store) Close() error {
	s.Stop()
	return s.db.Close()
}

// OnChange names the function that brings this process's readers up to date. Call it before the first change.
func (s *Store) OnChange(refresh func(context.Context)) { s.refresh = refresh }

// Refresh returns once this process's readers see every change that has been committed so far.
func (s *Store) Refresh(ctx context.Context) { s.refresh(context.WithoutCancel(ctx)) }

// DB is for the packages that keep tables of their own, outside the catalog's lock: runs, alerts and sessions.
func (s *Store) DB() *database.DB { return s.db }

// Now has the precision of the database, so that a value reads back as it was written.
func (s *Store) Now() time.Time { return s.options.Now().UTC().Truncate(time.Microsecond) }
