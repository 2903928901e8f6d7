package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/pressly/goose/v3"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

// dialect is everything that differs between MySQL and SQLite.
type dialect struct {
	goose      goose.Dialect
	migrations string
	// open returns a new pool.
	open func(forWrites bool) (*sql.DB, error)
	gorm func(pool *sql.DB) gorm.Dialector
	// Connections of each pool.
	readers, writers int
	writeTx          sql.TxOptions
	// maxParameters is the size of a multi-row statement that the driver handles best.
	maxParameters int
	// clock is the server's own time in microseconds, by which all replicas judge a lease.
	clock       string
	tableExists string
	// useIndex is the format of a hint that makes a query read by one index.
	useIndex string
	// keyset compares (column, id) with a position, in the form for which the database seeks in an index.
	keyset func(column, operator string, key any, id string) (string, []any)
}

// database has three pools, so that busy readers hold up neither a commit nor the watcher.
type database struct {
	dialect
	reads, writes, probe *gorm.DB
	// pages is reads with prepared statements.
	pages *gorm.DB
	pools map[string]*sql.DB
}

func dialectOf(address string) (dialect, error) {
	switch scheme, _, isURL := strings.Cut(address, "://"); {
	case isURL && (scheme == "mysql" || scheme == "mariadb"):
		return mysqlFromURL(address)
	case strings.Contains(address, "tcp("), strings.Contains(address, "unix("), strings.Contains(address, "@/"):
		return mysqlFromDSN(address)
	case isURL, looksLikeCredentials.MatchString(address):
		// Taken as a path, a mistyped address would become a file with the password in its name.
		return dialect{}, errors.New("expected mysql://user:pass@host:3306/db, user:pass@tcp(host)/db, or a SQLite path")
	default:
		return sqliteAt(address)
	}
}

func connect(ctx context.Context, address string, onRead func(string)) (*database, error) {
	d, err := dialectOf(address)
	if err != nil {
		return nil, err
	}
	db := &database{dialect: d, pools: map[string]*sql.DB{}}
	db.writes, err = db.addPool(ctx, "writes", d.writers)
	if err == nil {
		db.reads, err = db.addPool(ctx, "reads", d.readers)
	}
	if err == nil {
		db.probe, err = db.addPool(ctx, "probe", 1)
	}
	if err == nil && onRead != nil {
		report := func(tx *gorm.DB) { onRead(tx.Statement.SQL.String()) }
		callbacks := db.reads.Callback()
		err = errors.Join(callbacks.Query().After("*").Register("report", report), callbacks.Row().After("*").Register("report", report))
	}
	if err != nil {
		return nil, errors.Join(err, db.close())
	}
	db.pages = db.reads.WithContext(context.Background())
	db.pages.Statement.ConnPool = &preparedPool{DB: db.pools["reads"]}
	return db, nil
}

func (db *database) addPool(ctx context.Context, name string, size int) (*gorm.DB, error) {
	pool, err := db.open(name == "writes")
	if err != nil {
		return nil, err
	}
	db.pools[name] = pool
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	pool.SetConnMaxIdleTime(mysqlIdleLimit / 2)

	ctx, cancel := context.WithTimeout(ctx, 15*time.Second)
	defer cancel()
	if err := pool.PingContext(ctx); err != nil {
		return nil, fmt.Errorf("cannot open the database: %w", err)
	}
	// GORM's logger would print statements, and those hold costs.
	return gorm.Open(db.gorm(pool), &gorm.Config{Logger: logger.Discard, SkipDefaultTransaction: true, DisableAutomaticPing: true})
}

// Pools returns the connection pools by name, for metrics.
func (db *database) Pools() map[string]*sql.DB { return db.pools }

func (db *database) transact(ctx context.Context, work func(tx *gorm.DB) error) error {
	return db.writes.WithContext(ctx).Transaction(work, &db.writeTx)
}

func (db *database) close() error {
	var errs []error
	for _, pool := range db.pools {
		errs = append(errs, pool.Close())
	}
	return errors.Join(errs...)
}
