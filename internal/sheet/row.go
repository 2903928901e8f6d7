package sheet

import (
	"cmp"
	"strings"

	"plangraph/internal/message"
	"plangraph/internal/spreadsheet"
	"plangraph/models"
)

// meanings are keyed by [spreadsheet.Keyword].
type meanings map[string]string

func meaningsOf(wordsByMeaning map[string][]string) meanings {
	m := meanings{}
	for meaning, words := range wordsByMeaning {
		for _, word := range words {
			m[spreadsheet.Keyword(word)] = meaning
		}
	}
	return m
}

var (
	bases = meaningsOf(map[string][]string{
		baseCost:      {baseCost, "coût", "التكلفة"},
		baseFaceValue: {baseFaceValue, "valeur faciale", "valeur nominale", "القيمة الاسمية"},
		none:          {none, "aucun", "aucune", "بدون"},
	})
	answers = meaningsOf(map[string][]string{
		yes: {yes, "y", "true", "1", "x", "oui", "vrai", "نعم", "صحيح", "हाँ", "हां"},
		"":  {"no", "n", "false", "0", "non", "faux", "لا", "خطأ", "नहीं"},
	})
)

// row is a row with the table that says what its cells mean.
type row struct {
	table *table
	spreadsheet.Row
}

// cell is blank if the table lacks the column.
func (r row) cell(c column) spreadsheet.Cell { return r.Cell(r.table.positions[r.table.sourceOf(c)]) }

func (r row) at(c column) place { return r.table.at(r.Number, c) }

func (r row) priceList() string {
	return cmp.Or(listCode(r.cell(colPriceList).Text), models.PublicPriceList)
}

func listCode(typed string) string { return strings.ToLower(typed) }

func (r row) fillsAny(first, end column) bool {
	for c := first; c < end; c++ {
		if !r.cell(c).IsBlank() {
			return true
		}
	}
	return false
}

func (r row) saysNone(c column) bool {
	text := r.cell(c).Text
	return text != "" && bases[spreadsheet.Keyword(text)] == none
}

// readValues reads the cells that set something, for a target whose prices are in that currency. It reports false if it found a fault.
func (r row) readValues(currency string, said *problems) (v values, isValid bool) {
	isValid = true
	deletesRule := r.saysNone(colBase)
	for c := range colPrice {
		if deletesRule && c != colBase && c != colCommission && c != colCommissionFlat {
			continue
		}
		var err error
		if v[c], err = r.readValue(c, currency); err != nil {
			said.refuse(r.at(c), message.Of(err))
			isValid = false
		}
	}
	return v, isValid
}

// readValue returns a cell in the spelling of [values].
func (r row) readValue(c column, currency string) (string, error) {
	cell := r.cell(c)
	switch {
	case cell.IsBlank():
		return "", nil
	case cell.Unreadable() != nil:
		return "", cell.Unreadable()
	case c == colBase:
		if base, isKnown := bases[spreadsheet.Keyword(cell.Text)]; isKnown {
			return base, nil
		}
		return "", message.New("sheet.notBase").Text("text", quoted(cell.Text))
	case c == colCapAtFaceValue:
		if answer, isKnown := answers[spreadsheet.Keyword(cell.Text)]; isKnown {
			return answer, nil
		}
		return "", message.New("sheet.notYesOrNo").Text("text", quoted(cell.Text))
	case c == colCommission && r.saysNone(c):
		return none, nil
	}

	number, err := r.readNumber(c, currency)
	// A sheet may say no more than the API accepts.
	const mostDecimals, mostDigits = 6, 15
	text := spell(number, c)
	if whole, fraction, _ := strings.Cut(strings.TrimPrefix(text, "-"), "."); err == nil && (len(whole) > mostDigits || len(fraction) > mostDecimals) {
		err = message.New("spreadsheet.tooManyDigits").Text("text", quoted(cell.Text))
	}
	return text, err
}

func (r row) readNumber(c column, currency string) (models.Decimal, error) {
	cell, numbers := r.cell(c), r.table.numbers
	switch {
	case c == colAssumedCost:
		share, err := numbers.Share(cell)
		if err == nil && !models.IsPlausibleCost(share) {
			err = message.New("sheet.assumedCostRange")
		}
		return share, err
	case c.holdsRates():
		return numbers.Percent(cell)
	}
	amount, err := numbers.Amount(cell, currency)
	if err != nil || currency == "" {
		return amount, err
	}
	// The heading and the column of currencies say what the amount is in, as much as the cell does.
	for _, stated := range [...]string{string(r.table.headings[r.table.sourceOf(c)].unit), r.cell(colCurrency).Text} {
		if stated == "" || stated == currency {
			continue
		}
		if unit, _ := spreadsheet.UnitNamed(stated); !unit.CanMean(currency) {
			return amount, message.New("spreadsheet.otherCurrency").Text("text", quoted(cell.Text)).Text("unit", cmp.Or(unit.String(), quoted(stated))).Text("currency", currency)
		}
	}
	return amount, nil
}

// reads reports whether the table says anything of a column's value.
func (t *table) reads(c column) bool { return t.has(t.sourceOf(c)) }

// wantedRule is the rule that a row's values ask for, which is no rule if base is none.
// A column that the table lacks keeps its value, unless the row switches between a fixed price and a formula.
func (t *table) wantedRule(wanted, present ruleCells) ruleCells {
	switch {
	case wanted[colBase] == none:
		return ruleCells{}
	case wanted[colBase] != "":
		present[colFixedPrice] = ""
	}
	if wanted[colFixedPrice] != "" {
		present = ruleCells{colCapAtFaceValue: present[colCapAtFaceValue]}
	}
	for c := range ruleColumnCount {
		if !t.reads(c) {
			wanted[c] = present[c]
		}
	}
	return wanted
}
