package database

import (
	"database/sql"
	"net/url"
	"os"
	"path/filepath"

	"github.com/libtnb/sqlite"
	"github.com/pressly/goose/v3"
	"gorm.io/gorm"
)

func sqliteAt(path string) (dialect, error) {
	// Made here so that only its owner can read the costs in it, and so that a failure names the path.
	file, err := os.OpenFile(path, os.O_RDONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err == nil {
		err = file.Close()
	}
	if err != nil && !os.IsExist(err) {
		return dialect{}, err
	}
	return sqliteDialect("file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath()), nil
}

func sqliteDialect(uri string) dialect {
	uri += "?_pragma=busy_timeout(60000)"
	return dialect{
		goose:      goose.DialectSQLite3,
		migrations: "migrations/sqlite",
		open: func(purpose poolName) (*sql.DB, error) {
			if purpose == writePool || purpose == migrationPool {
				// An immediate transaction takes the write lock at once, as FOR UPDATE does in MySQL.
				return sql.Open(sqlite.DriverName, uri+"&_txlock=immediate&_pragma=cache_size(-32000)")
			}
			return sql.Open(sqlite.DriverName, uri)
		},
		gorm:             func(pool *sql.DB) gorm.Dialector { return sqlite.New(sqlite.Config{Conn: pool}) },
		sizes:            poolSizes{reads: 8, lookups: 2, writes: 1},
		packetLimit:      newPacketLimit(),
		rowsPerStatement: 50,
		clock:            "CAST(unixepoch('subsec') * 1000000 AS INTEGER)",
		after:            "(%s, %s) > (@first, @second)",
		listColumns:      "SELECT LOWER(t.name), c.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type IN ('table', 'view')",
	}
}
