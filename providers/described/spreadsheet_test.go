package described

import (
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
)

const wholesaler = "currency: DZD\ncountry: DZ\ncolumns: { code: Réf, operator: Opérateur, faceValue: Prix public, cost: Prix revendeur }\n"

func TestACSVFileInEachForm(t *testing.T) {
	latin, _ := charmap.Windows1252.NewEncoder().String("Tarifs\r\nREF;Opérateur;Prix public;Prix revendeur\r\nCartes\r\nA;Djezzy;1.000;965,50\r\n")
	for name, c := range map[string]struct{ file, list string }{
		"as French Excel saves it": {wholesaler, latin},
		"with a plan's keys":       {"currency: DZD\n", "Code,Notes,Operator,face_value,COST\nA,new,Djezzy,\"1,000.00\",965.5"},
		"with jq":                  {"currency: DZD\nplans: |\n  { code: .SKU, operator: \"Djezzy\", faceValue: .Price, cost: .Net }\n", "SKU\tPrice\tNet\nA\t1 000\t965,50\n"},
	} {
		t.Run(name, func(t *testing.T) {
			wantText(t, summary(fetchAll(t, beside(t, c.file+"source: { file: a.csv }", "a.csv", []byte(c.list)))), "A 1000.00 cost 965.5")
		})
	}
}

func workbook(t *testing.T) []byte {
	book := excelize.NewFile()
	for cell, row := range map[string][]any{
		"A1": {"Réf", "Opérateur", "Prix public", "Prix revendeur"},
		"A2": {"Cartes"},
		"A3": {1001, "Djezzy", 1000, 965.125},
		"A4": {"B", nil, 500, "#N/A"},
		"A5": {"C", nil, "2 000 DA", nil},
	} {
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	if book.MergeCell("Sheet1", "A2", "D2") != nil || book.MergeCell("Sheet1", "B3", "B5") != nil {
		t.Fatal("cannot merge")
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAWorkbook(t *testing.T) {
	batch := fetchAll(t, beside(t, wholesaler+"source: { file: a.xlsx }", "a.xlsx", workbook(t)))
	wantText(t, summary(batch), "1001 1000.00 cost 965.125\nC 2000.00\nB rejected: cost is not a number that can be read in only one way, in DZD")
}

func TestAMissingOrBrokenSpreadsheetFailsTheList(t *testing.T) {
	const header = "Réf,Opérateur,Prix public,Prix revendeur\n"
	const whole = header + "A,Djezzy,1000,965\nB,Djezzy,2000,1930\n"
	book := workbook(t)
	for content, want := range map[string]string{
		"":                          "cannot read a.csv: the file is empty",
		header:                      "no rows below its header",
		"Réf,Opérateur,Prix\nA,B,1": `the nearest lacks ["Prix revendeur" "Prix public"]`,
		string(book[:len(book)/2]):  "workbook",
	} {
		failure, _ := tryOut(t, beside(t, wholesaler+"source: { file: a.csv }", "a.csv", []byte(content)))
		wantPart(t, failure, want)
	}
	for end := strings.Index(whole, "B") + 1; end < len(whole)-1; end++ {
		failure, _ := tryOut(t, beside(t, wholesaler+"source: { file: a.csv }", "a.csv", []byte(whole[:end])))
		wantPart(t, failure+whole[:end], "half copied")
	}
	p := beside(t, wholesaler+"source: { file: a.csv }", "a.csv", []byte(whole))
	if err := os.Remove(p.file.source.file); err != nil {
		t.Fatal(err)
	}
	failure, _ := tryOut(t, p)
	wantPart(t, failure, "cannot read a.csv: ")
}
