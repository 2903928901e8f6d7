package wire

import (
	"strings"
	"time"
)

var (
	dateLayouts = []string{
		"2006-1-2", "20060102", "2006/1/2", "2006.1.2", "2006-Jan-2",
		"2-Jan-2006", "2-January-2006", "2/Jan/2006", "2 Jan 2006", "2 January 2006",
		"Jan 2, 2006", "Jan 2 2006", "January 2, 2006", "January 2 2006",
		"2/1/2006", "1/2/2006", "2-1-2006", "1-2-2006", "2.1.2006", "1.2.2006",
	}
	clockLayouts = []string{"", "T15:04:05", " 15:04:05", "T15:04", " 15:04", "T150405"}
	zoneLayouts  = []string{"", "Z07:00", "Z0700", "Z07"}
)

const maxTimeBytes = 64

// lastInstant is the latest time that JSON and SQL can hold.
var lastInstant = time.Date(9999, time.December, 31, 23, 59, 59, 999_999_000, time.UTC)

// Time is a date or an instant in any unambiguous spelling. The zero value is an absent one.
type Time struct {
	// value is in UTC unless hasZone is set.
	value   time.Time
	hasZone bool
}

// ParseTime reports false for text that is not a time. The first day of year 1,
// which Go and .NET write for a time that is not set, is an absent one.
func ParseTime(text string) (Time, bool) {
	for _, common := range []string{time.DateOnly, time.RFC3339} { // spares nearly all rows the search
		if t, ok := parseAs(common, text); ok {
			return t, t.isPlausible()
		}
	}
	if len(text) > maxTimeBytes {
		return Time{}, false
	}
	var found *Time
	for _, date := range dateLayouts {
		if t, ok := parseWithAnyClock(date, text); ok && found != nil && !t.value.Equal(found.value) {
			return Time{}, false // 03/04/2026 is in March or in April
		} else if ok {
			found = &t
		}
	}
	if found == nil {
		return Time{}, false
	}
	return *found, found.isPlausible()
}

func parseWithAnyClock(dateLayout, text string) (Time, bool) {
	for _, clock := range clockLayouts {
		for _, zone := range zoneLayouts {
			if t, ok := parseAs(dateLayout+clock+zone, text); ok {
				return t, true
			}
		}
	}
	return Time{}, false
}

func parseAs(layout, text string) (Time, bool) {
	value, err := time.Parse(layout, text)
	return Time{value, strings.Contains(layout, "Z07")}, err == nil
}

func (t Time) isPlausible() bool { return t.value.IsZero() || t.value.Year() >= 1000 }

// UnmarshalJSON implements [json.Unmarshaler].
func (t *Time) UnmarshalJSON(data []byte) error {
	text, ok := scalar(data)
	if text != "" {
		*t, ok = ParseTime(text)
	}
	if !ok {
		return unreadable[Time]()
	}
	return nil
}

// Instant reads a time without a zone as UTC. It is nil for an absent time.
func (t Time) Instant() *time.Time {
	if t.value.IsZero() {
		return nil
	}
	return storable(t.value)
}

// DayStart is the first instant of the time's day in a zone. It is nil for an absent time.
func (t Time) DayStart(zone *time.Location) *time.Time { return t.midnight(zone, 0) }

// DayEnd is the first instant after the time's day in a zone. It is nil for an absent time.
func (t Time) DayEnd(zone *time.Location) *time.Time { return t.midnight(zone, 1) }

func (t Time) midnight(zone *time.Location, daysLater int) *time.Time {
	if t.value.IsZero() {
		return nil
	}
	if t.hasZone {
		t.value = t.value.In(zone)
	}
	year, month, day := t.value.Date()
	return storable(time.Date(year, month, day+daysLater, 0, 0, 0, 0, zone))
}

func storable(t time.Time) *time.Time {
	if t.After(lastInstant) {
		t = lastInstant
	}
	return new(t.UTC().Truncate(time.Microsecond))
}
