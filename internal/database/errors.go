package database

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"

	"github.com/go-sql-driver/mysql"
	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"
)

const (
	mysqlDatabaseDenied    = 1044
	mysqlUnknownDatabase   = 1049
	mysqlSyntaxError       = 1064
	mysqlLogsStatements    = 1665
	mysqlInsecureTransport = 3159
)

var (
	// conflictErrors mean that a transaction lost to another, and that none of it was committed.
	conflictErrors = []uint16{
		1020, // a row changed since it was read
		1213, // a deadlock, or a conflict between Galera nodes
		3101, // a conflict in Group Replication
	}
	// preparingErrors refuse a statement only because it is a prepared one, and leave its transaction as it was.
	preparingErrors = []uint16{
		1295, // the server cannot prepare a statement of this kind
		1461, // max_prepared_stmt_count is reached
		1615, // the table's definition keeps leaving the server's cache
	}
	readOnlyErrors = []uint16{1290, 1836}
	passingErrors  = slices.Concat(conflictErrors, readOnlyErrors, []uint16{
		1040, // too many connections
		1047, // cluster node not ready
		1053, // shutting down
		1180, // a commit failed, as when a node leaves its cluster
		1203, // too many connections for any one user
		1205, // lock wait timed out
		1226, // too many connections or queries for this user
		1317, // query interrupted
		1927, // connection killed
		1969, // MariaDB's time limit for a statement
		3024, // MySQL's
		4031, // disconnected for inactivity
	})
)

func isMySQLError(err error, numbers ...uint16) bool {
	serverErr, ok := errors.AsType[*mysql.MySQLError](err)
	return ok && slices.Contains(numbers, serverErr.Number)
}

// explainBinaryLog says what to do, since the server's own words blame the storage engine and the isolation level.
func explainBinaryLog(err error) error {
	if isMySQLError(err, mysqlLogsStatements) {
		return fmt.Errorf("the database has binlog_format=STATEMENT, with which plangraph cannot write; set binlog_format to ROW or MIXED: %w", err)
	}
	return err
}

// IsUnavailable reports whether an error is the database's absence, so that trying again later can help.
func IsUnavailable(err error) bool {
	if serverErr, ok := errors.AsType[*mysql.MySQLError](err); ok {
		return slices.Contains(passingErrors, serverErr.Number)
	}
	if _, ok := errors.AsType[net.Error](err); ok {
		return true
	}
	lost := []error{context.Canceled, driver.ErrBadConn, mysql.ErrInvalidConn, sql.ErrConnDone, io.EOF, io.ErrUnexpectedEOF}
	return isBusy(err) || slices.ContainsFunc(lost, func(target error) bool { return errors.Is(err, target) })
}

func isBusy(err error) bool {
	sqliteErr, ok := errors.AsType[*sqlite.Error](err)
	return ok && sqliteErr.Code()&0xff == sqlitelib.SQLITE_BUSY
}

func isFromServer(err error) bool {
	_, ok := errors.AsType[*mysql.MySQLError](err)
	return ok
}
