package search

import (
	"strconv"

	"plangraph/models"
)

// Measure is what a quantity counts: one of these, or a currency's code.
type Measure string

// The measures other than currencies.
const (
	Megabytes Measure = "MB"
	Hours     Measure = "hour"
	Days      Measure = "day"
	Months    Measure = "month"
	Minutes   Measure = "minute"
	Messages  Measure = "SMS"
)

// Quantity is a number with its unit. 1.5 GB is 1,536,000 thousandths of a megabyte.
type Quantity struct {
	Thousandths int64
	Measure     Measure
}

func of(count int64, measure Measure) Quantity { return Quantity{1000 * count, measure} }

// times returns so many of a unit. It refuses a number that is too long to be exact, and part of a period.
func (q Quantity) times(n number) (Quantity, bool) {
	const maxWholeDigits, maxDecimals = 9, 3
	if len(n.whole) > maxWholeDigits || len(n.fraction) > maxDecimals || n.fraction != "" && q.isPeriod() {
		return Quantity{}, false
	}
	thousandths, err := strconv.ParseInt(n.whole+n.fraction+"000"[len(n.fraction):], 10, 64)
	return Quantity{q.Thousandths / 1000 * thousandths, q.Measure}, err == nil
}

func (q Quantity) isPeriod() bool {
	return q.Measure == Hours || q.Measure == Days || q.Measure == Months
}

// Days gives a period as [models.Validity.Days] would, and 0 for any other quantity.
func (q Quantity) Days() int {
	period := models.Validity{Count: int(q.Thousandths / 1000)}
	switch q.Measure {
	case Hours:
		period.Unit = models.UnitHour
	case Days:
		period.Unit = models.UnitDay
	case Months:
		period.Unit = models.UnitMonth
	default:
		return 0
	}
	return period.Days()
}

// term is the same for equal quantities. Hours stay hours unless they fill days: "2 hours of calls" is no plan of 1 day.
func (q Quantity) term() Term {
	if q.isPeriod() && (q.Measure != Hours || q.Thousandths%24_000 == 0) {
		q = of(int64(q.Days()), Days)
	}
	return Term{QuantityTerm, strconv.FormatInt(q.Thousandths, 10) + string(q.Measure)}
}

// PeriodNamed reads a folded word such as "month" or "weekly".
func PeriodNamed(word string) (Quantity, bool) {
	if period, ok := namedPeriods[word]; ok {
		return period, true
	}
	return units[word], units[word].isPeriod()
}

// IsUnit reports whether a folded word makes a quantity of a number, as "gb" and "rs" do.
func IsUnit(word string) bool { return units[word].Measure != "" || currencies[word].code != "" }
