package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const rowsPerInsert = 1000

// table is the content of a SQL table, in memory.
type table struct {
	name    string
	columns []string
	// values are the rows, one after another.
	values []any
}

// readTable gets the rows in the order of the primary key, in which they are the cheapest to insert.
func readTable(ctx context.Context, db *sql.DB, name string) (table, error) {
	t := table{name: name}
	rows, err := db.QueryContext(ctx, "SELECT * FROM "+name+" USE INDEX (PRIMARY)")
	if err != nil {
		return t, err
	}
	defer rows.Close()
	if t.columns, err = rows.Columns(); err != nil {
		return t, err
	}
	row, cells := make([]any, len(t.columns)), make([]any, len(t.columns))
	for i := range row {
		cells[i] = &row[i]
	}
	for rows.Next() {
		if err := rows.Scan(cells...); err != nil {
			return t, err
		}
		t.values = append(t.values, row...)
	}
	return t, rows.Err()
}

// insertAll writes plain multi-row INSERTs, one after another, in a transaction for each table.
func insertAll(ctx context.Context, db *sql.DB, tables []table) error {
	for _, t := range tables {
		if err := t.insert(ctx, db); err != nil {
			return fmt.Errorf("insert into %s: %w", t.name, err)
		}
	}
	return nil
}

func (t table) insert(ctx context.Context, db *sql.DB) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	width := len(t.columns)
	head := "INSERT INTO " + t.name + " (`" + strings.Join(t.columns, "`, `") + "`) VALUES "
	for values := range slices.Chunk(t.values, rowsPerInsert*width) {
		if _, err := tx.ExecContext(ctx, head+repeatList("("+repeatList("?", width)+")", len(values)/width), values...); err != nil {
			return errors.Join(err, tx.Rollback())
		}
	}
	return tx.Commit()
}

func repeatList(item string, n int) string { return item + strings.Repeat(","+item, n-1) }
