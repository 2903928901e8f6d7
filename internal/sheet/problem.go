package sheet

import (
	"cmp"
	"slices"

	"plangraph/internal/message"
	"plangraph/internal/spreadsheet"
)

// Problem is a fault or a warning. One of the whole file has no row, and one of a whole row has no column or cell.
type Problem struct {
	// Worksheet is set if the workbook has several that matter.
	Worksheet string `json:"worksheet,omitempty"`
	// Row counts from 1, as a spreadsheet does.
	Row    int    `json:"row"`
	Column string `json:"column"`
	// Cell is a spreadsheet's name for it, such as J9. It is empty if the sheet lacks the column.
	Cell string `json:"cell"`
	// Place puts the fields above into words, for a request that names a locale.
	Place   string `json:"place,omitempty"`
	Message string `json:"message"`

	tableIndex, position int
}

// String is the problem with its place, for a command to print.
func (p Problem) String() string {
	if p.Row == 0 {
		return p.Message
	}
	return p.place().String() + ": " + p.Message
}

func (p Problem) place() message.Message {
	var place message.Message
	switch {
	case p.Row == 0:
		return place
	case p.Column == "":
		place = message.New("sheet.row").Number("row", p.Row)
	case p.Cell == "":
		place = message.New("sheet.rowColumn").Number("row", p.Row).Text("column", p.Column)
	default:
		place = message.New("sheet.rowColumnCell").Number("row", p.Row).Text("column", p.Column).Text("cell", p.Cell)
	}
	if p.Worksheet != "" {
		place = message.New("sheet.inWorksheet").Text("worksheet", quoted(p.Worksheet)).Part("place", place)
	}
	return place
}

// place is a cell of a table, or a whole row, or the whole file if it is zero.
type place struct {
	table *table
	row   int
	// position is 0 for a column that the table lacks, and column is empty for a whole row.
	position int
	column   string
}

// cellName is as a formula would write it, with the worksheet if there are several.
func (p place) cellName() string {
	name := spreadsheet.CellName(p.position, p.row)
	if p.table.label != "" {
		name = p.table.label + "!" + name
	}
	return name
}

// problems gathers what is said of a sheet, in its reader's language.
type problems struct {
	locale           string
	faults, warnings []Problem
}

func (p *problems) refuse(at place, why message.Message) {
	p.faults = append(p.faults, p.problem(at, why.In(p.locale)))
}

func (p *problems) warn(at place, what message.Message) {
	p.warnings = append(p.warnings, p.problem(at, what.In(p.locale)))
}

// warnOfAll gives one warning for many cells, since an old export can differ in every row.
func (p *problems) warnOfAll(cells []place, say func(where message.Message) message.Message) {
	const mostListed = 10
	if len(cells) == 0 {
		return
	}
	var names []string
	for _, other := range cells[1:min(len(cells), 1+mostListed)] {
		names = append(names, other.cellName())
	}
	where := message.New("sheet.here")
	if more := len(cells) - 1 - len(names); more > 0 {
		where = message.New("sheet.hereAndMany").List("cells", names).Number("more", more)
	} else if len(names) > 0 {
		where = message.New("sheet.hereAndOthers").List("cells", names)
	}
	p.warn(cells[0], say(where))
}

func (p *problems) problem(at place, text string) Problem {
	problem := Problem{Row: at.row, Column: at.column, Cell: spreadsheet.CellName(at.position, at.row), Message: text, position: at.position}
	if at.table != nil {
		problem.Worksheet, problem.tableIndex = at.table.label, at.table.index
	}
	if p.locale != "" {
		problem.Place = problem.place().In(p.locale)
	}
	return problem
}

func (p *problems) sortedFaults() []Problem {
	slices.SortStableFunc(p.faults, func(a, b Problem) int { return cmp.Or(a.tableIndex-b.tableIndex, a.Row-b.Row, a.position-b.position) })
	return slices.Compact(p.faults) // a row's rule and its commission can both be refused for its target
}
