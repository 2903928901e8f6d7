package sheet

import (
	"strings"

	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/models"
)

// The words of a sheet's cells, as an export writes them.
const (
	baseCost      = "cost"
	baseFaceValue = "face_value"
	// none deletes a rule or a commission.
	none = "none"
	yes  = "yes"
)

// values are a row's cells in the one spelling that an export writes, so two settings are the same exactly if their cells are.
// A percentage, a fee or a flat amount of zero is blank, like a cap that is off.
type values [valueColumnCount]string

// ruleCells are the values of a rule. The zero value is no rule.
type ruleCells [ruleColumnCount]string

// commissionCells are the values of a commission. The zero value is none.
type commissionCells struct{ percent, flat string }

func (v values) rule() ruleCells { return ruleCells(v[:ruleColumnCount]) }

func (v values) commission() commissionCells {
	return commissionCells{v[colCommission], v[colCommissionFlat]}
}

// valuesOf takes a rule and its target's commission, either of which may be nil.
func valuesOf(rule *models.PriceRule, commission *models.Commission) (v values) {
	set := func(c column, number *models.Decimal) {
		if number != nil {
			v[c] = spell(*number, c)
		}
	}
	if commission != nil {
		set(colCommission, new(commission.Percent()))
		set(colCommissionFlat, &commission.Flat)
	}
	if rule == nil {
		return v
	}
	if rule.Base != nil {
		v[colBase] = strings.ToLower(string(*rule.Base))
	}
	if rule.CapAtFaceValue {
		v[colCapAtFaceValue] = yes
	}
	set(colPercent, &rule.Percent)
	set(colFee, &rule.Fee)
	set(colRoundUpTo, rule.RoundUpTo)
	set(colFixedPrice, rule.FixedPrice)
	set(colAssumedCost, pricing.AssumedCost(commission))
	return v
}

func spell(number models.Decimal, c column) string {
	if number.Sign() == 0 && (c == colPercent || c == colFee || c == colCommissionFlat) {
		return ""
	}
	return number.Reduce().String()
}

func spellPrice(price *models.Money) string {
	if price == nil {
		return ""
	}
	return spell(price.Amount(), colPrice)
}

// numberIn is nil for a blank value.
func numberIn(value string) *models.Decimal {
	if value == "" {
		return nil
	}
	var number models.Decimal
	_ = number.UnmarshalText([]byte(value)) // it was spelled from a number
	return &number
}

func (r ruleCells) edit(key pricing.RuleKey) models.Edit {
	if r == (ruleCells{}) {
		return models.Edit{DeleteRule: &models.RuleReference{Target: key.TargetID, PriceList: &key.PriceList}}
	}
	input := &models.PriceRuleInput{
		Target: key.TargetID, PriceList: key.PriceList, CapAtFaceValue: r[colCapAtFaceValue] == yes,
		Percent: numberIn(r[colPercent]), Fee: numberIn(r[colFee]), RoundUpTo: numberIn(r[colRoundUpTo]), FixedPrice: numberIn(r[colFixedPrice]),
	}
	if r[colBase] != "" {
		input.Base = new(models.PriceBase(strings.ToUpper(r[colBase])))
	}
	return models.Edit{SetRule: input}
}

func (c commissionCells) edit(target string) models.Edit {
	if c == (commissionCells{}) {
		return models.Edit{DeleteCommission: &target}
	}
	return models.Edit{SetCommission: &models.CommissionInput{Target: target, Percent: numberIn(c.percent), Flat: numberIn(c.flat)}}
}

func (r ruleCells) terms() *Terms {
	if r == (ruleCells{}) {
		return nil
	}
	return &Terms{
		Base: strings.ToUpper(r[colBase]), Percent: r[colPercent], Fee: r[colFee], RoundUpTo: r[colRoundUpTo],
		FixedPrice: r[colFixedPrice], CapAtFaceValue: r[colCapAtFaceValue] == yes,
	}
}

func (c commissionCells) terms() *Terms {
	if c == (commissionCells{}) {
		return nil
	}
	return &Terms{Percent: c.percent, Flat: c.flat}
}

// words gives, for example, "cost + 5% + 10, rounded up to 5".
func (r ruleCells) words() message.Message {
	var words message.Message
	switch {
	case r[colFixedPrice] != "":
		words = message.New("sheet.fixedAt").Decimal("price", *numberIn(r[colFixedPrice]))
	case r[colBase] == baseCost:
		words = message.New("sheet.cost")
	case r[colBase] == baseFaceValue:
		words = message.New("sheet.faceValue")
	default:
		return message.New("sheet.noRule")
	}
	words = plus(plus(words, r[colPercent], percentOf), r[colFee], numberOf)
	if r[colRoundUpTo] != "" {
		words = message.New("sheet.roundedUp").Part("rule", words).Decimal("step", *numberIn(r[colRoundUpTo]))
	}
	if r[colCapAtFaceValue] == yes {
		words = message.New("sheet.capped").Part("rule", words)
	}
	return words
}

// words gives, for example, "2% + 1.5".
func (c commissionCells) words() message.Message {
	if c == (commissionCells{}) {
		return message.New("sheet.noCommission")
	}
	return plus(percentOf(c.percent), c.flat, numberOf)
}

func percentOf(value string) message.Message {
	return message.New("sheet.percent").Decimal("number", *numberIn(value))
}

func numberOf(value string) message.Message {
	return message.New("sheet.number").Decimal("number", *numberIn(value))
}

// plus adds a term to a sum, unless its value is blank.
func plus(sum message.Message, value string, term func(string) message.Message) message.Message {
	switch size, isNegative := strings.CutPrefix(value, "-"); {
	case value == "":
		return sum
	case isNegative:
		return message.New("sheet.minus").Part("sum", sum).Part("term", term(size))
	default:
		return message.New("sheet.plus").Part("sum", sum).Part("term", term(size))
	}
}
