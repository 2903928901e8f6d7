package kit

import (
	"database/sql"
	"strings"
	"sync"
	"testing"

	"plangraph/internal/database"
)

// layout is what the migrations leave in an empty MySQL database. MySQL takes several times longer to run them than to
// create the finished tables, so each test binary runs them once, and copies the result for its other servers.
var layout struct {
	sync.Mutex
	statements []statement
}

type statement struct {
	text string
	args []any
}

// layOut gives an empty database made by MySQL today's tables. It leaves any other alone.
func (db *Database) layOut(t *testing.T) {
	if db.verbatimDSN == "" {
		return
	}
	verbatim := &Database{SQL: open(t, "mysql", db.verbatimDSN)}
	defer verbatim.SQL.Close()
	if len(verbatim.Column(t, "SHOW TABLES")) > 0 {
		return
	}
	for _, s := range statementsOrMigrate(t, db.Address, verbatim) {
		verbatim.Exec(t, s.text, s.args...)
	}
}

// statementsOrMigrate returns the layout. The first caller's database is migrated to learn it, and so needs no statements.
func statementsOrMigrate(t *testing.T, address string, verbatim *Database) []statement {
	layout.Lock()
	defer layout.Unlock()
	if layout.statements != nil {
		return layout.statements
	}
	migrated, err := database.Open(t.Context(), database.Options{Address: address})
	Must(t, err)
	Must(t, migrated.Close())
	var statements []statement
	for _, table := range verbatim.Column(t, "SHOW TABLES") {
		var create string
		Must(t, verbatim.SQL.QueryRow("SHOW CREATE TABLE `"+table+"`").Scan(&table, &create))
		statements = append(statements, statement{text: create})
		statements = append(statements, insertsFor(t, verbatim.SQL, table)...)
	}
	layout.statements = statements
	return nil
}

func insertsFor(t *testing.T, pool *sql.DB, table string) []statement {
	rows, err := pool.Query("SELECT * FROM `" + table + "`")
	Must(t, err)
	defer rows.Close()
	columns, err := rows.Columns()
	Must(t, err)
	var inserts []statement
	for rows.Next() {
		values := make([]any, len(columns))
		for i := range values {
			values[i] = &sql.NullString{}
		}
		Must(t, rows.Scan(values...))
		inserts = append(inserts, statement{"INSERT INTO `" + table + "` VALUES (?" + strings.Repeat(", ?", len(values)-1) + ")", values})
	}
	Must(t, rows.Err())
	return inserts
}
