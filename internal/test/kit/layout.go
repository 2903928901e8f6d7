package kit

import (
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"strings"
	"sync"
	"testing"

	"plangraph/internal/database"
)

// layout is what the migrations leave in an empty database. They take several times longer than creating the finished
// tables, so each test binary runs them once, and copies the result for its other servers.
var layout struct {
	sync.Mutex
	// statements are for MySQL, and file is for SQLite.
	statements []statement
	file       []byte
}

type statement struct {
	text string
	args []any
}

// layOut gives an empty database made by MySQL or SQLite today's tables. It leaves any other alone.
func (db *Database) layOut(t *testing.T) {
	if db.verbatimDSN == "" {
		if _, err := os.Stat(db.Address); db.Address == db.newFile && errors.Is(err, fs.ErrNotExist) {
			layOutFile(t, db.newFile)
		}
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

func layOutFile(t *testing.T, path string) {
	layout.Lock()
	defer layout.Unlock()
	if layout.file != nil {
		Must(t, os.WriteFile(path, layout.file, 0o600))
		return
	}
	migrate(t, path)
	var err error
	layout.file, err = os.ReadFile(path) // closing the database has emptied its log into the file
	Must(t, err)
}

func migrate(t *testing.T, address string) {
	migrated, err := database.Open(t.Context(), database.Options{Address: address})
	Must(t, err)
	Must(t, migrated.Close())
}

// statementsOrMigrate returns the layout. The first caller's database is migrated to learn it, and so needs no statements.
func statementsOrMigrate(t *testing.T, address string, verbatim *Database) []statement {
	layout.Lock()
	defer layout.Unlock()
	if layout.statements != nil {
		return layout.statements
	}
	migrate(t, address)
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
