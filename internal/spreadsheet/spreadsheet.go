// Package spreadsheet reads CSV files and XLSX workbooks as the person who saved them sees them.
// It knows encodings, separators, cells and numbers, and nothing of what the columns mean.
// Where a cell can be read in two ways, it is refused.
package spreadsheet

import (
	"bytes"
	"strings"
	"unicode"

	"plangraph/internal/message"
	"plangraph/internal/search"
)

const (
	// MaxBytes limits a file, and also what a workbook unpacks to.
	MaxBytes = 64 << 20
	// MaxRows limits the rows of all a file's tables together.
	MaxRows = 250_000
	// maxCells keeps a file of tiny cells from taking twenty times its size in memory.
	maxCells = 20 * MaxRows
	// maxColumns is how far to the right cells are read. It keeps a far cell from costing as much as a full row.
	maxColumns = 256
	// maxTitleRows is how many rows with text may stand above a header.
	maxTitleRows = 50
	// rowsPerReport is how many rows pass between two reports of progress.
	rowsPerReport = 2000
)

// Options say how to read a file.
type Options struct {
	// IsHeader is asked of each row, from the top, until it says yes. The rows above are a title, and are skipped.
	IsHeader func(texts []string) bool
	// OnProgress may be nil. An error from it ends the reading.
	OnProgress func(done, total int) error
}

// Book is what a file holds.
type Book struct {
	// Tables has one table for a CSV file, and one for each visible worksheet that has a header.
	Tables []*Table
	// Skipped names the visible worksheets that have rows, but no header.
	Skipped []string
	// LacksLastLineEnd is set for a CSV file that ends within a line, as one that was cut short does.
	LacksLastLineEnd bool
}

// Read tells the format by the content. Its error is a [Problem], [ErrNoHeader], or what OnProgress returned.
func Read(file []byte, options Options) (*Book, error) {
	r := &reading{Options: options}
	switch {
	case len(file) > MaxBytes:
		return nil, ErrTooLarge
	case bytes.HasPrefix(file, []byte("PK\x03\x04")):
		return r.readWorkbook(file)
	case bytes.HasPrefix(file, []byte("\xD0\xCF\x11\xE0")):
		return nil, Problem{Message: message.New("spreadsheet.oldWorkbook")}
	default:
		return r.readCSV(file)
	}
}

// reading counts what one file has given so far, over all its worksheets.
type reading struct {
	Options
	rows, cells int
}

func (r *reading) report(rowsSeen, done, total int) error {
	if r.OnProgress == nil || rowsSeen%rowsPerReport != 0 {
		return nil
	}
	return r.OnProgress(done, total)
}

// Keyword keeps only letters and digits, without case or accents, so that "round_up_to", "Round up to" and "roundUpTo" are one heading.
func Keyword(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, search.Fold(text))
}
