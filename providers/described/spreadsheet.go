package described

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"plangraph/internal/spreadsheet"
	"plangraph/models"
	"plangraph/providers/internal/upstream"
)

var errCutShort = errors.New("the file ends in the middle of a row, as if it were half copied")

func (f *fetch) readSpreadsheet(ctx context.Context, l list) error {
	var content []byte
	err := f.read(ctx, l, func(_ int, _ http.Header, body []byte) (*upstream.Fault, error) {
		content = body
		return nil, nil
	})
	if err != nil {
		return err
	}
	header := f.file.newHeaderSearch()
	book, err := spreadsheet.Read(content, spreadsheet.Options{IsHeader: header.isHeader, OnProgress: func(int, int) error { return context.Cause(ctx) }})
	if errors.Is(err, spreadsheet.ErrNoHeader) {
		if header.nearest != nil {
			f.log.Note("The row nearest to a header has: %s", f.api.WithoutSecrets(strings.Join(header.nearest, " | "), f.token))
		}
		return header.notFound()
	}
	if err != nil {
		return err
	}
	for _, name := range book.Skipped {
		f.log.Note("The worksheet %s has no such header, and is skipped", spreadsheet.Quoted(name))
	}
	rowsBefore := f.rowsRead
	for _, table := range book.Tables {
		if err := f.readTable(ctx, table, l.values(), book.LacksLastLineEnd); err != nil {
			return err
		}
	}
	if f.rowsRead == rowsBefore {
		return errors.New("the spreadsheet has no rows below its header")
	}
	return nil
}

// headerSearch looks for the row that has the file's columns.
type headerSearch struct {
	// needed is empty if the first row of several cells is the header.
	needed []string
	// nearest is the row that had most of them, and missing what it lacked.
	nearest, missing []string
}

func (f *File) newHeaderSearch() *headerSearch {
	h := &headerSearch{}
	for _, key := range sortedKeys(f.columns) {
		h.needed = append(h.needed, f.columns[key])
	}
	if f.columns == nil && f.plans == nil {
		h.needed = []string{"code"}
	}
	h.missing = h.needed
	return h
}

func (h *headerSearch) isHeader(texts []string) bool {
	filled := slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" })
	// Without headings to look for, a row that was split at a decimal comma must not pass for the header.
	if len(filled) < 2 || h.needed == nil && strings.ContainsAny(strings.Join(filled, ""), ";\t|") {
		return false
	}
	missing := slices.DeleteFunc(slices.Clone(h.needed), func(heading string) bool {
		return slices.ContainsFunc(filled, func(text string) bool { return spreadsheet.Keyword(text) == spreadsheet.Keyword(heading) })
	})
	if h.nearest == nil || len(missing) < len(h.missing) {
		h.nearest, h.missing = filled, missing
	}
	return len(missing) == 0
}

func (h *headerSearch) notFound() error {
	if len(h.missing) == 0 {
		return errors.New("the spreadsheet has no header")
	}
	return fmt.Errorf("no row of the spreadsheet has all the columns; the nearest lacks %q", h.missing)
}

// sheetRow is the row that is being read, as a source of numbers.
type sheetRow struct {
	spreadsheet.Row
	// positions gives the column of each key of the row's object. Those are a plan's keys, unless isRaw.
	positions map[string]int
	isRaw     bool
	numbers   spreadsheet.Numbers
}

func (f *fetch) readTable(ctx context.Context, table *spreadsheet.Table, variables []any, mayBeCut bool) error {
	row, err := f.columnsOf(table)
	if err != nil {
		return err
	}
	// A section's title is often merged across its row, so titles are known before merges are filled.
	titles := map[int]bool{}
	for _, r := range table.Rows {
		titles[r.Number] = r.Filled() < 2
	}
	table.FillMerges()
	var numeric []int
	for key, position := range row.positions {
		if row.isRaw || slices.Contains(numberKeys, key) {
			numeric = append(numeric, position)
		}
	}
	row.numbers = table.Numbers(numeric...)

	f.worksheet, f.isLastRejected = table.Worksheet, false
	for _, r := range table.Rows {
		if titles[r.Number] {
			continue
		}
		row.Row, f.rowNumber = r, r.Number
		if err := f.addRow(ctx, row.object(), variables, row); err != nil {
			return err
		}
	}
	if mayBeCut && (f.isLastRejected || endsShort(table)) {
		return errCutShort
	}
	if mayBeCut && f.lastCode != "" {
		f.cutAt = models.PlanID(f.Code(), "", f.lastCode)
	}
	for _, fault := range table.Faults {
		f.rowNumber, f.rowsRead = fault.Row, f.rowsRead+1
		f.rejectWithoutCode(fault.Message)
	}
	return nil
}

// endsShort reports whether the last row is broken, or lacks a last cell that the row before it has.
func endsShort(table *spreadsheet.Table) bool {
	if len(table.Rows) == 0 {
		return true
	}
	last := table.Rows[len(table.Rows)-1]
	if len(table.Faults) > 0 && table.Faults[len(table.Faults)-1].Row > last.Number {
		return true
	}
	width := func(r spreadsheet.Row) int {
		position := len(table.Headings)
		for position > 0 && r.Cell(position).Text == "" {
			position--
		}
		return position
	}
	others := slices.DeleteFunc(slices.Clone(table.Rows[:len(table.Rows)-1]), func(r spreadsheet.Row) bool { return r.Filled() < 2 })
	return len(others) > 0 && !slices.ContainsFunc(others, func(r spreadsheet.Row) bool { return width(r) <= width(last) })
}

// columnsOf finds the columns that the file names, or else those named as a plan's keys. With plans alone, it takes all.
func (f *fetch) columnsOf(table *spreadsheet.Table) (*sheetRow, error) {
	row := &sheetRow{positions: map[string]int{}, isRaw: f.file.columns == nil && f.file.plans != nil}
	for i, heading := range table.Headings {
		var keys []string
		for _, key := range planKeys {
			wanted, isNamed := f.file.columns[key]
			if f.file.columns == nil {
				wanted, isNamed = key, true
			}
			if isNamed && heading != "" && spreadsheet.Keyword(heading) == spreadsheet.Keyword(wanted) {
				keys = append(keys, key)
			}
		}
		if row.isRaw && heading != "" {
			keys = []string{heading}
		}
		if keys == nil && heading != "" {
			f.log.Note("The column %s is not read", spreadsheet.Quoted(heading))
		}
		for _, key := range keys {
			other := row.positions[key]
			// "Prix" and "Prix (%)" are one keyword, so the exact spelling wins.
			switch wanted := f.file.columns[key]; {
			case other == 0, heading == wanted && table.Headings[other-1] != wanted:
				row.positions[key] = i + 1
			case heading == wanted || table.Headings[other-1] != wanted:
				return nil, fmt.Errorf("the column %s is there twice, as %s and %s", spreadsheet.Quoted(heading), spreadsheet.ColumnName(other), spreadsheet.ColumnName(i+1))
			}
		}
	}
	return row, nil
}

// object has each cell as text, and null for a blank one.
func (r *sheetRow) object() map[string]any {
	object := make(map[string]any, len(r.positions))
	for key, position := range r.positions {
		if object[key] = nil; !r.Cell(position).IsBlank() {
			object[key] = r.Cell(position).Text
		}
	}
	return object
}

// cellOf finds the cell that a value came from, because its format says how to read it.
func (r *sheetRow) cellOf(key, text string) spreadsheet.Cell {
	if own := r.Cell(r.positions[key]); own.Text == text {
		return own
	}
	for _, name := range sortedKeys(r.positions) {
		if cell := r.Cell(r.positions[name]); cell.Text == text {
			return cell
		}
	}
	return spreadsheet.TextCell(text)
}

func (r *sheetRow) number(key, text, currency string) (models.Decimal, error) {
	return readCell(r.numbers, r.cellOf(key, text), key, currency)
}

func (r *sheetRow) checkText(key, text string) error {
	cell := r.cellOf(key, text)
	if cell.IsDate() && strings.HasPrefix(key, "available") {
		return nil
	}
	return cell.Unreadable()
}
