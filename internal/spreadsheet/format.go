package spreadsheet

import (
	"regexp"
	"strconv"
	"strings"
)

// allDecimals is for a format that rounds to no set place, such as General.
const allDecimals = -1

// numberFormat is how one section of a workbook's format code shows a number (ECMA-376, part 1, 18.8.31).
type numberFormat struct {
	decimals int
	// leastDigits is set where the format pads a whole number with zeros, as for a code: 00000.
	leastDigits int
	unit        Unit
	// isTimes100 is set by a percent sign that is not in quotes.
	isTimes100 bool
	isDate     bool
	// isDisguise is set where the format shows another number, as in thousands, or none at all.
	isDisguise bool
	// condition, if set, says to which numbers the section applies.
	condition func(float64) bool
}

// formatCode has up to three sections: for numbers above, below and at zero, unless they have conditions of their own.
type formatCode []*numberFormat

var general = formatCode{{decimals: allDecimals}}

func (f formatCode) sectionFor(number float64) *numberFormat {
	for i, section := range f {
		switch {
		case i == len(f)-1,
			section.condition != nil && section.condition(number),
			section.condition == nil && i == 0 && (number > 0 || number == 0 && len(f) == 2),
			section.condition == nil && i == 1 && number < 0:
			return section
		}
	}
	return general[0]
}

var (
	// formatToken is a text in quotes, an escaped character or padding, something in brackets, a word, or one character.
	formatToken = regexp.MustCompile(`(?is)"[^"]*"?|[\\_*].|\[[^\]]*\]|general|boolean|e[-+]|.`)
	comparison  = regexp.MustCompile(`^\[(<>|[<>]?=?) *(-?[0-9.]+)\]$`)
	elapsedTime = regexp.MustCompile(`(?i)^\[(h+|m+|s+)\]$`)
	// scaled finds a comma after the last digit of the whole part or of the fraction, which divides by 1000.
	scaled = regexp.MustCompile(`[0#?],+(\.|$)`)
)

func parseFormat(code string) formatCode {
	// Excel allows 255 characters.
	const longest = 1000
	if code == "" || len(code) > longest {
		return general
	}
	sections := [][]string{nil}
	for _, token := range formatToken.FindAllString(code, -1) {
		if token == ";" {
			sections = append(sections, nil)
		} else {
			sections[len(sections)-1] = append(sections[len(sections)-1], token)
		}
	}
	var parsed formatCode
	for i, tokens := range sections[:min(len(sections), 3)] {
		// A last section with @ is for text.
		if i == 0 || i < len(sections)-1 || !strings.Contains(strings.Join(tokens, ""), "@") {
			parsed = append(parsed, parseSection(tokens))
		}
	}
	return parsed
}

func parseSection(tokens []string) *numberFormat {
	f := new(numberFormat)
	// digits are the placeholders with their marks, and words is all that is shown beside them.
	var digits, words string
	isRounding := true
	for _, token := range tokens {
		switch lower := strings.ToLower(token); {
		case token[0] == '"':
			words += strings.Trim(token, `"`)
		case token[0] == '\\':
			words += token[1:]
		case token[0] == '_', token[0] == '*':
		case strings.HasPrefix(token, "[$"):
			sign, _, _ := strings.Cut(strings.TrimSuffix(token[2:], "]"), "-")
			words += sign
		case token[0] == '[':
			f.isDate = f.isDate || elapsedTime.MatchString(token)
			if parts := comparison.FindStringSubmatch(token); parts != nil {
				f.condition = conditionOf(parts[1], parts[2])
			}
		case lower == "general", lower == "boolean", token == "@", token == "/", lower == "e+", lower == "e-":
			isRounding = false
		case token == "%":
			f.isTimes100, words = true, words+token
		case strings.ContainsAny(token, "0#?.,"):
			digits += token
		default:
			f.isDate = f.isDate || strings.ContainsAny(lower, "dmyhs")
			words += token
		}
	}

	_, fraction, _ := strings.Cut(digits, ".")
	if f.decimals = len(fraction); !isRounding {
		f.decimals = allDecimals
	}
	if isRounding && words == "" && strings.Trim(digits, "0") == "" {
		f.leastDigits = len(digits)
	}
	f.unit = unitAmong(words)
	if f.isTimes100 {
		f.unit = percentSign
	}
	// Accounting formats pad their dash for zero with question marks.
	showsNoDigits := digits == "" || strings.Trim(digits, "?") == "" && words != ""
	f.isDisguise = isRounding && (showsNoDigits || scaled.MatchString(digits) || strings.ContainsAny(words, "0123456789"))
	return f
}

// unitAmong looks past the signs, brackets and marks that a format shows beside a unit.
func unitAmong(words string) Unit {
	words = strings.NewReplacer("-", "", "+", "", "(", "", ")", "", ",", "", "/", "").Replace(words)
	for _, word := range append([]string{words}, strings.Fields(words)...) {
		if unit, isKnown := UnitNamed(word); isKnown {
			return unit
		}
	}
	return ""
}

func conditionOf(operator, bound string) func(float64) bool {
	limit, _ := strconv.ParseFloat(bound, 64)
	return func(number float64) bool {
		return number < limit && strings.Contains(operator, "<") ||
			number > limit && strings.Contains(operator, ">") ||
			number == limit && strings.Contains(operator, "=")
	}
}

// builtInFormat knows the formats that ECMA-376 numbers, and that a workbook therefore need not spell out.
// Those for money show the currency of whoever opens the file, so they name none.
func builtInFormat(id int) formatCode {
	switch {
	case id == 1, id == 3, id == 5, id == 6, id == 37, id == 38, id == 41, id == 42:
		return parseFormat("0")
	case id == 2, id == 4, id == 7, id == 8, id == 39, id == 40, id == 43, id == 44:
		return parseFormat("0.00")
	case id == 9:
		return parseFormat("0%")
	case id == 10:
		return parseFormat("0.00%")
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 45 && id <= 47, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return formatCode{{isDate: true}}
	default:
		return general
	}
}
