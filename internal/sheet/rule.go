package sheet

import (
	"errors"
	"strings"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// The words of the base and cap_at_face_value columns, as an export writes them.
const (
	baseCost      = "cost"
	baseFaceValue = "face_value"
	baseNone      = "none"
	yes           = "yes"
)

// meanings are keyed by [keyword].
type meanings map[string]string

func meaningsOf(wordsByMeaning map[string][]string) meanings {
	m := meanings{}
	for meaning, words := range wordsByMeaning {
		for _, word := range words {
			m[keyword(word)] = meaning
		}
	}
	return m
}

var (
	bases = meaningsOf(map[string][]string{
		baseCost:      {baseCost, "coût"},
		baseFaceValue: {baseFaceValue, "valeur faciale"},
		baseNone:      {baseNone, "aucun", "aucune"},
	})
	answers = meaningsOf(map[string][]string{
		yes: {yes, "y", "true", "1", "x", "oui", "vrai", "نعم", "صحيح", "हाँ", "हां"},
		"":  {"no", "n", "false", "0", "non", "faux", "لا", "خطأ", "नहीं"},
	})
)

// ruleCells are a rule in the one spelling that an export writes, so two rules are the same exactly if their cells are.
// A percentage or a fee of zero is blank, like a cap that is off. The zero value is no rule.
type ruleCells [ruleColumnCount]string

func cellsOf(rule *models.PriceRule) (cells ruleCells) {
	if rule == nil {
		return cells
	}
	if rule.Base != nil {
		cells[colBase] = strings.ToLower(string(*rule.Base))
	}
	if rule.CapAtFaceValue {
		cells[colCapAtFaceValue] = yes
	}
	for c, number := range map[column]*models.Decimal{
		colPercent: &rule.Percent, colFee: &rule.Fee, colRoundUpTo: rule.RoundUpTo,
		colFixedPrice: rule.FixedPrice, colAssumedCost: rule.AssumedCostMultiplier,
	} {
		if number != nil {
			cells[c] = spell(*number, c)
		}
	}
	return cells
}

func spell(number models.Decimal, c column) string {
	if number.Sign() == 0 && (c == colPercent || c == colFee) {
		return ""
	}
	return number.Reduce().String()
}

// number is nil for a blank cell.
func (r ruleCells) number(c column) *models.Decimal {
	if r[c] == "" {
		return nil
	}
	parsed, err := models.ParseNumber(r[c])
	if err != nil {
		return nil
	}
	return &parsed
}

// input is the rule as the API would receive it.
func (r ruleCells) input(key pricing.RuleKey) models.PriceRuleInput {
	input := models.PriceRuleInput{
		Target: key.TargetID, PriceList: key.PriceList, CapAtFaceValue: r[colCapAtFaceValue] == yes,
		Percent: r.number(colPercent), Fee: r.number(colFee), RoundUpTo: r.number(colRoundUpTo),
		FixedPrice: r.number(colFixedPrice), AssumedCostMultiplier: r.number(colAssumedCost),
	}
	if r[colBase] != "" {
		input.Base = new(models.PriceBase(strings.ToUpper(r[colBase])))
	}
	return input
}

// String puts the rule in words, such as "cost + 5% + 10, rounded up to 5".
func (r ruleCells) String() string {
	if r == (ruleCells{}) {
		return "no rule"
	}
	words := strings.ReplaceAll(r[colBase], "_", " ")
	add := func(c column, before, after string) {
		if r[c] != "" {
			words += before + r[c] + after
		}
	}
	add(colFixedPrice, "fixed at ", "")
	add(colPercent, " + ", "%")
	add(colFee, " + ", "")
	add(colRoundUpTo, ", rounded up to ", "")
	if r[colCapAtFaceValue] == yes {
		words += ", at most face value"
	}
	add(colAssumedCost, ", assuming a cost of ", " × face value")
	return strings.ReplaceAll(words, "+ -", "− ")
}

// readRuleCell returns a cell in the spelling of [ruleCells].
func readRuleCell(value cell, c column, marks decimalMarks, currency string) (string, error) {
	switch {
	case value.isBlank():
		return "", nil
	case value.unreadable() != nil:
		return "", value.unreadable()
	case c == colBase:
		if base, isKnown := bases[keyword(value.text)]; isKnown {
			return base, nil
		}
		return "", errors.New(quoted(value.text) + " is not cost, face_value or none")
	case c == colCapAtFaceValue:
		if answer, isKnown := answers[keyword(value.text)]; isKnown {
			return answer, nil
		}
		return "", errors.New(quoted(value.text) + " is not yes or no")
	}
	number, err := readNumber(value, c, marks, currency)
	if err != nil {
		return "", errors.New(quoted(value.text) + " " + err.Error())
	}
	return spell(number, c), nil
}

// readRule returns the rule that a row asks for, which is no rule if base is none. It reports false if it found a fault.
func (t *table) readRule(r row, present ruleCells) (wanted ruleCells, isValid bool) {
	if r.deletesRule() {
		return ruleCells{}, true
	}
	isValid = true
	for c := range ruleColumnCount {
		var err error
		if wanted[c], err = readRuleCell(r.cells[c], c, t.marks, currencyOf(r.cells[colTarget].text)); err != nil {
			t.refuse(r.number, c, "%v", err)
			isValid = false
		}
	}
	if !isValid {
		return wanted, false
	}

	// A column that the sheet lacks keeps its value, unless the row switches between a fixed price and a formula.
	formula := [...]column{colBase, colPercent, colFee, colRoundUpTo}
	for _, c := range formula {
		if wanted[colFixedPrice] != "" {
			present[c] = ""
		}
	}
	if wanted[colBase] != "" {
		present[colFixedPrice] = ""
	}
	for c := range ruleColumnCount {
		if !t.has(c) {
			wanted[c] = present[c]
		}
	}
	return wanted, true
}

func (r row) hasRule() bool {
	return [ruleColumnCount]cell(r.cells[:ruleColumnCount]) != [ruleColumnCount]cell{}
}

// currencyOf is empty for an ID that names nothing with a price to set.
func currencyOf(target string) string {
	_, provider, _ := models.ParseID(target)
	currency, _ := provider.RuleCurrency()
	return currency
}

func (r row) deletesRule() bool { return bases[keyword(r.cells[colBase].text)] == baseNone }
