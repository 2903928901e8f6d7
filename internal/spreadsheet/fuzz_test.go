package spreadsheet

import (
	"errors"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// checkReading wants every refusal to be the file's fault, and every amount to mean the same when it is written plainly and read again.
func checkReading(t *testing.T, file []byte) {
	book, err := Read(file, withCodes)
	if err != nil {
		if _, isProblem := errors.AsType[Problem](err); !isProblem && !errors.Is(err, ErrNoHeader) {
			t.Fatalf("%v is no fault of the file", err)
		}
		return
	}
	for _, table := range book.Tables {
		table.FillMerges()
		price := positionOf(table, "price")
		numbers := table.Numbers(price)
		for _, r := range table.Rows {
			amount, err := numbers.Amount(r.Cell(price), "DZD")
			if again, errAgain := (Numbers{usesPoint: true}).Amount(TextCell(amount.String()), "TND"); err == nil && errAgain == nil && again.Cmp(amount) != 0 {
				t.Fatalf("%q was read as %s, and that as %s", r.Cell(price).Text, amount, again)
			}
		}
	}
}

func FuzzReadFile(f *testing.F) {
	for _, file := range savedForms() {
		f.Add([]byte(file))
	}
	f.Add([]byte("code;price\na;1.950\nb;2.5\nc;1950 dinars;\nd;Rs. 105/-\ne;—\nf;(١٬٠٠٠٫٥)"))
	f.Add(uncalculatedWorkbook())
	f.Add(workbookInUTF16(unicode.LittleEndian, unicode.UseBOM))
	f.Fuzz(checkReading)
}

// FuzzReadWorksheet gets past the archive's checksums, which stop nearly every change that FuzzReadFile makes to a workbook.
func FuzzReadWorksheet(f *testing.F) {
	for _, c := range storedPrices {
		f.Add(c.cell, c.format)
	}
	f.Add(`<c r="B2"><v>5</v></c></row><row r="4"><c t="s"><v>2</v></c></row><mergeCell ref="B2:B4"/><row>`, "")
	f.Fuzz(func(t *testing.T, cells, format string) { checkReading(t, withPrice(cells, format).packed()) })
}
