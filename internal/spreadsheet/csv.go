package spreadsheet

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"plangraph/internal/message"
)

const (
	delimiters = ",;\t|"
	// maxLineBytes keeps a line of nothing but delimiters from taking gigabytes as cells.
	maxLineBytes = 1 << 20
	// TextMark makes a spreadsheet take the cell of a CSV file that it begins for text.
	TextMark = "'"
)

func (r *reading) readCSV(file []byte) (*Book, error) {
	text, err := decodeText(file)
	if err != nil {
		return nil, err
	}
	lines := 0
	for line := range strings.Lines(text) {
		if lines++; len(line) > maxLineBytes {
			return nil, Problem{Message: message.New("spreadsheet.longLine").Number("line", lines)}
		}
	}
	for _, delimiter := range delimiters {
		t, err := r.readDelimited(text, delimiter)
		if err == nil {
			return &Book{Tables: []*Table{t}, LacksLastLineEnd: !strings.HasSuffix(text, "\n")}, nil
		}
		if !errors.Is(err, ErrNoHeader) {
			return nil, err
		}
	}
	return nil, ErrNoHeader
}

func (r *reading) readDelimited(text string, delimiter rune) (*Table, error) {
	if delimiter != ';' && (strings.Contains(text, ";\n") || strings.HasSuffix(text, ";")) {
		text = withoutEndingSemicolons(text)
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = delimiter, -1, true
	reader.TrimLeadingSpace = delimiter != '\t'
	t := new(Table)
	widths := rowWidths{delimiter: delimiter, tooWide: map[int]int{}, doubtful: map[int]int{}}
	var cells []Cell
	// A cell can hold line breaks, which a spreadsheet does not count as rows.
	breaksInCells := 0
	for records := 1; len(t.Faults) <= MaxRows; records++ {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		// Lenient quoting would let one stray quote swallow the rows after it in silence.
		if broken, isBroken := errors.AsType[*csv.ParseError](err); isBroken {
			if t.HeaderRow != 0 {
				t.Faults = append(t.Faults, Problem{broken.StartLine - breaksInCells, message.New("spreadsheet.strayQuote")})
			}
			continue
		}
		line, _ := reader.FieldPos(0)
		number := line - breaksInCells
		cells = cells[:0]
		for _, field := range fields {
			breaksInCells += strings.Count(field, "\n")
			cells = append(cells, csvCell(field))
		}
		rowsBefore := len(t.Rows)
		if err := r.add(t, number, cells); err != nil {
			return nil, err
		}
		if len(t.Rows) > rowsBefore {
			widths.note(number, cells, len(t.Headings))
		}
		if err := r.report(records, int(reader.InputOffset()), len(text)); err != nil {
			return nil, err
		}
	}
	if t.HeaderRow == 0 {
		return nil, ErrNoHeader
	}
	widths.refuseShiftedRows(t)
	return t, nil
}

// withoutEndingSemicolons drops what a spreadsheet that expects semicolons adds to the lines of another kind of file.
func withoutEndingSemicolons(text string) string {
	var trimmed strings.Builder
	trimmed.Grow(len(text) + 1)
	for line := range strings.Lines(text) {
		trimmed.WriteString(strings.TrimRight(line, ";\n"))
		trimmed.WriteByte('\n')
	}
	return trimmed.String()
}

// csvCell also takes off the two guards with which programs keep a text from becoming a number: '007 and ="007".
func csvCell(field string) Cell {
	if inner, isGuarded := strings.CutPrefix(field, `="`); isGuarded && strings.Index(inner, `"`) == len(inner)-1 {
		return TextCell(strings.TrimSuffix(inner, `"`))
	}
	return TextCell(strings.TrimPrefix(field, TextMark))
}
