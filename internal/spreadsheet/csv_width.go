package spreadsheet

import (
	"cmp"
	"slices"

	"plangraph/internal/message"
)

// rowWidths finds the rows whose cells have slipped. An unquoted 2,5 puts 2 in one column and 5 in the next, and both might pass.
type rowWidths struct {
	delimiter rune
	// tooWide and doubtful give the number of cells by the number of the row.
	// A doubtful row has only blank cells to spare, but also two cells that could be the halves of one number.
	tooWide, doubtful map[int]int
	// A file whose rows all end with a spare delimiter shows it in those that cannot have slipped.
	hasSpareEnds, hasExactEnds bool
}

func (w *rowWidths) note(number int, cells []Cell, width int) {
	switch {
	case len(cells) <= width:
		w.hasExactEnds = true
	case width < maxColumns && slices.ContainsFunc(cells[width:], func(c Cell) bool { return !c.IsBlank() }):
		w.tooWide[number] = len(cells)
	case w.delimiter == ',' && hasHalvesOfNumber(cells):
		w.doubtful[number] = len(cells)
	default:
		w.hasSpareEnds = true
	}
}

func hasHalvesOfNumber(cells []Cell) bool {
	for i := 1; i < len(cells); i++ {
		if _, isNumber := readSpelling(cells[i-1].Text + "," + cells[i].Text); isNumber && cells[i-1].Text != "" && cells[i].Text != "" {
			return true
		}
	}
	return false
}

func (w *rowWidths) refuseShiftedRows(t *Table) {
	if w.hasSpareEnds && !w.hasExactEnds {
		w.doubtful = nil
	}
	t.Rows = slices.DeleteFunc(t.Rows, func(r Row) bool {
		cells := cmp.Or(w.tooWide[r.Number], w.doubtful[r.Number])
		if cells > 0 {
			why := message.New("spreadsheet.tooWide").Number("cells", cells).Number("headings", len(t.Headings)).Text("delimiter", Quoted(string(w.delimiter)))
			t.Faults = append(t.Faults, Problem{r.Number, why})
		}
		return cells > 0
	})
	slices.SortStableFunc(t.Faults, func(a, b Problem) int { return a.Row - b.Row })
}
