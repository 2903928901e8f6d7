package spreadsheet

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"plangraph/internal/message"
)

// workbook is an XLSX file without its worksheets, which are read as a stream.
//
// Excelize writes our workbooks, but does not read them. Its stream of rows gives neither a cell's type nor its
// format, and without those the text "1.000" looks like a number, and 2.5% like 0.025. Its other functions
// hold a whole worksheet in memory, which BenchmarkReadWorkbook measures.
type workbook struct {
	archive
	worksheets    []worksheet
	sharedStrings []string
	formatByStyle []formatCode
	// isUncalculated is set by programs that write formulas without working them out. What they store as a result is made up.
	isUncalculated bool
	countsFrom1904 bool
}

type worksheet struct{ name, part string }

func (r *reading) readWorkbook(file []byte) (*Book, error) {
	source, err := openWorkbook(file)
	if err != nil {
		return nil, err
	}
	book := new(Book)
	for _, s := range source.worksheets {
		t := &Table{Worksheet: s.name}
		switch err := r.readWorksheet(source, s.part, t); {
		case err != nil && !errors.Is(err, ErrNoHeader):
			return nil, err
		case t.HeaderRow != 0:
			book.Tables = append(book.Tables, t)
		case t.titleRows > 0:
			book.Skipped = append(book.Skipped, s.name)
		}
	}
	if len(book.Tables) == 0 {
		return nil, ErrNoHeader
	}
	return book, nil
}

func openWorkbook(file []byte) (*workbook, error) {
	parts, err := openArchive(file)
	if err != nil {
		return nil, err
	}
	root, _ := parts.linksOf("")
	main := root.partOfType("officeDocument")
	if !strings.HasSuffix(main, ".xml") || strings.HasPrefix(main, "word/") {
		return nil, Problem{Message: message.New("spreadsheet.notWorkbook")}
	}
	book := &workbook{archive: parts}
	if err := book.readContents(main); err != nil {
		return nil, damaged(err)
	}
	return book, nil
}

func (b *workbook) readContents(main string) error {
	var contents struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			IsDue bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name   string `xml:"name,attr"`
			State  string `xml:"state,attr"`
			LinkID string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	links, err := b.linksOf(main)
	if err := errors.Join(err, b.decode(main, &contents)); err != nil {
		return err
	}
	b.isUncalculated, b.countsFrom1904 = contents.Calculation.IsDue, contents.Properties.Date1904
	partByID := map[string]string{}
	for _, l := range links {
		partByID[l.ID] = l.Part
	}
	isListed := map[string]bool{}
	for _, s := range contents.Sheets {
		if part := partByID[s.LinkID]; (s.State == "" || s.State == "visible") && !isListed[part] {
			b.worksheets, isListed[part] = append(b.worksheets, worksheet{unescape(s.Name), part}), true
		}
	}
	return errors.Join(b.readSharedStrings(links.partOfType("sharedStrings")), b.readStyles(links.partOfType("styles")))
}

func (b *workbook) readSharedStrings(part string) error {
	if b.archive[part] == nil {
		return nil
	}
	var list struct {
		// An item is plain, or in runs that each have their own font.
		Items []struct {
			Plain string   `xml:"t"`
			Runs  []string `xml:"r>t"`
		} `xml:"si"`
	}
	err := b.decode(part, &list)
	for _, item := range list.Items {
		b.sharedStrings = append(b.sharedStrings, unescape(item.Plain+strings.Join(item.Runs, "")))
	}
	return err
}

// escapes stand for what XML cannot hold, as _x000D_ does for a carriage return. Each is one unit of UTF-16.
var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for digits := range strings.FieldsFuncSeq(run, func(r rune) bool { return r == '_' || r == 'x' }) {
			unit, _ := strconv.ParseUint(digits, 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

func (b *workbook) readStyles(part string) error {
	if part == "" {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Styles  []format `xml:"cellXfs>xf"`
	}
	err := b.decode(part, &styles)
	formats := map[int]formatCode{}
	for _, f := range styles.Formats {
		formats[f.ID] = parseFormat(unescape(f.Code))
	}
	for _, style := range styles.Styles {
		if formats[style.ID] == nil {
			formats[style.ID] = builtInFormat(style.ID)
		}
		b.formatByStyle = append(b.formatByStyle, formats[style.ID])
	}
	return err
}
