package database

import (
	"context"
	"database/sql"

	"github.com/pressly/goose/v3"
	"gorm.io/gorm"
)

// dialect is everything that differs between MySQL and SQLite.
type dialect struct {
	goose      goose.Dialect
	migrations string
	// open returns a new pool.
	open  func(purpose poolName) (*sql.DB, error)
	gorm  func(pool *sql.DB) gorm.Dialector
	sizes poolSizes
	// failover is nil for SQLite.
	failover        *failover
	readTx, writeTx sql.TxOptions
	// rowsPerStatement is how many an [Inserter] sends at a time. Fewer need more round trips, and more are no quicker.
	rowsPerStatement int
	packetLimit      *packetLimit
	clock            string
	// after compares two columns, which Sprintf fills in, with the named values first and second.
	after string
	// listColumns selects the table and the name of every column in the database.
	listColumns string
}

func dialectOf(ctx context.Context, options Options) (dialect, error) {
	switch address, err := parseAddress(options.Address); {
	case err != nil:
		return dialect{}, err
	case address == nil:
		return sqliteAt(options.Address)
	default:
		return mysqlAt(ctx, *address, options.Connections, options.Log)
	}
}
