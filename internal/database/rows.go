package database

import (
	"fmt"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// IDsPerQuery is how many IDs or rows one statement takes.
const IDsPerQuery = 1000

// Clauses that both databases know.
var (
	ForUpdate    = clause.Locking{Strength: clause.LockingStrengthUpdate}
	KeepExisting = clause.OnConflict{DoNothing: true}
	Overwrite    = clause.OnConflict{UpdateAll: true}
)

// Failure says what was being done. It is nil if err is.
func Failure(err error, doing string, args ...any) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", fmt.Sprintf(doing, args...), err)
}

// InChunks calls work with as many IDs or rows as fit into one statement, until it fails.
func InChunks[T any](items []T, work func([]T) error) error {
	for chunk := range slices.Chunk(items, IDsPerQuery) {
		if err := work(chunk); err != nil {
			return err
		}
	}
	return nil
}

// ClockPlus is a time by the database's clock, on which all replicas agree.
func (db *DB) ClockPlus(d time.Duration) clause.Expr {
	return gorm.Expr(db.Clock()+" + ?", d.Microseconds())
}

// Time reads a column of times, all of which are in microseconds.
func Time(micros int64) time.Time { return time.UnixMicro(micros).UTC() }

// OptionalTime is [Time] for a column that may be NULL.
func OptionalTime(micros *int64) *time.Time {
	if micros == nil {
		return nil
	}
	return new(Time(*micros))
}
