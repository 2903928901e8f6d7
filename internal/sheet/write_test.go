package sheet

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

var sampleRows = []exportRow{
	{colTarget: "provider:oneclickdz", colName: "OneClickDz", colBase: baseCost, colPercent: "2.125", colRoundUpTo: "5", colCapAtFaceValue: yes},
	{colTarget: "operator:digiledge:A", colName: "مرحبا, \"Été\"\nبك", colBase: baseFaceValue, colPercent: "-2", colFee: "0.5", colAssumedCost: "1.025"},
	{colTarget: "plan:oneclickdz:A", colName: `=HYPERLINK("http://example.com","x")`, colOperator: "a;=1+1", colPrice: "1250.50", colFixedPrice: "1250.5"},
	{colTarget: "plan:oneclickdz:B", colName: " -1 <b>\x01", colPrice: "500.00"},
}

// The files in testdata are sampleRows as release 2 wrote them, opened and saved by LibreOffice.
func TestAnExportReadsBackAsItWasWritten(t *testing.T) {
	files := map[string][]byte{"csv": must(writeCSV(sampleRows)), "xlsx": must(writeWorkbook(sampleRows))}
	for _, path := range must(filepath.Glob("testdata/libreoffice*")) {
		files[path] = must(os.ReadFile(path))
	}
	expect(t, "files", len(files), 5)
	for name, file := range files {
		expect(t, name, strings.Split(readRules(file), "\n"), []string{
			"provider:oneclickdz public cost + 2.125%, rounded up to 5, at most face value",
			"operator:digiledge:A public face value − 2% + 0.5   1.025",
			"plan:oneclickdz:A public fixed at 1250.5",
		})
	}
}

func TestNamesStayTextAndNumbersStayNumbers(t *testing.T) {
	text := string(must(writeCSV(sampleRows)))
	for _, want := range []string{`,"'=HYPERLINK(`, ",a;'=1+1,", ",' -1 <b>", ",face_value,-2,"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}

	book := must(excelize.OpenReader(bytes.NewReader(must(writeWorkbook(sampleRows)))))
	defer book.Close()
	expect(t, "the name", must(book.GetCellValue(worksheetName, "B4")), sampleRows[2][colName])
	expect(t, "its type", must(book.GetCellType(worksheetName, "B4")), excelize.CellTypeInlineString)
	expect(t, "its formula", must(book.GetCellFormula(worksheetName, "B4")), "")
	expect(t, "the percent", must(book.GetCellValue(worksheetName, "K3")), "-2")
	expect(t, "its type", must(book.GetCellType(worksheetName, "K3")), excelize.CellTypeUnset)
}

func TestAnExportThatCouldNotBeImportedIsRefused(t *testing.T) {
	rows := slices.Repeat([]exportRow{{colTarget: strings.Repeat("x", 1<<20)}}, MaxBytes>>20)
	if _, err := writeCSV(rows); err == nil || !strings.Contains(err.Error(), "narrow it") {
		t.Errorf("got %v", err)
	}
}
