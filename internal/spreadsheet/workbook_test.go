package spreadsheet

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

// storedPrices are cells as programs store them, each with its format, and what is to be read from it.
var storedPrices = []struct{ cell, format, want string }{
	{`<c t="inlineStr"><is><t>1950</t></is><v>1950</v></c>`, "", "1950"},
	{`<c t="inlineStr"><v>0</v><is><r><t>19</t></r><r><t>50</t></r><rPh><t>7</t></rPh></is></c>`, "", "1950"},
	{`<c t="inlineStr"><v>1950</v></c>`, "", "1950"},
	{`<c><v>1950</v><is><t>1950</t></is></c>`, "", "1950"},
	{`<c t="s"><v> 2 </v></c>`, "", "1950"},
	{`<c t="str"><f>A1</f><v>1950_x000D_</v></c>`, "", "1950"},
	{`<c t="str"><f>A1</f><v></v></c>`, "", "blank"},
	{`<c t="str"><v>_x005F_x0031__xD83D__xDE00_</v></c>`, "", `"_x0031_😀" is not a number`},
	{`<c><v>19</v><v>50</v></c>`, "", "the cell B2 has two values"},
	{`<c t="b"><v>1</v></c>`, "", `"TRUE" is not a number`},
	{`<c t="e"><f>A1</f><v>#N/A</v></c>`, "", `shows the error "#N/A"`},
	{`<c t="d"><v>2031-05-02</v></c>`, "", "into a date"},
	{`<c><f>1+1</f></c>`, "", "without its result"},
	{`<c><f t="shared" si="0"/><v/></c>`, "", "without its result"},
	{`<c><v>0.30000000000000004</v></c>`, "", "0.3"},
	{`<c><v>1.125</v></c>`, "", "1.125"},
	{`<c t="str"><v>1.000</v></c>`, "", "can mean 1 or 1000"},
	{`<c s="1"><f>A1</f><v>1949.9651</v></c>`, "0.00", "1949.97"},
	{`<c s="1"><v>1949.965</v></c>`, `#,##0.00\ "DA"`, "1949.97"},
	{`<c s="1"><f>A1</f><v>1949.5</v></c>`, "#,##0", "1950"},
	{`<c s="1"><v>1949.5</v></c>`, "#,##0", "holds 1949.5, but shows 1950"},
	{`<c s="1"><v>1950</v></c>`, `#,##0.00\ [$DZD-1401];\-#,##0.00" dinars"`, "1950"},
	{`<c s="1"><v>1950</v></c>`, `_-* #,##0.00\ "د.ج."_-;\-* #,##0.00_-;_-* "-"??_-;_-@_-`, "1950"},
	{`<c s="1"><v>0</v></c>`, `_-* #,##0.00_-;\-* #,##0.00_-;_-* "-"_-;_-@_-`, "blank"},
	{`<c s="1"><v>0</v></c>`, `_-* #,##0.00_-;\-* #,##0.00_-;_-* "-"??_-;_-@_-`, "blank"},
	{`<c s="1"><v>1950</v></c>`, "@", "1950"},
	{`<c s="1"><v>1950.5</v></c>`, `General\ "DA"`, "1950.5"},
	{`<c s="1"><v>1950.5</v></c>`, "0.00E+00", "1950.5"},
	{`<c s="1"><v>1950</v></c>`, `[$₹-4009]\ #,##0.00`, "is in ₹"},
	{`<c s="1"><v>1950</v></c>`, `"Rs."\ 0"/-"`, "is in rs"},
	{`<c s="1"><v>1950</v></c>`, `[>=100000]##\,##\,##0;[<0]0;₹##,##0`, "is in ₹"},
	{`<c s="1"><v>1950</v></c>`, `#,##0\ €`, "is in €"},
	{`<c s="1"><v>0.05</v></c>`, "0%", "is a percentage"},
	{`<c s="1"><v>5</v></c>`, `0"%"`, "is a percentage"},
	{`<c s="1"><v>1950000</v></c>`, "#,##0,", "shows something else"},
	{`<c s="1"><v>195</v></c>`, `0"0"`, "shows something else"},
	{`<c s="1"><v>1950</v></c>`, ";;;", "shows something else"},
	{`<c s="1"><v>45779</v></c>`, "dd.mmm", "into a date"},
	{`<c s="1"><v>1.5</v></c>`, "[h]", "into a date"},
}

func TestStoredCellsReadAsTheyAreShown(t *testing.T) {
	for _, c := range storedPrices {
		got := strings.Join(amounts(withPrice(c.cell, c.format).packed()), "\n")
		if isFault := strings.Contains(c.want, " "); got != "BIG "+c.want && (!isFault || !strings.Contains(got, c.want)) {
			t.Errorf("%s as %s: got %s, want %s", c.cell, c.format, got, c.want)
		}
	}
}

func uncalculatedWorkbook() []byte {
	return withPrice(`<c><f>2000*0.975</f><v>0</v></c>`, "").replace("xl/workbook.xml", "</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`).packed()
}

func TestAResultThatWasNeverCalculatedIsRefused(t *testing.T) {
	expect(t, "rows", amounts(uncalculatedWorkbook()), []string{"BIG this formula was saved without its result; open the workbook in a spreadsheet, and save it again"})
}

func workbookInUTF16(order unicode.Endianness, mark unicode.BOMPolicy) []byte {
	book := withPrice(`<c t="str"><v>١٩٥٠</v></c>`, "")
	for name, content := range book {
		book[name] = must(unicode.UTF16(order, mark).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + content))
	}
	return book.packed()
}

func TestPartsMayBeInUTF16(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			expect(t, "rows", amounts(workbookInUTF16(order, mark)), []string{"BIG 1950"})
		}
	}
}

func priceCell(cell, format string) Cell {
	return must(Read(withPrice(cell, format).packed(), withCodes)).Tables[0].Rows[0].Cell(2)
}

func TestOtherCellsThanAmounts(t *testing.T) {
	stored := func(value, format string) Cell { return priceCell(`<c s="1"><v>`+value+`</v></c>`, format) }
	for _, c := range []struct {
		read                reader
		value, format, want string
	}{
		{Numbers{}.Percent, "2.5000000000000001E-2", "0%", "2.5"},
		{Numbers{}.Percent, "-0.07", `[Red]0.0\ %`, "-7"},
		{Numbers{}.Percent, "0.0333333333333", "0.00%", "3.33"},
		{Numbers{}.Percent, "2.5", `0.0"%"`, "2.5"},
		{Numbers{}.Share, "0.96", "0%", "0.96"},
		{Numbers{}.Share, "96", `0\%`, "0.96"},
	} {
		expect(t, c.value+" as "+c.format, must(c.read(stored(c.value, c.format))).String(), c.want)
	}
	expect(t, "a code", stored("123", "00000").Text, "00123")
	expect(t, "a day", stored("45779", "dd/mm/yyyy").Text, "2025-05-02")
	expect(t, "a moment", stored("45779.75", "dd/mm/yyyy hh:mm").Text, "2025-05-02T18:00:00")
}

func TestEachVisibleWorksheetWithAHeaderIsATable(t *testing.T) {
	book := excelize.NewFile()
	defer book.Close()
	for _, name := range []string{"Mobilis", "Notes", "Djezzy", "Hidden"} {
		must(book.NewSheet(name))
		if name != "Notes" {
			must(0, errors.Join(book.SetSheetRow(name, "B2", &[]any{"code", "price"}), book.SetSheetRow(name, "B3", &[]any{name, 5})))
		}
	}
	must(0, errors.Join(book.SetCellValue("Notes", "A9", "call back"), book.SetCellValue("Sheet1", "XFD1048576", "far"), book.SetSheetVisible("Hidden", false),
		book.SetCellValue("Djezzy", "B4", "below"), book.MergeCell("Djezzy", "C3", "C4"), book.MergeCell("Djezzy", "A1", "G1")))
	file := must(book.WriteToBuffer()).Bytes()
	expect(t, "rows", amounts(file), []string{"Mobilis 5", "Djezzy 5", "below 5"})
	expect(t, "skipped", must(Read(file, withCodes)).Skipped, []string{"Notes"})
}

func TestFilesThatAreRefusedWhole(t *testing.T) {
	book := withPrice("", "").packed()
	for want, files := range map[string][][]byte{
		"is empty":               {nil, []byte("\uFEFF\r\n")},
		"no header":              {[]byte("id,price\n1,2"), []byte("code\nx")},
		"neither text nor":       {[]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")},
		"old .xls":               {[]byte("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")},
		"not an .xlsx":           {parts{"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}.packed()},
		"damaged":                {book[:len(book)/2], withPrice("", "").replace(worksheetPart, "</sheetData></worksheet>", "").packed(), bytes.Replace(book, []byte("BIG"), []byte("BUG"), 1)},
		"larger than 64 MiB":     {make([]byte, MaxBytes+1), declaringSize(MaxBytes + 1)},
		"more than 250,000 rows": {[]byte("code,price\n" + strings.Repeat("x\n", MaxRows+1))},
		"longer than 1 MiB":      {bytes.Repeat([]byte(","), maxLineBytes+1)},
	} {
		for i, file := range files {
			if _, err := Read(file, withCodes); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s, file %d: got %v", want, i+1, err)
			}
		}
	}
}
