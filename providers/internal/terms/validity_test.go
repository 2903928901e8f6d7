package terms

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"plangraph/models"
)

var validities = map[string]string{
	"28 Days":                   "28 DAY 28",
	"28 days":                   "28 DAY 28",
	"28  days":                  "28 DAY 28",
	"28days":                    "28 DAY 28",
	"28-Day":                    "28 DAY 28",
	"28 Day(s)":                 "28 DAY 28",
	"२८\u00a0days":              "28 DAY 28",
	"Valid for 28 days.":        "28 DAY 28",
	"28 days (4 weeks)":         "28 DAY 28",
	"1 Month":                   "1 MONTH 30",
	"Calendar Month":            "1 MONTH 30",
	"3 calendar months":         "3 MONTH 90",
	"Half-Yearly":               "6 MONTH 180",
	"12 Months":                 "12 MONTH 365",
	"1 Year":                    "1 YEAR 365",
	"2 Weeks":                   "14 DAY 14",
	"24 hours":                  "24 HOUR 1",
	"25 Hrs":                    "25 HOUR 2",
	"84 + 14 days":              "98 DAY 98",
	"2 + 1 weeks":               "21 DAY 21",
	"12+1 Months":               "13 MONTH 395",
	"1 month + 7 days":          "37 DAY 37",
	"28 days x 3":               "84 DAY 84",
	"336 (28 days * 12 cycles)": "336 DAY 336",

	"1 month(renews on the same date) days": "1 MONTH 30",
	"1 Year [auto-renews] Days":             "1 YEAR 365",
	"28 (one cycle) days":                   "28 DAY 28",
	"28 days days":                          "28 DAY 28",
	"1 month (renews) free":                 "none",

	"12 (365 days)":      "none",
	"NA":                 "none",
	"existing":           "none",
	"Active Plan":        "none",
	"0 days":             "none",
	"-5 days":            "none",
	"1.5 months":         "none",
	"2 GB/day":           "none",
	"28":                 "none",
	"28 days + 2":        "none",
	"999999 years x 999": "none",
	"":                   "none",
}

func TestParseValidity(t *testing.T) {
	for text, want := range validities {
		got := "none"
		if validity := parseValidity(text); validity != nil {
			got = fmt.Sprint(validity.Count, " ", validity.Unit, " ", validity.Days())
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestAValidityTagIsKnownByItsWords(t *testing.T) {
	for tag, want := range map[string]string{
		"Pack validity (days): 28": "28 days", "validityInDays: 84 + 14": "84 + 14 days", "PLANVALIDITY: 1 Year": "1 Year", "Validity of the plan*: 2 days": "2 days",
		"Validity (months): 3": "3 months", "Validity (days): 1 Month": "1 Month", "Package_Duration_Period: 7d": "7d",
		"OTT validity (days): 28": "", "Validity: 28": "", "Validity (days): 0": "", "Validity (days/months): 3": "", "Days: 28": "", "Plan: 28 days": "",
	} {
		name, value, _ := strings.Cut(tag, ": ")
		got := ""
		if validity := ValidityOf([]models.Attribute{{Name: name, Value: value}}, nil); validity != nil {
			got = validity.Text
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", tag, got, want)
		}
	}
}

func FuzzValidity(f *testing.F) {
	for text := range validities {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		validity := parseValidity(text)
		if validity == nil {
			return
		}
		if days := validity.Days(); validity.Text != text || days < 1 || max(days, validity.Count) > math.MaxInt32 {
			t.Fatalf("%q gives %+v", text, validity)
		}
		plain := fmt.Sprint(validity.Count, " ", validity.Unit)
		if again := parseValidity(plain); again == nil || again.Count != validity.Count || again.Unit != validity.Unit {
			t.Errorf("%q gives %s, which gives %+v", text, plain, again)
		}
	})
}
