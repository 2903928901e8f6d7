package spreadsheet

import (
	"cmp"
	"slices"

	"plangraph/internal/message"
)

// Table is a header and the rows below it. Positions of columns count from 1, so that 0 can stand for a column that it lacks.
type Table struct {
	// Worksheet is empty for a CSV file.
	Worksheet string
	HeaderRow int
	// Headings holds the heading of position 1 at index 0.
	Headings []string
	// Rows leaves out empty rows, repeats of the header, and the rows of Faults.
	Rows []Row
	// Faults are the rows of a CSV file that could not be split into cells.
	Faults []Problem
	// Merges are the areas that show one value beside several rows, though only the first row holds it. See [Table.FillMerges].
	Merges []Area

	titleRows int
}

// Area is a rectangle of cells, with its edges.
type Area struct{ Left, Top, Right, Bottom int }

// Row keeps only the cells that are not blank.
type Row struct {
	// Number counts from 1, as a spreadsheet does.
	Number int
	cells  []placedCell
}

type placedCell struct {
	position int
	Cell
}

// Cell is blank at position 0.
func (r Row) Cell(position int) Cell {
	if i, isFound := r.find(position); isFound {
		return r.cells[i].Cell
	}
	return Cell{}
}

// Filled counts the cells that are not blank.
func (r Row) Filled() int { return len(r.cells) }

func (r Row) find(position int) (int, bool) {
	return slices.BinarySearchFunc(r.cells, position, func(c placedCell, position int) int { return c.position - position })
}

// Width is the position of the last column that has a heading or a cell.
func (t *Table) Width() int {
	width := len(t.Headings)
	for _, r := range t.Rows {
		if len(r.cells) > 0 {
			width = max(width, r.cells[len(r.cells)-1].position)
		}
	}
	return width
}

// FillMerges gives each row of a merged area the value that is shown beside it, in the area's first column.
func (t *Table) FillMerges() {
	slices.SortFunc(t.Merges, func(a, b Area) int { return cmp.Compare(a.Top, b.Top) })
	// Areas overlap only in a damaged file, where filling each of them could take hours.
	filledTo := map[int]int{}
	for _, area := range t.Merges {
		first, isFound := slices.BinarySearchFunc(t.Rows, area.Top, func(r Row, number int) int { return r.Number - number })
		if !isFound || area.Top <= filledTo[area.Left] || area.Left > len(t.Headings) {
			continue
		}
		filledTo[area.Left] = area.Bottom
		shown := t.Rows[first].Cell(area.Left)
		for i := first + 1; i < len(t.Rows) && t.Rows[i].Number <= area.Bottom; i++ {
			t.Rows[i].set(area.Left, shown)
		}
	}
}

func (r *Row) set(position int, value Cell) {
	i, isFound := r.find(position)
	if isFound {
		r.cells = slices.Delete(r.cells, i, i+1)
	}
	if !value.IsBlank() {
		r.cells = slices.Insert(r.cells, i, placedCell{position, value})
	}
}

// add takes the rows of a table in order.
func (r *reading) add(t *Table, number int, cells []Cell) error {
	cells = cells[:min(len(cells), maxColumns)]
	filled := 0
	for _, c := range cells {
		if !c.IsBlank() {
			filled++
		}
	}
	switch {
	case filled == 0:
		return nil
	case t.HeaderRow == 0:
		return r.lookForHeader(t, number, cells)
	case t.repeatsHeader(cells):
		return nil
	}
	r.rows++
	r.cells += filled
	if r.rows > MaxRows || r.cells > maxCells {
		return Problem{Message: message.New("spreadsheet.tooManyRows")}
	}
	row := Row{Number: number, cells: make([]placedCell, 0, filled)}
	for i, c := range cells {
		if !c.IsBlank() {
			row.cells = append(row.cells, placedCell{i + 1, c})
		}
	}
	t.Rows = append(t.Rows, row)
	return nil
}

func (r *reading) lookForHeader(t *Table, number int, cells []Cell) error {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = c.Text
	}
	if r.IsHeader(texts) {
		t.HeaderRow, t.Headings = number, texts
	} else if t.titleRows++; t.titleRows > maxTitleRows {
		return ErrNoHeader
	}
	return nil
}

// repeatsHeader is for lists that were pasted together, or that begin each section with the header.
func (t *Table) repeatsHeader(cells []Cell) bool {
	for i := range max(len(cells), len(t.Headings)) {
		var text, heading string
		if i < len(cells) {
			text = cells[i].Text
		}
		if i < len(t.Headings) {
			heading = t.Headings[i]
		}
		if text != heading {
			return false
		}
	}
	return true
}
