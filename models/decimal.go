package models

import (
	"errors"
	"math"
	"regexp"

	"github.com/cockroachdb/apd/v3"
)

// Decimal is an exact, immutable number. The zero value is 0.
type Decimal struct {
	value apd.Decimal
}

var (
	decimalInput = regexp.MustCompile(`^-?[0-9]{1,15}(\.[0-9]{1,6})?$`)
	// Providers send what their JSON encoders make of floats. The bounds keep the arithmetic small.
	decimalNumber = regexp.MustCompile(`^[-+]?([0-9]{1,30}(\.[0-9]{0,30})?|\.[0-9]{1,30})([eE][-+]?[0-9]{1,2})?$`)
)

// NewDecimal returns units × 10^exponent.
func NewDecimal(units int64, exponent int32) Decimal {
	return Decimal{*apd.New(units, exponent)}
}

// ParseDecimal reads a number as clients may write it. Its errors never repeat the text, which may be a cost.
func ParseDecimal(text string) (Decimal, error) {
	if !decimalInput.MatchString(text) {
		return Decimal{}, Errorf(CodeBadUserInput, "a Decimal %s", ruleBrokenBy(text))
	}
	return ParseNumber(text)
}

// decimalRules are tried in order, so that the most telling cause is named.
var decimalRules = []struct {
	mistake *regexp.Regexp
	rule    string
}{
	{regexp.MustCompile(`^\s*$`), "cannot be empty; to give no value, leave it out or send null"},
	{regexp.MustCompile(`[%٪％]`), "has no percent sign: write 5 for five percent"},
	{regexp.MustCompile(`[,،٫٬]`), "has no comma: write a point before the decimals, and nothing between thousands, as in 1250.5"},
	{regexp.MustCompile(`^[-+]?[0-9.]+[eE][-+]?[0-9]+$`), "has no exponent: write out all its digits"},
	{regexp.MustCompile(`[\pL\p{Sc}]`), "has no letters and no currency sign: write only the number"},
	{regexp.MustCompile(`[\s\pZ'’_]|\..*\.`), "has no spaces, and nothing between thousands"},
	{regexp.MustCompile(`[^\P{Nd}0-9]`), "is written with the digits 0 to 9"},
	{regexp.MustCompile(`^\+`), "has no plus sign"},
	{regexp.MustCompile(`^-?\.|\.$`), "has a digit on each side of its point, as in 0.5"},
	{regexp.MustCompile(`^-?[0-9]+(\.[0-9]+)?$`), "has at most 15 digits before the point, and at most 6 after it"},
}

func ruleBrokenBy(text string) string {
	for _, r := range decimalRules {
		if r.mistake.MatchString(text) {
			return r.rule
		}
	}
	return "has only digits, one point and a leading hyphen, as in -12.50"
}

// ParseNumber reads a number as providers may write it, with more digits or a small exponent.
func ParseNumber(text string) (Decimal, error) {
	if !decimalNumber.MatchString(text) {
		return Decimal{}, errors.New("not a number of a reasonable size")
	}
	return parseTrusted(text)
}

func parseTrusted(text string) (Decimal, error) {
	var d Decimal
	if _, _, err := d.value.SetString(text); err != nil || d.value.Form != apd.Finite {
		return Decimal{}, errors.New("not a number")
	}
	if d.value.IsZero() {
		d.value.Negative = false
	}
	return d, nil
}

// String never uses an exponent.
func (d Decimal) String() string { return d.value.Text('f') }

// Sign returns -1, 0 or 1.
func (d Decimal) Sign() int { return d.value.Sign() }

// IsZero reports whether d is 0, however it is spelled.
func (d Decimal) IsZero() bool { return d.value.IsZero() }

// Cmp returns -1, 0 or 1 as d is below, equal to or above other.
func (d Decimal) Cmp(other Decimal) int { return d.value.Cmp(&other.value) }

// Add returns d + other.
func (d Decimal) Add(other Decimal) Decimal { return exactly(apd.BaseContext.Add, d, other) }

// Sub returns d − other.
func (d Decimal) Sub(other Decimal) Decimal { return exactly(apd.BaseContext.Sub, d, other) }

// Mul returns d × other.
func (d Decimal) Mul(other Decimal) Decimal { return exactly(apd.BaseContext.Mul, d, other) }

// exactly applies an operation of apd.BaseContext, which never rounds.
func exactly(op func(result, x, y *apd.Decimal) (apd.Condition, error), x, y Decimal) Decimal {
	var result Decimal
	if _, err := op(&result.value, &x.value, &y.value); err != nil {
		// It takes an exponent beyond ±100,000, which no parser here lets in.
		panic(err)
	}
	return result
}

// Shift returns d × 10^places.
func (d Decimal) Shift(places int32) Decimal {
	d.value.Exponent += places
	return d
}

// Reduce drops trailing zeros, so that equal numbers are spelled alike.
func (d Decimal) Reduce() Decimal {
	var reduced Decimal
	reduced.value.Reduce(&d.value)
	return reduced
}

// IsInteger reports whether d has no fraction.
func (d Decimal) IsInteger() bool { return d.Reduce().value.Exponent >= 0 }

// Floor returns the largest integer not above d, or the nearest that an int64 holds.
func (d Decimal) Floor() int64 {
	if units, scale, isSmall := d.asFraction(); isSmall {
		return units / scale
	}
	return d.toInteger(apd.BaseContext.Floor)
}

// Ceil returns the smallest integer not below d, or the nearest that an int64 holds.
func (d Decimal) Ceil() int64 {
	if units, scale, isSmall := d.asFraction(); isSmall {
		return (units + scale - 1) / scale
	}
	return d.toInteger(apd.BaseContext.Ceil)
}

// asFraction gives d as units / scale, if it is not negative and both leave room in an int64. That is so of nearly
// every price, and rounding one that way is several times quicker.
func (d Decimal) asFraction() (units, scale int64, isSmall bool) {
	const mostDecimals, mostBits = 18, 62
	if d.value.Negative || d.value.Exponent > 0 || d.value.Exponent < -mostDecimals || d.value.Coeff.BitLen() > mostBits {
		return 0, 0, false
	}
	scale = 1
	for range -d.value.Exponent {
		scale *= 10
	}
	return d.value.Coeff.Int64(), scale, true
}

func (d Decimal) toInteger(round func(result, x *apd.Decimal) (apd.Condition, error)) int64 {
	rounded := exactly(func(result, x, _ *apd.Decimal) (apd.Condition, error) { return round(result, x) }, d, d)
	n, err := rounded.value.Int64()
	switch {
	case err == nil:
		return n
	case d.Sign() < 0:
		return math.MinInt64
	default:
		return math.MaxInt64
	}
}

// MarshalText implements [encoding.TextMarshaler].
func (d Decimal) MarshalText() ([]byte, error) { return d.value.Append(nil, 'f'), nil }

// UnmarshalText reads what MarshalText wrote.
func (d *Decimal) UnmarshalText(text []byte) (err error) {
	*d, err = parseTrusted(string(text))
	return err
}
