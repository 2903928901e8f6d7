package sheet

import (
	"bytes"
	"encoding/csv"
	"regexp"

	"plangraph/internal/spreadsheet"
)

// formulaStart also looks after semicolons, tabs and line breaks. A spreadsheet that expects semicolons begins a new cell there.
var formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([\s"]*[-=+@＝＋－＠])`)

func writeCSV(rows []exportRow) ([]byte, error) {
	file := bytes.NewBufferString("\uFEFF") // without a byte-order mark, Excel does not read UTF-8
	writer := csv.NewWriter(file)
	writer.UseCRLF = true
	var fields [columnCount]string
	for i, c := range exportOrder {
		fields[i] = c.String()
	}
	if err := writer.Write(fields[:]); err != nil {
		return nil, err
	}
	for _, r := range rows {
		for i, c := range exportOrder {
			// A target begins with a letter, and must come back exactly as it is.
			if fields[i] = r[c]; !c.holdsNumbers() && c != colTarget {
				fields[i] = formulaStart.ReplaceAllString(r[c], "${1}"+spreadsheet.TextMark+"${2}")
			}
		}
		if err := writer.Write(fields[:]); err != nil {
			return nil, err
		}
	}
	writer.Flush()
	if file.Len() > MaxBytes {
		return nil, errExportTooLarge
	}
	return file.Bytes(), writer.Error()
}
