package paging

import (
	"context"
	"fmt"

	"plangraph/providers/internal/wire"
)

// Part is one reply of a list whose way of paging is stated, and whose rows have no known ID.
type Part struct {
	// Digests has a number for each row, which is the same for rows that are the same.
	Digests []uint64
	Bytes   int
	Total   wire.Total
	// IsLast says that there is no way to ask for more.
	IsLast bool
}

// ReadParts reads until the list's total is met, or a part is empty, the last, or brings nothing new.
// The parts are numbered from 0. Several lists may be read in turn, and then share the limits.
func (l *List) ReadParts(ctx context.Context, maxParts int, read func(ctx context.Context, number int) (Part, error)) error {
	var claimed totals
	// A row that comes again in a later part has pushed another out, so it does not count. Twice in one part, it does.
	firstIn, counted := map[uint64]int{}, 0
	for number := range maxParts {
		part, err := read(ctx, number)
		if err == nil {
			err = l.charge(len(part.Digests), part.Bytes)
		}
		if err != nil {
			return err
		}
		claimed.raise(Page{TotalRows: part.Total})
		before := counted
		for _, digest := range part.Digests {
			if first, isSeen := firstIn[digest]; !isSeen || first == number {
				firstIn[digest] = number
				counted++
			}
		}

		switch {
		case part.IsLast, len(part.Digests) == 0, counted > before && counted == claimed.rows:
			l.noteGap(claimed.shortfall(counted, number+1))
			return nil
		case counted == before:
			l.noteGap(fmt.Sprintf("reply %d only repeats earlier rows; check paging and total", number+1))
			return nil
		}
	}
	return fmt.Errorf("the list is over the limit of %d pages", maxParts)
}

func (l *List) noteGap(gap string) {
	if l.gap == "" {
		l.gap = gap
	}
}
