package database

import (
	"database/sql"
	"slices"
	"strings"

	"gorm.io/gorm"
)

// Table names the columns that [Inserter.Insert] writes, the key's first. With a key, those must be all that the table has.
type Table struct {
	Name string
	// Key is empty for a table whose rows are only ever added.
	Key, Others []string
}

// statement has a parameter for each value of so many rows.
func (t Table) statement(rows int) string {
	columns := slices.Concat(t.Key, t.Others)
	verb := "INSERT"
	if len(t.Key) > 0 {
		verb = "REPLACE" // which MariaDB does a fifth faster than ON DUPLICATE KEY UPDATE, and which SQLite knows too
	}
	row := "(?" + strings.Repeat(",?", len(columns)-1) + ")"
	return verb + " INTO " + t.Name + " (" + strings.Join(columns, ", ") + ") VALUES " + row + strings.Repeat(","+row, rows-1)
}

// Inserter writes rows within one transaction. It is for tables with very many rows, where GORM's reflection
// would take longer than the database does.
//
// MariaDB would spend a quarter of a large change on parsing statements. So a statement with the full number of rows
// is prepared once for each table, and the end of the transaction closes it.
type Inserter struct {
	tx      *gorm.DB
	dialect *dialect
	// prepared holds those statements by the name of their table.
	prepared map[string]*sql.Stmt
	// cannotPrepare is set once the server has refused. Plain statements write the same rows.
	cannotPrepare bool
}

// NewInserter takes a transaction of [DB.Transact].
func (db *DB) NewInserter(tx *gorm.DB) *Inserter {
	return &Inserter{tx: tx, dialect: &db.dialect, prepared: map[string]*sql.Stmt{}}
}

// Insert writes rows, each in place of any that has its key. values holds them one after the other.
func (in *Inserter) Insert(table Table, values []any) error {
	columns := len(table.Key) + len(table.Others)
	room := int(in.dialect.packetLimit.bytes.Load()) - packetOverhead - len(table.statement(1))
	for len(values) > 0 {
		rows := min(len(values)/columns, in.dialect.rowsPerStatement)
		rows = rowsThatFit(values[:rows*columns], columns, room)
		if err := in.write(table, rows, values[:rows*columns]); err != nil {
			return Failure(err, "write to the table %s", table.Name)
		}
		values = values[rows*columns:]
	}
	return nil
}

// write runs one statement.
func (in *Inserter) write(table Table, rows int, values []any) error {
	if rows == in.dialect.rowsPerStatement && !in.cannotPrepare {
		err := in.writePrepared(table, values)
		if !isMySQLError(err, preparingErrors...) {
			return err
		}
		in.cannotPrepare = true
	}
	_, err := in.tx.Statement.ConnPool.ExecContext(in.tx.Statement.Context, table.statement(rows), values...)
	return err
}

func (in *Inserter) writePrepared(table Table, values []any) (err error) {
	ctx := in.tx.Statement.Context
	if in.prepared[table.Name] == nil {
		in.prepared[table.Name], err = in.tx.Statement.ConnPool.PrepareContext(ctx, table.statement(in.dialect.rowsPerStatement))
		if err != nil {
			return err
		}
	}
	_, err = in.prepared[table.Name].ExecContext(ctx, values...)
	return err
}

// rowsThatFit is how many of the first rows go into one statement with room for so many bytes, and at least one.
func rowsThatFit(values []any, columns, room int) (rows int) {
	// This covers the punctuation around a value in a plain statement, and its type and length in a prepared one.
	const bytesAroundValue = 5
	size := 0
	for row := range slices.Chunk(values, columns) {
		for _, value := range row {
			size += bytesAroundValue + sizeInStatement(value)
		}
		if rows > 0 && size > room {
			break
		}
		rows++
	}
	return rows
}
