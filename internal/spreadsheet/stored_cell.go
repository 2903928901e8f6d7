package spreadsheet

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"plangraph/models"
)

// storedCell is a cell as a worksheet's XML has it (ECMA-376, part 1, 18.3.1.4).
type storedCell struct {
	position, style          int
	valueType, value, inline string
	hasValue, hasFormula     bool
}

func (b *workbook) interpret(stored storedCell) (Cell, error) {
	// Only a formula that gives text can give nothing.
	hasResult := stored.value != "" || stored.inline != "" || stored.hasValue && stored.valueType == "str"
	switch {
	case stored.hasFormula && (!hasResult || b.isUncalculated):
		return Cell{kind: uncalculatedCell}, nil
	case stored.valueType == "inlineStr", stored.value == "":
		return TextCell(unescape(cmp.Or(stored.inline, stored.value))), nil
	}
	value := strings.TrimSpace(stored.value)
	switch stored.valueType {
	case "", "n":
		return b.numberCell(value, stored), nil
	case "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(b.sharedStrings) {
			return Cell{}, fmt.Errorf("the shared text %s is missing", Quoted(value))
		}
		return TextCell(b.sharedStrings[index]), nil
	case "str":
		return TextCell(unescape(stored.value)), nil
	case "b":
		isTrue, err := strconv.ParseBool(value)
		return TextCell(strings.ToUpper(strconv.FormatBool(isTrue))), err
	case "d":
		return Cell{Text: withoutMidnight(value), kind: dateCell}, nil
	case "e":
		return Cell{Text: value, kind: errorCell}, nil
	default:
		return Cell{}, fmt.Errorf("a cell has the type %s", Quoted(stored.valueType))
	}
}

// numberCell keeps the 15 digits that a spreadsheet shows. A workbook holds binary fractions, and writes 0.025 as 2.5000000000000001E-2.
func (b *workbook) numberCell(value string, stored storedCell) Cell {
	float, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return TextCell(value)
	}
	number, err := models.ParseNumber(strconv.FormatFloat(float, 'g', 15, 64))
	if err != nil {
		return TextCell(value)
	}
	code := general
	if stored.style >= 0 && stored.style < len(b.formatByStyle) {
		code = b.formatByStyle[stored.style]
	}
	format := code.sectionFor(float)
	switch {
	case format.isDate:
		if moment, err := excelize.ExcelDateToTime(float, b.countsFrom1904); err == nil {
			value = withoutMidnight(moment.Round(time.Second).Format("2006-01-02T15:04:05"))
		}
		return Cell{Text: value, kind: dateCell}
	case format.isDisguise && float == 0 && len(code) > 1 && !code[0].isDisguise:
		// Accounting formats show zero as a dash, which a person takes for an unused cell.
		return Cell{}
	case format.isTimes100:
		number = number.Shift(2)
	}
	text := number.Reduce().String()
	if number.Sign() >= 0 && len(text) < format.leastDigits && number.IsInteger() {
		text = strings.Repeat("0", format.leastDigits-len(text)) + text
	}
	return Cell{Text: text, kind: numberCell, format: format, isComputed: stored.hasFormula}
}

func withoutMidnight(moment string) string { return strings.TrimSuffix(moment, "T00:00:00") }
