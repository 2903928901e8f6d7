// Package database connects to MySQL or SQLite: addresses, dialects, pools and migrations. It knows nothing of plans.
package database

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"
)

// Options configure a DB.
type Options struct {
	// Address is a MySQL address or a SQLite path.
	Address string
	// Connections is the most that are opened to MySQL, and at least MinConnections. Zero chooses a number.
	Connections int
	Log         *slog.Logger
	// OnRead, if set, is told each statement that runs on Reads or Lookups.
	OnRead func(statement string)
}

// DB has a pool for each kind of work, so that none waits for a connection that another kind holds.
type DB struct {
	// Reads is for browsing and reports.
	Reads *gorm.DB
	// Lookups is for quotes and lookups by ID, which must see every acknowledged change.
	Lookups *gorm.DB
	// Writes is for changes and leases.
	Writes *gorm.DB
	// Probe is the one connection that asks whether the database is there and has changed.
	Probe *gorm.DB
	// Follower is the one connection that reads changed rows into memory.
	Follower *gorm.DB

	dialect dialect
	pools   map[string]*sql.DB
}

// openTimeout gives up on a server that takes a connection and then says nothing.
const openTimeout = 15 * time.Second

// Open connects, and brings the tables up to this release's format.
func Open(ctx context.Context, options Options) (*DB, error) {
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	d, err := dialectOf(ctx, options)
	if err != nil {
		return nil, fmt.Errorf("PLANGRAPH_DATABASE: %w", err)
	}
	if err := migrate(ctx, d, options.Log); err != nil {
		return nil, fmt.Errorf("PLANGRAPH_DATABASE: %w", err)
	}
	db := &DB{dialect: d, pools: map[string]*sql.DB{}}
	for _, pool := range []struct {
		name       poolName
		size       int
		handle     **gorm.DB
		isReported bool
	}{
		{writePool, d.sizes.writes, &db.Writes, false},
		{readPool, d.sizes.reads, &db.Reads, true},
		{lookupPool, d.sizes.lookups, &db.Lookups, true},
		{probePool, 1, &db.Probe, false},
		{followerPool, 1, &db.Follower, false},
	} {
		*pool.handle, err = db.addPool(ctx, pool.name, pool.size)
		if err == nil && pool.isReported && options.OnRead != nil {
			err = reportReads(*pool.handle, options.OnRead)
		}
		if err != nil {
			return nil, errors.Join(fmt.Errorf("PLANGRAPH_DATABASE: %w", err), db.Close())
		}
	}
	return db, nil
}

func (db *DB) addPool(ctx context.Context, name poolName, size int) (*gorm.DB, error) {
	pool, err := db.dialect.open(name)
	if err != nil {
		return nil, err
	}
	db.pools[string(name)] = pool
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	pool.SetConnMaxIdleTime(mysqlIdleLimit / 2)

	ctx, cancel := context.WithTimeout(ctx, openTimeout)
	defer cancel()
	if err := pool.PingContext(ctx); err != nil {
		return nil, fmt.Errorf("cannot open the %d connections that plangraph needs at least: %w", MinConnections, err)
	}
	// GORM's logger would print statements, and those hold costs.
	return gorm.Open(db.dialect.gorm(pool), &gorm.Config{Logger: logger.Discard, SkipDefaultTransaction: true, DisableAutomaticPing: true})
}

// CheckFormat fails if the database does not answer, or no longer has this release's format. A newer release may
// have upgraded it, or an older one's backup may have been restored, and either way its rows could be misread.
// Calling it often is also how a failover is noticed at once.
func (db *DB) CheckFormat(ctx context.Context) error {
	probe := db.pools[string(probePool)]
	found, err := readVersion(ctx, probe)
	switch {
	case err != nil:
		return err
	case found != latestVersion():
		return fmt.Errorf("the database now has schema version %d, and this server needs %d; start it again", found, latestVersion())
	case db.dialect.failover != nil:
		return db.dialect.failover.look(ctx, probe)
	default:
		return nil
	}
}

func reportReads(pool *gorm.DB, onRead func(string)) error {
	report := func(tx *gorm.DB) { onRead(tx.Statement.SQL.String()) }
	callbacks := pool.Callback()
	return errors.Join(callbacks.Query().After("*").Register("report", report), callbacks.Row().After("*").Register("report", report))
}

// Pools returns the connection pools by name, for metrics.
func (db *DB) Pools() map[string]*sql.DB { return db.pools }

// Clock is an SQL expression for the database's own time in microseconds, by which all replicas judge a lease.
func (db *DB) Clock() string { return db.dialect.clock }

// After selects the rows that follow a position in the order of two columns.
// Each database needs its own spelling to jump there in an index, instead of reading all that share the first value.
func (db *DB) After(firstColumn string, first int64, secondColumn, second string) clause.Expression {
	return clause.NamedExpr{
		SQL:  fmt.Sprintf(db.dialect.after, firstColumn, secondColumn),
		Vars: []any{sql.Named("first", first), sql.Named("second", second)},
	}
}

// Close releases every pool.
func (db *DB) Close() error {
	var errs []error
	for _, pool := range db.pools {
		errs = append(errs, pool.Close())
	}
	return errors.Join(errs...)
}
