package sheet

import (
	"errors"
	"strconv"

	"github.com/xuri/excelize/v2"

	"plangraph/internal/spreadsheet"
)

const (
	worksheetName = "Prices"
	// twoDecimals is the built-in number format 0.00.
	twoDecimals = 2
)

func writeWorkbook(rows []exportRow) ([]byte, error) {
	book := excelize.NewFile()
	defer book.Close()
	if err := errors.Join(book.SetSheetName(book.GetSheetName(0), worksheetName), book.SetDocProps(&excelize.DocProperties{Creator: "plangraph"})); err != nil {
		return nil, err
	}
	stream, err := book.NewStreamWriter(worksheetName)
	if err != nil {
		return nil, err
	}
	if err := writeHeader(book, stream); err != nil {
		return nil, err
	}
	number := 1
	values := make([]any, columnCount)
	for _, r := range rows {
		for i, c := range exportOrder {
			values[i] = workbookValue(r[c], c)
		}
		number++
		if err := stream.SetRow(spreadsheet.CellName(1, number), values); err != nil {
			return nil, err
		}
	}
	if err := stream.Flush(); err != nil {
		return nil, err
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	// Never write a workbook that an import would refuse.
	if spreadsheet.CheckSize(file.Bytes()) != nil {
		return nil, errExportTooLarge
	}
	return file.Bytes(), nil
}

// workbookValue is a float for a number, since a workbook has no other kind. Amounts have at most 15 digits, which a float keeps exactly.
// Excelize writes a string as text, never as a formula.
func workbookValue(text string, c column) any {
	if text == "" {
		return nil
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil && c.holdsNumbers() {
		return number
	}
	return text
}

// writeHeader keeps the header in view, and colours the columns to edit.
func writeHeader(book *excelize.File, stream *excelize.StreamWriter) error {
	heading := func(colour string) *excelize.Style {
		return &excelize.Style{Font: &excelize.Font{Bold: true}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}}
	}
	grey, greyErr := book.NewStyle(heading("E7E6E6"))
	yellow, yellowErr := book.NewStyle(heading("FFF2CC"))
	money, moneyErr := book.NewStyle(&excelize.Style{NumFmt: twoDecimals})
	err := errors.Join(greyErr, yellowErr, moneyErr)

	headings := make([]any, columnCount)
	for i, c := range exportOrder {
		style, width := grey, max(11, len(c.String())+3)
		switch {
		case c < colPrice:
			style = yellow
		case c == colTarget, c == colName:
			width = 40
		case c == colOperator:
			width = 22
		case c.holdsMoney():
			err = errors.Join(err, stream.SetColStyle(i+1, i+1, money))
		}
		headings[i] = excelize.Cell{StyleID: style, Value: c.String()}
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, float64(width)))
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return errors.Join(err, stream.SetPanes(frozen), stream.SetRow("A1", headings))
}
