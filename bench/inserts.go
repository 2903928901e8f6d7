package main

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"time"
)

const copyDatabase = "plain_inserts"

// plainInserts times writing every row of a database into empty tables with the same indexes.
func (b *bench) plainInserts(ctx context.Context, database string) (time.Duration, error) {
	if err := b.rig.DB.Reset(ctx, copyDatabase); err != nil {
		return 0, err
	}
	source, err := b.rig.DB.Connect(database)
	if err != nil {
		return 0, err
	}
	defer source.Close()
	target, err := b.rig.DB.Connect(copyDatabase)
	if err != nil {
		return 0, err
	}
	defer target.Close()

	tables, err := readTables(ctx, source)
	if err != nil {
		return 0, err
	}
	for _, t := range tables {
		if _, err := target.ExecContext(ctx, "CREATE TABLE "+t.name+" LIKE "+database+"."+t.name); err != nil {
			return 0, err
		}
	}
	if err := b.rig.DB.Settle(ctx); err != nil {
		return 0, err
	}

	began := time.Now()
	if err := insertAll(ctx, target, tables); err != nil {
		return 0, err
	}
	return time.Since(began), sameRows(ctx, source, target, tables)
}

func readTables(ctx context.Context, db *sql.DB) ([]table, error) {
	const query = "SELECT GROUP_CONCAT(table_name ORDER BY table_name) FROM information_schema.tables WHERE table_schema = DATABASE()"
	var names string
	if err := db.QueryRowContext(ctx, query).Scan(&names); err != nil {
		return nil, err
	}
	var tables []table
	for name := range strings.SplitSeq(names, ",") {
		t, err := readTable(ctx, db, name)
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return tables, nil
}

func sameRows(ctx context.Context, source, target *sql.DB, tables []table) error {
	for _, t := range tables {
		var checksums [2]uint64
		for i, db := range []*sql.DB{source, target} {
			if err := db.QueryRowContext(ctx, "CHECKSUM TABLE "+t.name).Scan(new(string), &checksums[i]); err != nil {
				return err
			}
		}
		if checksums[0] != checksums[1] {
			return fmt.Errorf("the copy of %s differs", t.name)
		}
	}
	return nil
}
