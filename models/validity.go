package models

// ValidityUnit is the unit in which a provider states a validity.
type ValidityUnit string

// The values of the GraphQL enum ValidityUnit.
const (
	UnitHour  ValidityUnit = "HOUR"
	UnitDay   ValidityUnit = "DAY"
	UnitMonth ValidityUnit = "MONTH"
	UnitYear  ValidityUnit = "YEAR"
)

// Validity is how long a biller plan lasts.
type Validity struct {
	Count int          `json:"count"`
	Unit  ValidityUnit `json:"unit"`
	Text  string       `json:"text"`
}

// Days makes validities comparable: hours round up, a month is 30 days, twelve months or a year 365.
func (v Validity) Days() int {
	switch v.Unit {
	case UnitHour:
		return (v.Count + 23) / 24
	case UnitMonth:
		return v.Count/12*365 + v.Count%12*30
	case UnitYear:
		return v.Count * 365
	default:
		return v.Count
	}
}
