package sheet

import (
	"slices"
	"strings"

	"plangraph/internal/message"
	"plangraph/internal/spreadsheet"
)

// table is a worksheet or a CSV file, with what its columns mean.
type table struct {
	*spreadsheet.Table
	index int
	// label is the worksheet's name, if the workbook has several that matter.
	label string
	// positions count from 1, and are 0 for a column that the table lacks.
	positions [columnCount]int
	headings  [columnCount]heading
	numbers   spreadsheet.Numbers
	// isPriceList says that the table has prices, and no column of a rule. Each price is then a fixed price.
	isPriceList bool
}

// tablesOf reads the headers of a book, and says what is wrong with its layout.
func tablesOf(book *spreadsheet.Book, said *problems) (tables []*table) {
	for i, source := range book.Tables {
		t := &table{Table: source, index: i}
		if len(book.Tables)+len(book.Skipped) > 1 {
			t.label = source.Worksheet
		}
		t.placeColumns(said)
		t.isPriceList = t.has(colPrice) && !t.hasAny(0, ruleColumnCount)
		t.checkUnknownColumns(said)
		t.checkMerges(said)
		for _, fault := range t.Faults {
			said.refuse(place{table: t, row: fault.Row}, fault.Message)
		}
		var ofNumbers []int
		for c := range columnCount {
			if c.holdsNumbers() && t.has(c) {
				ofNumbers = append(ofNumbers, t.positions[c])
			}
		}
		t.numbers = t.Numbers(ofNumbers...)
		tables = append(tables, t)
	}
	// Beside a sheet of rules, a list of codes and prices may well be a supplier's, kept there to look costs up.
	if slices.ContainsFunc(tables, func(t *table) bool { return t.has(colBase) }) {
		for _, t := range tables {
			if t.isPriceList {
				said.refuse(place{table: t, row: t.HeaderRow}, message.New("sheet.listBesideRules"))
			}
		}
	}
	for _, name := range book.Skipped {
		said.warn(place{}, message.New("sheet.worksheetSkipped").Text("worksheet", quoted(name)))
	}
	return tables
}

// placeColumns lets an export's own names go first, so that a column of codes may stand beside target.
func (t *table) placeColumns(said *problems) {
	for rank := range rankCount {
		for i, text := range t.Headings {
			h, isKnown := readHeading(text)
			if !isKnown || h.rank != rank {
				continue
			}
			c, here := h.column, t.headingAt(i+1)
			switch {
			case !t.has(c):
				t.positions[c], t.headings[c] = i+1, h
				if c < valueColumnCount && !h.fitsItsUnit() {
					said.refuse(here, message.New("sheet.headingUnit").Text("unit", h.unit.String()).Part("meaning", c.meaning()))
				}
			case c > colMark, c == colTarget && t.headings[c].rank < rank:
			case c == colPrice && slices.ContainsFunc(t.Headings, namesRuleColumn):
			default:
				said.refuse(here, message.New("sheet.columnTwice").Text("cell", spreadsheet.CellName(t.positions[c], t.HeaderRow)))
			}
		}
	}
}

func namesRuleColumn(text string) bool {
	h, isKnown := readHeading(text)
	return isKnown && h.column < ruleColumnCount
}

func (t *table) checkUnknownColumns(said *problems) {
	for i, text := range t.Headings {
		if _, isRead := t.columnAt(i + 1); isRead || text == "" {
			continue
		}
		isFilled := func(r spreadsheet.Row) bool { return !r.Cell(i + 1).IsBlank() }
		if c, isMisspelt := misspeltColumn(text); isMisspelt && !t.has(c) && slices.ContainsFunc(t.Rows, isFilled) {
			said.refuse(t.headingAt(i+1), message.New("sheet.columnMisspelt").Text("column", c.String()))
		} else {
			said.warn(t.headingAt(i+1), message.New("sheet.columnUnknown"))
		}
	}
}

// checkMerges refuses cells that are merged down a column that sets something. It may be meant for the first row alone.
func (t *table) checkMerges(said *problems) {
	for _, area := range t.Merges {
		for c := range colMark {
			if t.has(c) && area.Left <= t.positions[c] && t.positions[c] <= area.Right && (c != colPrice || t.isPriceList) {
				said.refuse(t.at(area.Top, c), message.New("sheet.merged").Number("row", area.Bottom))
				break
			}
		}
	}
	t.FillMerges()
}

// checkListsElsewhere finds a price list that is named where it is not read. One audience's prices would go to another.
// listNamed gives the code of the list that a text names, or nothing.
func (t *table) checkListsElsewhere(listNamed func(string) string, said *problems) {
	isOnAnotherList := func(r spreadsheet.Row, named string) bool { return named != "" && named != (row{t, r}).priceList() }
	for position := 1; position <= t.Width(); position++ {
		if _, isRead := t.columnAt(position); isRead {
			continue
		}
		if i := slices.IndexFunc(t.Rows, func(r spreadsheet.Row) bool { return isOnAnotherList(r, listNamed(r.Cell(position).Text)) }); i >= 0 {
			here := t.headingAt(position)
			here.row = t.Rows[i].Number
			said.refuse(here, message.New("sheet.listInUnknownColumn").Text("list", quoted(t.Rows[i].Cell(position).Text)))
		}
	}
	named := listNamed(t.Worksheet)
	isUnlisted := func(r spreadsheet.Row) bool {
		return r.Cell(t.positions[colPriceList]).IsBlank() && isOnAnotherList(r, named)
	}
	if slices.ContainsFunc(t.Rows, isUnlisted) {
		said.refuse(place{table: t, row: t.HeaderRow}, message.New("sheet.listInWorksheetName").Text("list", named))
	}
}

// describeColumns says how each column was understood.
func (t *table) describeColumns(locale string) (columns []Column) {
	for i, text := range t.Headings {
		described := Column{Worksheet: t.label, Column: spreadsheet.ColumnName(i + 1), Heading: text}
		meaning := message.New("sheet.meansUnknown")
		if c, isRead := t.columnAt(i + 1); isRead {
			if c == colPrice && t.isPriceList {
				c = colFixedPrice
			}
			described.ReadAs, meaning = c.String(), c.meaning()
		}
		if described.Meaning = meaning.In(locale); text != "" {
			columns = append(columns, described)
		}
	}
	return columns
}

func (t *table) has(c column) bool { return t.positions[c] != 0 }

func (t *table) hasAny(first, end column) bool { return slices.Max(t.positions[first:end]) > 0 }

func (t *table) columnAt(position int) (column, bool) {
	i := slices.Index(t.positions[:], position)
	return column(i), i >= 0
}

// sourceOf is the column from which a value is read. A price list has its fixed prices under the heading of the price.
func (t *table) sourceOf(c column) column {
	if c == colFixedPrice && t.isPriceList {
		return colPrice
	}
	return c
}

// at points at a cell, and calls its column as the sheet does.
func (t *table) at(row int, c column) place {
	c = t.sourceOf(c)
	at := place{table: t, row: row, position: t.positions[c], column: c.String()}
	if t.has(c) && t.headings[c].rank != ownName {
		at.column = strings.Join(strings.Fields(t.Headings[at.position-1]), " ")
	}
	return at
}

func (t *table) headingAt(position int) place {
	text := ""
	if position <= len(t.Headings) {
		text = t.Headings[position-1]
	}
	return place{table: t, row: t.HeaderRow, position: position, column: quoted(text)}
}
