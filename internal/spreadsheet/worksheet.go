package spreadsheet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// worksheetReader turns a worksheet's XML into rows, one token at a time.
type worksheetReader struct {
	book  *workbook
	table *Table

	rowNumber int
	cells     []Cell
	current   storedCell
	// value and inline are apart, since some programs write both for one cell. into is the one being read, if any.
	value, inline strings.Builder
	into          *strings.Builder
	// A phonetic hint holds text in the same element as the cell does.
	isInHint bool
}

func (r *reading) readWorksheet(book *workbook, part string, t *Table) error {
	// stop is an error that says nothing of the XML.
	var stop error
	err := book.read(part, func(decoder *xml.Decoder) error {
		w := &worksheetReader{book: book, table: t}
		for rows := 1; stop == nil; rows++ {
			if err := w.nextRow(decoder); err != nil {
				return err
			}
			if stop = r.add(t, w.rowNumber, w.cells); stop == nil {
				stop = r.report(rows, int(decoder.InputOffset()), int(book.archive[part].UncompressedSize64))
			}
		}
		return nil
	})
	if err != nil && !errors.Is(err, io.EOF) {
		return damaged(err)
	}
	return stop
}

// nextRow reads to the end of a row, or returns [io.EOF].
func (w *worksheetReader) nextRow(decoder *xml.Decoder) error {
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = w.start(token)
		case xml.CharData:
			if w.into != nil {
				w.into.Write(token)
			}
		case xml.EndElement:
			if token.Name.Local == "row" {
				return nil
			}
			err = w.end(token.Name.Local)
		}
		if err != nil {
			return err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// start counts rows and cells itself where they do not say where they are.
func (w *worksheetReader) start(element xml.StartElement) (err error) {
	switch element.Name.Local {
	case "row":
		w.cells, w.current = w.cells[:0], storedCell{}
		w.rowNumber++
		if number := attribute(element, "r"); number != "" {
			w.rowNumber, err = strconv.Atoi(number)
		}
		if err == nil && w.rowNumber < 1 {
			err = fmt.Errorf("a row has the number %d", w.rowNumber)
		}
	case "c":
		w.value.Reset()
		w.inline.Reset()
		w.current = storedCell{position: w.current.position + 1, valueType: attribute(element, "t")}
		w.current.style, _ = strconv.Atoi(attribute(element, "s"))
		if name := attribute(element, "r"); name != "" {
			w.current.position, err = excelize.ColumnNameToNumber(strings.TrimRight(name, "0123456789"))
		}
	case "v":
		if w.current.hasValue {
			return fmt.Errorf("the cell %s has two values", CellName(w.current.position, w.rowNumber))
		}
		w.into, w.current.hasValue = &w.value, true
	case "t":
		if !w.isInHint {
			w.into = &w.inline
		}
	case "rPh":
		w.isInHint = true
	case "f":
		w.current.hasFormula = true
	case "mergeCell":
		w.noteMerge(attribute(element, "ref"))
	}
	return err
}

func (w *worksheetReader) end(element string) (err error) {
	switch element {
	case "v", "t":
		w.into = nil
	case "rPh":
		w.isInHint = false
	case "c":
		if position := w.current.position; position >= 1 && position <= maxColumns {
			for len(w.cells) < position {
				w.cells = append(w.cells, Cell{})
			}
			w.current.value, w.current.inline = w.value.String(), w.inline.String()
			w.cells[position-1], err = w.book.interpret(w.current)
		}
	}
	return err
}

func (w *worksheetReader) noteMerge(area string) {
	first, last, _ := strings.Cut(area, ":")
	left, top, _ := excelize.CellNameToCoordinates(first)
	right, bottom, _ := excelize.CellNameToCoordinates(last)
	if t := w.table; top > t.HeaderRow && bottom > top {
		t.Merges = append(t.Merges, Area{left, top, right, bottom})
	}
}
