package spreadsheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"plangraph/models"
)

var sampleTo = flag.String("write-sample", "", "write the workbook that testdata/README.md has LibreOffice save, to this file")

var (
	sampleTexts   = []string{"Mix 500", "عرض الصيف", "Été <b> & \"co\"", "two\nlines", "007", "1.000", "=1+1", "_x0041_", "tab\there", "😀 ₹"}
	sampleFormats = []string{
		"General", "0", "0.00", "#,##0", "#,##0.00", `#,##0.00\ "DA"`, `[$DZD]\ #,##0.0`, "0.00;[Red]-0.00", "#,##0.00_);(#,##0.00)", "0.0%", "0.00%",
	}
)

// generatedWorkbook has rows of a text and a number, stored in each way that excelize knows, and shown in many formats.
// With formulas, it needs a spreadsheet to calculate them.
func generatedWorkbook(seed uint64, rows int, hasFormulas bool) []byte {
	const worksheet = "Sheet1"
	random := rand.New(rand.NewPCG(seed, 1))
	book := excelize.NewFile()
	defer book.Close()
	must(0, errors.Join(book.SetSheetRow(worksheet, "A1", &[]string{"code", "price"}), book.SetColWidth(worksheet, "A", "B", 30)))
	for row := 2; row < rows+2; row++ {
		textAt, numberAt := CellName(1, row), CellName(2, row)
		switch text := sampleTexts[random.IntN(len(sampleTexts))]; random.IntN(3) {
		case 0:
			must(0, book.SetCellStr(worksheet, textAt, text))
		case 1:
			must(0, book.SetCellRichText(worksheet, textAt, []excelize.RichTextRun{{Text: "rich "}, {Text: text, Font: &excelize.Font{Bold: true}}}))
		default:
			must(0, book.SetCellDefault(worksheet, textAt, "inline "+strings.ReplaceAll(text, "_", "")))
		}
		// Sevenths have endless decimals, as a computed price does. They are never a half, which binary fractions round either way.
		numerator := 7*(random.IntN(400_000)-50_000) + 1 + random.IntN(6)
		if hasFormulas && random.IntN(2) == 0 {
			must(0, book.SetCellFormula(worksheet, numberAt, fmt.Sprintf("%d/700", numerator)))
		} else {
			must(0, book.SetCellFloat(worksheet, numberAt, float64(numerator)/700, -1, 64))
		}
		format := sampleFormats[random.IntN(len(sampleFormats))]
		must(0, book.SetCellStyle(worksheet, numberAt, numberAt, must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
	}
	return must(book.WriteToBuffer()).Bytes()
}

var notOfANumber = regexp.MustCompile(`[^-0-9.]`)

// expectAsShown compares what is read from a generated workbook with the rows as another program shows them.
func expectAsShown(t *testing.T, file []byte, shown [][]string) {
	t.Helper()
	table := must(Read(file, withCodes)).Tables[0]
	expect(t, "rows", len(table.Rows), len(shown)-1)
	for _, r := range table.Rows {
		text, number := shown[r.Number-1][0], shown[r.Number-1][1]
		expect(t, CellName(1, r.Number), r.Cell(1).Text, text)

		got, err := Numbers{}.Amount(r.Cell(2), "DZD")
		if strings.HasSuffix(number, "%") {
			got, err = Numbers{}.Percent(r.Cell(2))
		}
		want := must(models.ParseNumber(notOfANumber.ReplaceAllString(strings.Replace(number, "(", "-", 1), "")))
		// How many digits General shows depends on the program and on the column's width.
		slack := models.Decimal{}
		if r.Cell(2).format.decimals == allDecimals {
			slack = models.NewDecimal(1, -5)
		}
		if err != nil || got.Add(slack).Cmp(want) < 0 || want.Add(slack).Cmp(got) < 0 {
			t.Errorf("%s is shown as %s, but was read as %s, %v", CellName(2, r.Number), number, got, err)
		}
	}
}

func shownByExcelize(file []byte) [][]string {
	book := must(excelize.OpenReader(bytes.NewReader(file)))
	defer book.Close()
	return must(book.GetRows(book.GetSheetName(0)))
}

func TestGeneratedWorkbooksReadAsExcelizeShowsThem(t *testing.T) {
	for seed := range uint64(5) {
		file := generatedWorkbook(seed, 200, false)
		expectAsShown(t, file, shownByExcelize(file))
	}
}

func TestAWorkbookSavedByLibreOfficeReadsAsItIsShown(t *testing.T) {
	if *sampleTo != "" {
		must(0, os.WriteFile(*sampleTo, generatedWorkbook(1, 120, true), 0o600))
	}
	file := must(os.ReadFile("testdata/libreoffice.xlsx"))
	t.Run("by excelize", func(t *testing.T) { expectAsShown(t, file, shownByExcelize(file)) })
	t.Run("by LibreOffice", func(t *testing.T) {
		shown := csv.NewReader(bytes.NewReader(must(os.ReadFile("testdata/libreoffice-shown.csv"))))
		expectAsShown(t, file, must(shown.ReadAll()))
	})
}
