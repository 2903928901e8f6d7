package allowance

import (
	"math"

	"plangraph/internal/search"
	"plangraph/models"
)

// subject is what a tag is about, as a word to search for.
type subject string

const (
	nothing  subject = ""
	data     subject = "data"
	sms      subject = "sms"
	calls    subject = "calls"
	talkTime subject = "talktime"
)

// reading is what one tag says, whatever the plan's validity. It has statements unless it is about nothing.
type reading struct {
	subject subject
	// statements must agree, as those of "14 GB (0.5GB/day)" do.
	statements []statement
}

// statement has parts unless it is unlimited.
type statement struct {
	isUnlimited bool
	// isCap says that use goes on beyond the amount, but slowly. It is what an "unlimited" beside it comes to.
	isCap bool
	// parts add up, as in "100 MB/day + 200 MB".
	parts []part
	// currency is empty unless a talk time names one.
	currency search.Measure
}

type part struct {
	thousandths int64
	// every is the period after which the part renews. It is zero for a part that is given once.
	every search.Quantity
}

// whole rounds to the nearest megabyte, which is all that an Int can say.
func (p part) whole() int64 { return (p.thousandths + 500) / 1000 }

// over works the allowance out for a validity, which may be nil.
func (s statement) over(validity *models.Validity) *models.Allowance {
	if s.isUnlimited {
		return &models.Allowance{IsUnlimited: true}
	}
	var perDay, total int64
	isTotalKnown := true
	for _, p := range s.parts {
		if p.every.Days() == 1 {
			perDay += p.whole()
		}
		times := p.timesWithin(validity)
		isTotalKnown = isTotalKnown && times > 0
		total += p.whole() * times
	}
	if !isTotalKnown {
		total = 0
	}
	return &models.Allowance{PerDay: positiveInt(perDay), Total: positiveInt(total)}
}

// addsUpTo reports whether some number of days makes the total, for a plan whose validity is not known.
func (s statement) addsUpTo(total int) bool {
	daily := s.over(nil).PerDay
	if daily == nil {
		return false
	}
	rest := int64(total)
	for _, p := range s.parts {
		if p.every == (search.Quantity{}) {
			rest -= p.whole()
		}
	}
	days := (rest + int64(*daily)/2) / int64(*daily)
	return days > 0 && areAlike(s.over(&models.Validity{Count: int(days), Unit: models.UnitDay}).Total, &total)
}

// timesWithin says how often the part is given, or 0 if its period does not divide the validity.
func (p part) timesWithin(validity *models.Validity) int64 {
	const daysPerYear, daysPerMonth, mostTimes = 365, 30, 100_000
	if p.every == (search.Quantity{}) {
		return 1
	}
	if validity == nil {
		return 0
	}
	length, step := int64(validity.Days()), int64(p.every.Days())
	if p.every.Measure == search.Months && length%daysPerYear%daysPerMonth == 0 {
		length, step = length/daysPerYear*12+length%daysPerYear/daysPerMonth, p.every.Thousandths/1000
	}
	if length%step != 0 || length/step > mostTimes {
		return 0
	}
	return length / step
}

// positiveInt is nil for a number that is zero, or too large for a GraphQL Int.
func positiveInt(n int64) *int {
	if n < 1 || n > math.MaxInt32 {
		return nil
	}
	return new(int(n))
}
