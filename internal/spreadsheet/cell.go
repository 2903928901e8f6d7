package spreadsheet

import (
	"strings"
	"unicode"

	"plangraph/internal/message"
)

type cellKind uint8

const (
	// textCell is as a person wrote it. Every cell of a CSV file is one.
	textCell cellKind = iota
	// numberCell is a workbook's number, written with a point and without groups of digits.
	numberCell
	dateCell
	// uncalculatedCell is a formula whose result the workbook does not hold.
	uncalculatedCell
	// errorCell is a result such as #N/A.
	errorCell
)

// Cell is one cell of a row. The zero value is blank.
type Cell struct {
	// Text has no space around it. For a workbook's number it is plain, like -1000.5, and 2.5 for 0.025 shown as a percentage.
	// For a date it is as in 2031-03-01, with T09:30:00 added unless that is midnight.
	Text string
	// format is set for a numberCell.
	format     *numberFormat
	kind       cellKind
	isComputed bool
}

// TextCell drops what a person cannot see: space around the text, and marks of direction and byte order.
func TextCell(text string) Cell {
	// No value is nearly this long, and a workbook can refer to one huge text from every cell.
	const longest = 4000
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return Cell{Text: strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })}
}

// IsBlank also holds for a dash, with which people mark a cell as unused.
func (c Cell) IsBlank() bool {
	return c.kind == textCell && strings.TrimFunc(c.Text, func(r rune) bool { return unicode.Is(unicode.Dash, r) || r == 'ـ' }) == ""
}

// IsDate reports whether a workbook shows the cell as a date or a time.
func (c Cell) IsDate() bool { return c.kind == dateCell }

// Unreadable says why Text is not the text or the number that a person meant, or is nil. A column of dates asks [Cell.IsDate] first.
func (c Cell) Unreadable() error {
	switch {
	case c.kind == dateCell:
		return message.New("spreadsheet.date")
	case c.kind == uncalculatedCell:
		return message.New("spreadsheet.uncalculated")
	case c.kind == errorCell:
		return message.New("spreadsheet.formulaError").Text("text", Quoted(c.Text))
	case c.kind == numberCell && c.format.isDisguise:
		return message.New("spreadsheet.disguised").Text("text", c.Text)
	default:
		return nil
	}
}
