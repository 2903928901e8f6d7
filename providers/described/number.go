package described

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"plangraph/internal/spreadsheet"
	"plangraph/models"
)

var (
	costKeys   = []string{"cost", "commissionPercent", "feePercent", "fee"}
	numberKeys = slices.Concat([]string{"faceValue", "minAmount", "maxAmount", "receives", "trialDays"}, costKeys)
)

// origin is where a plan's texts came from, which decides how they are read.
type origin interface {
	// number reads text for a key. The currency is that of an amount.
	number(key, text, currency string) (models.Decimal, error)
	// checkText says why a text is not what its author meant.
	checkText(key, text string) error
}

// jsonNumbers reads text as a program writes a number, or else as a person does, where that has only one reading.
type jsonNumbers struct{}

func (jsonNumbers) number(key, text, currency string) (models.Decimal, error) {
	if number, err := models.ParseNumber(text); err == nil {
		return number, nil
	}
	return readCell(spreadsheet.Numbers{}, spreadsheet.TextCell(text), key, currency)
}

func (jsonNumbers) checkText(string, string) error { return nil }

func readCell(numbers spreadsheet.Numbers, cell spreadsheet.Cell, key, currency string) (models.Decimal, error) {
	switch {
	case strings.HasSuffix(key, "Percent"):
		return numbers.Percent(cell)
	case key == "trialDays":
		return numbers.Count(cell)
	default:
		return numbers.Amount(cell, currency)
	}
}

// number is nil for a key that is absent, blank or unreadable. Its problems never quote the value, which may be a cost.
func (p *plan) number(key, currency string) *models.Decimal {
	value := p.fields[key]
	if isBlank(value) {
		return nil
	}
	text, _ := scalar(value)
	number, err := models.ParseNumber(text)
	if _, isText := value.(string); isText {
		number, err = p.origin.number(key, text, currency)
	}
	if err != nil {
		p.refuse("%s is not a number that can be read in only one way%s", key, prefixed(", in ", currency))
		return nil
	}
	return &number
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

// amount is in major units, and may be finer than the currency.
func (p *plan) amount(key, currency string) *models.Decimal {
	number := p.number(key, currency)
	if digits, _ := models.MinorDigits(currency); number != nil && p.file.isMinor {
		return new(number.Shift(-digits))
	}
	return number
}

func (p *plan) money(key string) *models.Money {
	amount := p.amount(key, p.file.Profile.Currency)
	if amount == nil {
		p.refuse("%s is missing", key)
		return nil
	}
	money, err := models.NewMoney(*amount, p.file.Profile.Currency)
	if err != nil {
		p.refuse("%s: %v", key, err)
		return nil
	}
	return &money
}

// receives is nil unless the amount is exact in its currency, and says more than the face value.
func (p *plan) receives(faceValue *models.Money) *models.Money {
	currency := strings.ToUpper(p.text("receivesCurrency"))
	if isBlank(p.fields["receives"]) {
		return nil
	}
	if len(currency) != len("USD") {
		p.refuse("receives needs receivesCurrency, an ISO 4217 code such as NGN")
		return nil
	}
	amount := p.amount("receives", currency)
	if amount == nil {
		return nil
	}
	money, err := models.NewMoney(*amount, currency)
	if err != nil || money.Minor <= 0 || faceValue != nil && money == *faceValue {
		return nil
	}
	return &money
}

// readCost leaves the cost unknown if the plan says nothing of it.
func (p *plan) readCost(l *models.Listing) {
	currency := p.file.Profile.Currency
	cost, commission := p.amount("cost", currency), p.number("commissionPercent", "")
	feePercent, fee := p.number("feePercent", ""), p.amount("fee", currency)
	hasFees := !orZero(feePercent).IsZero() || !orZero(fee).IsZero()
	_, namesCommission := p.fields["commissionPercent"]
	switch {
	case l.FaceValue == nil || l.FaceValue.Minor <= 0:
		return
	case cost != nil && (commission != nil || hasFees):
		p.refuse("give either cost, or commissionPercent, feePercent and fee")
		return
	case cost != nil:
		l.CostMultiplier, l.CostFlat = splitCost(*cost, l.FaceValue.Amount())
	// Fees of zero beside a commission that has gone missing are no sign that there is none.
	case commission != nil || hasFees || !namesCommission && (feePercent != nil || fee != nil):
		percent := models.NewDecimal(100, 0).Sub(orZero(commission)).Add(orZero(feePercent))
		l.CostMultiplier, l.CostFlat = new(percent.Shift(-2).Reduce()), orZero(fee).Reduce()
	default:
		return
	}
	if err := checkCost(l); err != nil {
		p.refuse("%v", err)
	}
}

// checkCost lets a fee be large beside a small amount, as real ones are.
func checkCost(l *models.Listing) error {
	face := l.FaceValue.Amount()
	cost := face.Mul(*l.CostMultiplier).Add(l.CostFlat)
	if !models.IsPlausibleCost(*l.CostMultiplier) || cost.Add(cost).Cmp(face) < 0 {
		return errors.New("the cost is not between half the face value and one and a half times it")
	}
	if _, err := models.NewMoney(models.NewDecimal(l.CostFlat.Ceil(), 0), l.FaceValue.Currency); err != nil {
		return errors.New("fee is too large")
	}
	return nil
}

// splitCost gives a stated cost exactly, as a share of the face value and the little that six decimals leave over.
// The share is what the guard compares from day to day, and what a held face value is costed with.
func splitCost(cost, faceValue models.Decimal) (multiplier *models.Decimal, flat models.Decimal) {
	const decimals = 6
	scaled, _ := new(big.Rat).SetString(cost.Shift(decimals).String())
	divisor, _ := new(big.Rat).SetString(faceValue.String())
	scaled.Quo(scaled, divisor)
	units := new(big.Int).Quo(scaled.Num(), scaled.Denom())
	if !units.IsInt64() {
		return &models.Decimal{}, flat // which is refused as implausible
	}
	share := models.NewDecimal(units.Int64(), -decimals).Reduce()
	return &share, cost.Sub(faceValue.Mul(share)).Reduce()
}

func orZero(d *models.Decimal) models.Decimal {
	if d == nil {
		return models.Decimal{}
	}
	return *d
}
