package spreadsheet

import (
	"math/big"
	"strings"

	"plangraph/internal/message"
	"plangraph/models"
)

// Numbers reads the numbers of one table. Since "1,000" is one in France and a thousand in India,
// it goes by the decimal marks of those numbers that have only one reading.
type Numbers struct{ usesPoint, usesComma bool }

// Numbers learns from the columns at these positions, which should be all that hold numbers.
func (t *Table) Numbers(positions ...int) Numbers {
	var n Numbers
	for _, r := range t.Rows {
		for _, position := range positions {
			// A mark that is known already need not be looked for again, unless it groups digits.
			c := r.Cell(position)
			if c.kind != textCell || !strings.ContainsAny(c.Text, ".,،") || n.usesPoint && hasTwoDecimals(c.Text, '.') || n.usesComma && hasTwoDecimals(c.Text, ',') {
				continue
			}
			if s, isNumber := readSpelling(c.Text); isNumber {
				n.usesPoint = n.usesPoint || s.withComma == ""
				n.usesComma = n.usesComma || s.withPoint == ""
			}
		}
	}
	return n
}

func hasTwoDecimals(text string, mark byte) bool { return len(text) > 3 && text[len(text)-3] == mark }

// Amount reads money in the currency with that ISO code. With an empty code, any currency passes.
// Like those of the other readers, its result has no trailing zeros, and its error is a [message.Message].
func (n Numbers) Amount(c Cell, currency string) (models.Decimal, error) {
	digits, err := models.MinorDigits(currency)
	if err != nil {
		digits = 2
	}
	number, unit, err := n.read(c, func(small, large models.Decimal, mark markUse) (models.Decimal, bool) {
		// Three decimals are more likely a slip than a price, where the currency has fewer.
		if mark == marksDecimals {
			return small, digits >= 3
		}
		return large, mark == marksThousands
	})
	switch {
	case err != nil:
		return number, err
	case unit == percentSign:
		return number, message.New("spreadsheet.notAmount").Text("text", Quoted(c.Text))
	case unit != "" && currency != "" && !unit.CanMean(currency):
		return number, message.New("spreadsheet.otherCurrency").Text("text", Quoted(c.Text)).Text("unit", unit.String()).Text("currency", currency)
	}
	shown := c.shown(number)
	if shown.Cmp(number) != 0 && !c.isComputed && number.Shift(digits).IsInteger() {
		return number, message.New("spreadsheet.shownRounded").Decimal("held", number).Decimal("shown", shown)
	}
	return shown, nil
}

// Percent reads 2.5 from "2.5", from "2,5 %", and from 0.025 shown as a percentage.
func (n Numbers) Percent(c Cell) (models.Decimal, error) {
	// Read as thousands, the number is at least 1000, and no percentage is larger.
	number, _, err := n.readRate(c, models.NewDecimal(1000, 0))
	return number, err
}

// Share reads 0.96 from "0.96" and from "96%".
func (n Numbers) Share(c Cell) (models.Decimal, error) {
	number, unit, err := n.readRate(c, models.Decimal{})
	if unit == percentSign {
		number = number.Shift(-2).Reduce()
	}
	return number, err
}

// Count reads a number without a unit, such as of days.
func (n Numbers) Count(c Cell) (models.Decimal, error) {
	number, unit, err := n.read(c, func(_, large models.Decimal, mark markUse) (models.Decimal, bool) {
		return large, mark != marksDecimals
	})
	if err == nil && unit != "" {
		err = message.New("spreadsheet.notNumber").Text("text", Quoted(c.Text))
	}
	return number, err
}

func (n Numbers) readRate(c Cell, largest models.Decimal) (models.Decimal, Unit, error) {
	number, unit, err := n.read(c, func(small, large models.Decimal, mark markUse) (models.Decimal, bool) {
		if mark == marksThousands {
			return large, true
		}
		return small, mark == marksDecimals || large.Cmp(largest) > 0
	})
	if err == nil && unit.IsCurrency() {
		err = message.New("spreadsheet.notRate").Text("text", Quoted(c.Text))
	}
	// A typed 2.5% is often shown as 3%, and is still what was meant. Only a rate that nobody typed is taken as it is shown.
	const mostTypedDecimals = 4
	if !number.Shift(mostTypedDecimals).IsInteger() {
		number = c.shown(number)
	}
	return number, unit, err
}

// markUse is what the rest of a table says of the one mark in a number such as 1,000.
type markUse int

const (
	marksEither markUse = iota
	marksDecimals
	marksThousands
)

// read leaves a number with two readings to choose, which reports false if it cannot tell.
func (n Numbers) read(c Cell, choose func(small, large models.Decimal, mark markUse) (models.Decimal, bool)) (models.Decimal, Unit, error) {
	if err := c.Unreadable(); err != nil {
		return models.Decimal{}, "", err
	}
	s, isNumber := c.spelling()
	if !isNumber {
		return models.Decimal{}, "", message.New("spreadsheet.notNumber").Text("text", Quoted(c.Text))
	}
	if !s.isAmbiguous() {
		number, err := models.ParseNumber(max(s.withPoint, s.withComma))
		if err != nil {
			return number, "", message.New("spreadsheet.tooManyDigits").Text("text", Quoted(c.Text))
		}
		return number.Reduce(), s.unit, nil
	}

	hasPoint := strings.Contains(s.withPoint, ".")
	small, _ := models.ParseNumber(s.withPoint)
	large, _ := models.ParseNumber(s.withComma)
	if !hasPoint {
		small, large = large, small
	}
	mark := marksEither
	if n.usesPoint != n.usesComma {
		if mark = marksThousands; n.usesPoint == hasPoint {
			mark = marksDecimals
		}
	}
	number, isSettled := choose(small.Reduce(), large.Reduce(), mark)
	if !isSettled {
		return number, "", message.New("spreadsheet.twoReadings").Text("text", Quoted(c.Text)).Decimal("small", small.Reduce()).Decimal("large", large)
	}
	return number, s.unit, nil
}

func (c Cell) spelling() (s spelling, isNumber bool) {
	if c.kind == numberCell {
		return spelling{withPoint: c.Text, unit: c.format.unit}, true
	}
	return readSpelling(c.Text)
}

// shown rounds a workbook's number to the decimals of its format, with halves away from zero as a spreadsheet does.
func (c Cell) shown(number models.Decimal) models.Decimal {
	if c.kind != numberCell || c.format.decimals == allDecimals {
		return number
	}
	exact, _ := new(big.Rat).SetString(number.String())
	rounded, err := models.ParseNumber(exact.FloatString(c.format.decimals))
	if err != nil { // the format has more decimals than any number
		return number
	}
	return rounded.Reduce()
}
