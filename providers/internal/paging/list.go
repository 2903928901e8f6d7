// Package paging reads a vendor's list to its end, and tells whether all of it came.
package paging

import (
	"errors"
	"fmt"

	"plangraph/providers/internal/wire"
)

// These bound the memory that one list can take, over all its pages.
const (
	MaxRows  = 250_000
	MaxBytes = 256 << 20
)

// Visitor receives each row, repeated ones too. A row without an ID comes once, with an empty id.
type Visitor func(id string, row wire.Row)

// List is what has been read of one list.
type List struct {
	idField string
	ids     map[string]bool
	// nameless holds the text of the rows without an ID, which is all that tells them apart.
	nameless map[string]bool
	rows     int
	bytes    int
	gap      string
}

// NewList starts a list whose rows have their ID in the named field.
func NewList(idField string) *List {
	return &List{idField: idField, ids: map[string]bool{}, nameless: map[string]bool{}}
}

// Read takes in one part of the list.
func (l *List) Read(rows wire.Rows, visit Visitor) error {
	if rows == nil {
		return errors.New("the list is missing from the reply")
	}
	if err := l.charge(0, len(rows)); err != nil {
		return err
	}
	for row := range rows.All() {
		if err := l.charge(1, 0); err != nil {
			return err
		}
		if id := row.ID(l.idField); id != "" {
			l.ids[id] = true
			visit(id, row)
		} else if !l.nameless[string(row)] {
			l.nameless[string(row)] = true
			visit("", row)
		}
	}
	return nil
}

func (l *List) charge(rows, bytes int) error {
	l.rows, l.bytes = l.rows+rows, l.bytes+bytes
	switch {
	case l.bytes > MaxBytes:
		return fmt.Errorf("the list is over the size limit of %d bytes", MaxBytes)
	case l.rows > MaxRows:
		return fmt.Errorf("the list is over the limit of %d rows", MaxRows)
	default:
		return nil
	}
}

// Incomplete says why rows may be missing, or is empty if none is.
func (l *List) Incomplete() string {
	if l.gap == "" && len(l.nameless) > 0 {
		return "a row has no readable " + l.idField
	}
	return l.gap
}

// IsEmpty reports whether no row came.
func (l *List) IsEmpty() bool { return l.rows == 0 }

func (l *List) distinct() int { return len(l.ids) + len(l.nameless) }
