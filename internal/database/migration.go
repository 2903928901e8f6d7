package database

import (
	"context"
	"database/sql"
	"fmt"
	"strings"

	"github.com/pressly/goose/v3"
)

// laterMigrations follow the first, which is plain SQL. Never edit one that has been released.
var laterMigrations = map[int64]func(*migration){
	2: splitListingsAndOffers,
	3: addHoldsAndAlerts,
	4: addTexts,
	5: addPriceListsPromotionsAndHistory,
	6: addChangesetsAndCommissions,
	7: addProviderProfiles,
	8: addStaffAndSessions,
	9: addRejectionsToNotes,
}

// migration is one step from a storage format to the next, written once for both databases.
//
// MySQL commits each change to a table's shape at once, so a migration that is killed halfway will run again from its start.
// It also runs over a reseller's own tables when those are restored, in any format, into an empty database.
// Every method therefore does nothing if its work is already done. After an error, none does anything.
type migration struct {
	ctx     context.Context
	tx      *sql.Tx
	isMySQL bool
	err     error
}

func goMigrations(d dialect) []*goose.Migration {
	var all []*goose.Migration
	for version, apply := range laterMigrations {
		all = append(all, goose.NewGoMigration(version, &goose.GoFunc{RunTx: func(ctx context.Context, tx *sql.Tx) error {
			m := &migration{ctx: ctx, tx: tx, isMySQL: d.goose == goose.DialectMySQL}
			apply(m)
			return m.err
		}}, nil))
	}
	return all
}

// Statements name column types in braces. Keys are compared as bytes, because IDs differ by case.
var (
	mysqlTypes = strings.NewReplacer("{key}", "VARBINARY(255)", "{code}", "VARBINARY(32)", "{text}", "MEDIUMTEXT",
		"{serial}", "BIGINT NOT NULL AUTO_INCREMENT PRIMARY KEY")
	sqliteTypes = strings.NewReplacer("{key}", "TEXT", "{code}", "TEXT", "{text}", "TEXT",
		"{serial}", "INTEGER PRIMARY KEY AUTOINCREMENT")
)

func (m *migration) either(forMySQL, forSQLite string) string {
	if m.isMySQL {
		return forMySQL
	}
	return forSQLite
}

// exec runs a statement, which must itself be safe to run twice.
func (m *migration) exec(statement string) {
	if m.err == nil {
		_, m.err = m.tx.ExecContext(m.ctx, m.either(mysqlTypes.Replace(statement), sqliteTypes.Replace(statement)))
	}
}

func (m *migration) exists(query string, args ...any) (found bool) {
	if m.err == nil {
		m.err = m.tx.QueryRowContext(m.ctx, "SELECT EXISTS ("+query+")", args...).Scan(&found)
	}
	return found
}

func (m *migration) hasTable(table string) bool {
	return m.exists(m.either("SELECT 1 FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = ?",
		"SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?"), table)
}

func (m *migration) hasRows(table string) bool {
	return m.hasTable(table) && m.exists("SELECT 1 FROM "+table)
}

func (m *migration) hasColumn(table, column string) bool {
	return m.exists(m.either("SELECT 1 FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = ? AND column_name = ?",
		"SELECT 1 FROM pragma_table_info(?) WHERE name = ?"), table, column)
}

func (m *migration) hasIndex(table, index string) bool {
	return m.exists(m.either("SELECT 1 FROM information_schema.statistics WHERE table_schema = DATABASE() AND table_name = ? AND index_name = ?",
		"SELECT 1 FROM pragma_index_list(?) WHERE name = ?"), table, index)
}

func (m *migration) createTable(table, columns string) {
	m.exec(fmt.Sprintf("CREATE TABLE IF NOT EXISTS %s (%s)%s", table, columns, m.either(" ENGINE = InnoDB DEFAULT CHARSET = utf8mb4", "")))
}

func (m *migration) dropTable(table string) { m.exec("DROP TABLE IF EXISTS " + table) }

func (m *migration) addColumn(table, column, definition string) {
	if !m.hasColumn(table, column) {
		m.exec(fmt.Sprintf("ALTER TABLE %s ADD COLUMN %s %s", table, column, definition))
	}
}

func (m *migration) dropColumn(table, column string) {
	if m.hasColumn(table, column) {
		m.exec(fmt.Sprintf("ALTER TABLE %s DROP COLUMN %s", table, column))
	}
}

func (m *migration) renameColumn(table, from, to string) {
	if m.hasColumn(table, to) { // an earlier migration has run again, and added the old one
		m.dropColumn(table, from)
	} else {
		m.exec(fmt.Sprintf("ALTER TABLE %s RENAME COLUMN %s TO %s", table, from, to))
	}
}

func (m *migration) createIndex(table, index, columns string) {
	if !m.hasIndex(table, index) {
		m.exec(fmt.Sprintf("CREATE INDEX %s ON %s (%s)", index, table, columns))
	}
}

func (m *migration) dropIndex(table, index string) {
	if m.hasIndex(table, index) {
		m.exec("DROP INDEX " + index + m.either(" ON "+table, ""))
	}
}

// repriceAtStart has the store work every offer out again before it is first used, to fill columns that only it can.
func (m *migration) repriceAtStart() { m.exec("UPDATE catalog SET needs_repricing = 1") }
