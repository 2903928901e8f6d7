package spreadsheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func expect[V any](t *testing.T, what string, got, want V) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

var withCodes = Options{IsHeader: func(texts []string) bool {
	return len(texts) > 1 && slices.ContainsFunc(texts, func(text string) bool { return Keyword(text) == "code" })
}}

// positionOf returns that of the first heading with a keyword, or 0.
func positionOf(t *Table, keyword string) int {
	return 1 + slices.IndexFunc(t.Headings, func(heading string) bool { return Keyword(heading) == keyword })
}

// amounts gives each row as its code and its price in dinars, and then the faults.
func amounts(file []byte) (lines []string) {
	book, err := Read(file, withCodes)
	if err != nil {
		return []string{err.Error()}
	}
	for _, t := range book.Tables {
		t.FillMerges()
		code, price := positionOf(t, "code"), positionOf(t, "price")
		numbers := t.Numbers(price, positionOf(t, "percent"))
		for _, r := range t.Rows {
			lines = append(lines, r.Cell(code).Text+" "+amountOrFault(numbers, r.Cell(price)))
		}
		for _, fault := range t.Faults {
			lines = append(lines, fault.Error())
		}
	}
	return lines
}

func amountOrFault(numbers Numbers, c Cell) string {
	if c.IsBlank() {
		return "blank"
	}
	amount, err := numbers.Amount(c, "DZD")
	if err != nil {
		return err.Error()
	}
	return amount.String()
}

// parts are the XML of a workbook, written out so that a test can hold what no library would write.
type parts map[string]string

const worksheetPart = "xl/worksheets/sheet1.xml"

// withPrice has a header, and a row with the code BIG and that cell. Style 1 has the format.
func withPrice(cell, format string) parts {
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target=%q/>`, id, kind, target)
	}
	return parts{
		"_rels/.rels":     "<Relationships>" + link("1", "officeDocument", "xl/workbook.xml") + "</Relationships>",
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="Prices" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": "<Relationships>" + link("1", "worksheet", "worksheets/sheet1.xml") +
			link("2", "sharedStrings", "/xl/sharedStrings.xml") + link("3", "styles", "styles.xml") + "</Relationships>",
		"xl/sharedStrings.xml": `<sst><si><t>code</t></si><si><t>price_x000D_</t></si>` +
			`<si><r><t>19</t></r><r><rPr><b/></rPr><t>50_x000D__x000A_</t></r><rPh><t>7</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + strings.NewReplacer(`"`, "&quot;", "<", "&lt;").Replace(format) +
			`"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		worksheetPart: `<worksheet><sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>` +
			`<row><c t="inlineStr"><is><t>BIG</t></is></c>` + cell + `</row></sheetData></worksheet>`,
	}
}

func (p parts) replace(part, old, replacement string) parts {
	p[part] = strings.Replace(p[part], old, replacement, 1)
	return p
}

func (p parts) packed() []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range p {
		must(must(archive.CreateHeader(&zip.FileHeader{Name: name})).Write([]byte(content)))
	}
	must(0, archive.Close())
	return file.Bytes()
}

// declaringSize is a small archive that says it unpacks to that many bytes.
func declaringSize(size uint64) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	must(archive.CreateRaw(&zip.FileHeader{Name: worksheetPart, UncompressedSize64: size}))
	must(0, archive.Close())
	return file.Bytes()
}
