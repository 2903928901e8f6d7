package store

import (
	"database/sql/driver"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

// conditions is a WHERE clause. Its text is always the program's own; values travel as arguments.
type conditions struct {
	terms []string
	args  []any
}

// never matches no row.
const never = "1 = 0"

func (c *conditions) add(term string, args ...any) {
	c.terms = append(c.terms, term)
	c.args = append(c.args, args...)
}

// with returns a copy that has one more term.
func (c conditions) with(term string, args ...any) conditions {
	c.terms, c.args = slices.Clip(c.terms), slices.Clip(c.args)
	c.add(term, args...)
	return c
}

// and returns a copy that also requires the other conditions.
func (c conditions) and(other conditions) conditions { return c.with(other.String(), other.args...) }

func (c conditions) String() string {
	if len(c.terms) == 0 {
		return "1 = 1"
	}
	return strings.Join(c.terms, " AND ")
}

// valueCount counts the items of lists, as the database will.
func (c conditions) valueCount() (count int) {
	for _, arg := range c.args {
		if list := reflect.ValueOf(arg); list.Kind() == reflect.Slice {
			count += list.Len()
		} else {
			count++
		}
	}
	return max(1, count)
}

// addIn adds nothing for an empty list.
func addIn[T ~string](c *conditions, column string, values []T) {
	if len(values) > 0 {
		c.add(column+" IN ?", values)
	}
}

// hasPrefix is a range, which needs no escaping and uses an index in both databases.
func hasPrefix(column, prefix string) conditions {
	return conditions{}.with(column+" >= ? AND "+column+" < ?", prefix, prefix+string(utf8.MaxRune))
}

// blob is a comparable value that reaches the database as bytes.
type blob string

// Value implements [driver.Valuer].
func (b blob) Value() (driver.Value, error) { return append([]byte{}, b...), nil }

// Scan implements [database/sql.Scanner].
func (b *blob) Scan(src any) error {
	bytes, ok := src.([]byte)
	if !ok {
		return fmt.Errorf("expected bytes, got %T", src)
	}
	*b = blob(bytes)
	return nil
}

func fromMicros(micros int64) time.Time { return time.UnixMicro(micros).UTC() }

func optionalTime(micros *int64) *time.Time {
	if micros == nil {
		return nil
	}
	return new(fromMicros(*micros))
}

func microsOr(t *time.Time, fallback int64) int64 {
	if t == nil {
		return fallback
	}
	return t.UnixMicro()
}

func mapSlice[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
