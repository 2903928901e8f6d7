package spreadsheet

import (
	"bytes"
	"strings"
	stdunicode "unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"plangraph/internal/message"
)

var plainLineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// decodeText returns a file as UTF-8, with line feeds.
func decodeText(file []byte) (string, error) {
	decoded, err := encodingOf(file).NewDecoder().Bytes(file)
	// Some programs for Windows end a file with Ctrl-Z, and some pad it.
	decoded = bytes.TrimRight(decoded, "\x1A\x00")
	switch {
	case err != nil || bytes.IndexByte(decoded, 0) >= 0:
		return "", Problem{Message: message.New("spreadsheet.notText")}
	case len(bytes.TrimSpace(decoded)) == 0:
		return "", Problem{Message: message.New("spreadsheet.empty")}
	}
	return plainLineEnds.Replace(string(decoded)), nil
}

func encodingOf(file []byte) encoding.Encoding {
	startsWith := func(mark string) bool { return bytes.HasPrefix(file, []byte(mark)) }
	switch {
	case startsWith("\xFF\xFE\x00\x00"), startsWith("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case startsWith("\xFF\xFE"), startsWith("\xFE\xFF"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	// Without a byte-order mark, UTF-16 shows in the zero bytes of digits and separators, which all fall on one side of their pair.
	var zeros [2]int
	for i, b := range bytes.TrimRight(file, "\x00") {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > 4*(zeros[0]+1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > 4*(zeros[1]+1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case startsWith("\xEF\xBB\xBF"), utf8.Valid(file):
		return unicode.UTF8BOM
	case hasArabicWord(file):
		return charmap.Windows1256
	default:
		return charmap.Windows1252
	}
}

// hasArabicWord looks for two Arabic letters in a row, in Windows-1256. A wrong guess cannot give a wrong price:
// both code pages have the same digits and marks, so at worst a word or a code is not recognised.
func hasArabicWord(file []byte) bool {
	followsLetter := false
	for _, b := range file {
		isLetter := b >= utf8.RuneSelf && stdunicode.Is(stdunicode.Arabic, charmap.Windows1256.DecodeByte(b))
		if isLetter && followsLetter {
			return true
		}
		followsLetter = isLetter
	}
	return false
}
