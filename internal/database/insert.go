package database

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"
)

// Table names the columns that [DB.Insert] writes, the key's first. With a key, those must be all that the table has.
type Table struct {
	Name string
	// Key is empty for a table whose rows are only ever added.
	Key, Others []string
}

// Insert writes rows, each in place of any that has its key. values holds them one after the other.
// It is for tables with very many rows, where GORM's reflection would take longer than the database does.
func (db *DB) Insert(tx *gorm.DB, table Table, values []any) error {
	columns := slices.Concat(table.Key, table.Others)
	verb := "INSERT"
	if len(table.Key) > 0 {
		verb = "REPLACE" // which MariaDB does a fifth faster than ON DUPLICATE KEY UPDATE, and which SQLite knows too
	}
	start := verb + " INTO " + table.Name + " (" + strings.Join(columns, ", ") + ") VALUES "
	row := "(?" + strings.Repeat(",?", len(columns)-1) + ")"
	room := int(db.dialect.packetLimit.bytes.Load()) - packetOverhead - len(start)
	for len(values) > 0 {
		rows := db.rowsThatFit(values, len(columns), room)
		statement := start + row + strings.Repeat(","+row, rows-1)
		if _, err := tx.Statement.ConnPool.ExecContext(tx.Statement.Context, statement, values[:rows*len(columns)]...); err != nil {
			return fmt.Errorf("write to the table %s: %w", table.Name, err)
		}
		values = values[rows*len(columns):]
	}
	return nil
}

// rowsThatFit is how many of the first rows go into one statement with room for so many bytes, and at least one.
func (db *DB) rowsThatFit(values []any, columns, room int) (rows int) {
	size := 0
	for row := range slices.Chunk(values, columns) {
		size += len("()")
		for _, value := range row {
			size += len("?,") + sizeInStatement(value)
		}
		if rows > 0 && (size > room || (rows+1)*columns > db.dialect.maxParameters) {
			break
		}
		rows++
	}
	return rows
}
