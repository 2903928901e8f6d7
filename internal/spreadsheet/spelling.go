package spreadsheet

import (
	"regexp"
	"strings"
	"unicode"

	"plangraph/models"
)

var (
	// numberParts are a minus, a unit, a minus, the digits with their marks, and a unit.
	numberParts = regexp.MustCompile(`^([-+]?) ?(r[se]\.|रु\.|د\.ج\.?|[^-+0-9.,٫ ]*) ?([-+]?) ?([0-9.,٫ ]*[0-9])[.,]? ?([^-+0-9]*)$`)
	// noFraction is how an amount is closed in India, 105/-, and in parts of Europe, 105,-.
	noFraction = regexp.MustCompile(`([0-9]) ?(/ ?[-=]|[.,]--?)$`)
	// Digits are grouped in threes, or as in India: 1,00,000.
	wholePart = regexp.MustCompile(`^([0-9]*|[1-9][0-9]{0,2}(_[0-9]{3})+|[1-9][0-9]?(_[0-9]{2})+_[0-9]{3})$`)
)

// spelling is a number as a person wrote it. Since "1,000" is one in France and a thousand in India, it has two readings.
type spelling struct {
	// withPoint takes a point for the decimal mark, and withComma a comma. Each is plain, like -1000.5, or empty if that mark makes no sense.
	withPoint, withComma string
	unit                 Unit
}

func readSpelling(text string) (spelling, bool) {
	// The most usual spellings, 1950 and 1950.50, are told quickly.
	switch whole, fraction, _ := strings.Cut(text, "."); {
	case isDigits(text):
		return spelling{withPoint: text, withComma: text}, true
	case isDigits(whole) && isDigits(fraction) && len(fraction) < 3:
		return spelling{withPoint: text}, true
	}
	text = strings.Join(strings.Fields(strings.Map(plainNumberRune, text)), " ")
	text = noFraction.ReplaceAllString(text, "$1")
	if inner, isBracketed := strings.CutPrefix(text, "("); isBracketed && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")") // as accountants write a loss
	}
	parts := numberParts.FindStringSubmatch(text)
	if parts == nil {
		return spelling{}, false
	}
	sign, digits, before, after := parts[1]+parts[3], parts[4], parts[2], parts[5]
	unit, isKnown := UnitNamed(before + after)
	if len(sign) > 1 || before != "" && after != "" || !isKnown {
		return spelling{}, false
	}
	s := spelling{withPoint: plainForm(sign, digits, ".", ","), withComma: plainForm(sign, digits, ",", "."), unit: unit}
	if strings.Contains(digits, "٫") { // Arabic's decimal mark is never anything else
		s.withPoint = plainForm(sign, digits, "٫", ",")
		s.withComma = s.withPoint
	}
	return s, s.withPoint != "" || s.withComma != ""
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// plainNumberRune is narrower than Unicode's normalisation, which would turn a 5 with a footnote, 5¹, into 51.
func plainNumberRune(r rune) rune {
	switch {
	case unicode.Is(unicode.Cf, r):
		return -1
	case r >= '！' && r <= '～':
		return r - '！' + '!'
	case r == '−' || unicode.Is(unicode.Dash, r):
		return '-'
	case r == '\'' || r == '’' || r == '٬':
		return ' '
	case r == '،':
		return ','
	default:
		return unicode.ToLower(models.ASCIIDigit(r))
	}
}

// plainForm returns the number in plain form, or nothing if it cannot be read with these marks. A space may also group digits.
func plainForm(sign, digits, decimalMark, groupMark string) string {
	whole, fraction, hasFraction := strings.Cut(digits, decimalMark)
	if !strings.Contains(whole, groupMark) {
		groupMark = " "
	}
	if !wholePart.MatchString(strings.ReplaceAll(whole, groupMark, "_")) || strings.Trim(fraction, "0123456789") != "" {
		return ""
	}
	plain := sign + "0" + strings.ReplaceAll(whole, groupMark, "")
	if hasFraction {
		plain += "." + fraction
	}
	return plain
}

func (s spelling) isAmbiguous() bool {
	return s.withPoint != "" && s.withComma != "" && s.withPoint != s.withComma
}
