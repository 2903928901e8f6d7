package spreadsheet

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const cleanFile = "code,name,price\nÉté,Mix,1950.5\nB,Max,500\n"

func savedForms() map[string]string {
	encoded := func(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanFile) }
	return map[string]string{
		"clean":                         cleanFile,
		"semicolons":                    replaced(",", ";", ".", ","),
		"tabs":                          replaced(",", "\t"),
		"Excel's hint":                  "sep=;\n" + replaced(",", ";"),
		"byte-order mark":               "\uFEFF" + cleanFile,
		"UTF-16":                        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced(",", "\t")),
		"UTF-16, big-endian":            encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), cleanFile),
		"UTF-16 without a mark":         encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanFile),
		"Arabic UTF-16 without a mark":  encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), replaced("Mix", "عرض الصيف")),
		"Windows-1252":                  encoded(charmap.Windows1252, cleanFile),
		"CRLF":                          replaced("\n", "\r\n"),
		"CR":                            replaced("\n", "\r"),
		"a title":                       "Code\nPrices; \"March\", 2031\n\n" + cleanFile,
		"empty rows":                    replaced("\n", "\n\n,,\n-,—,\n"),
		"spaces":                        replaced(",", " , "),
		"the header again":              replaced("B,", "code,name,price\nB,"),
		"a semicolon after each line":   replaced("\n", ";\n", "500", `"500"`),
		"a semicolon after a last cell": replaced(",", ";", "500", "500;"),
		"a comma after each row":        replaced("5\n", "5,\n", "0\n", "0,\n"),
		"guarded texts":                 replaced("B,", "'B,", "Été", `"=""Été"""`),
	}
}

func TestSavedFormsReadAsTheCleanFile(t *testing.T) {
	for name, file := range savedForms() {
		expect(t, name, amounts([]byte(file)), []string{"Été 1950.5", "B 500"})
	}
	arabic := must(charmap.Windows1256.NewEncoder().String("code;price\nعرض;1\u00a0000،5 دج"))
	expect(t, "Windows-1256", amounts([]byte(arabic)), []string{"عرض 1000.5"})
}

func TestRowsWhoseCellsMayHaveSlippedAreFaults(t *testing.T) {
	expect(t, "rows", amounts([]byte("Title\n\ncode,price,name\na,1,\"two\nlines\"\n\nb,2,5,x\nc,1,950,\nd,7,x,\ne,\"open,\nf,6,\n")), []string{
		"a 1", "d 7",
		`row 6: this row has 4 cells, but the header has 3; a cell that holds "," must be in quotes`,
		`row 7: this row has 4 cells, but the header has 3; a cell that holds "," must be in quotes`,
		`row 9: a quotation mark is out of place; put the cell in quotes, and write "" for each one inside it`,
	})
	expect(t, "a spare comma on every row", amounts([]byte("code,price,percent\na,1950,5,\nb,7,,\n")), []string{"a 1950", "b 7"})
}

func TestAFileThatWasCutShortShows(t *testing.T) {
	expect(t, "whole", must(Read([]byte(cleanFile), withCodes)).LacksLastLineEnd, false)
	expect(t, "cut", must(Read([]byte(strings.TrimSuffix(cleanFile, "0\n")), withCodes)).LacksLastLineEnd, true)
}
