package wire_test

import (
	"testing"
	"time"

	"plangraph/providers/internal/wire"
)

func TestSpellingsOfOneDay(t *testing.T) {
	zone := time.FixedZone("", 5*3600+1800)
	for _, text := range []string{
		"2031-03-04", "2031-3-4", "20310304", "2031/03/04", "04-Mar-2031", "4 MARCH 2031", "Mar 4, 2031",
		"2031-03-04T00:00:00", "2031-03-04 23:59:59.999", "2031-03-04T00:00:00Z", "2031-03-04T00:00:00.000+0530",
		"2031-03-03T18:30:00Z", "2031-Mar-04", "04-March-2031", "Mar 4 2031", "04-Mar-2031 00:00:00", "20310304T101500",
	} {
		day, ok := wire.ParseTime(text)
		if !ok {
			t.Errorf("%s is unreadable", text)
			continue
		}
		got := day.DayStart(zone).Format(time.RFC3339) + " " + day.DayEnd(zone).Format(time.RFC3339)
		if want := "2031-03-03T18:30:00Z 2031-03-04T18:30:00Z"; got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestInstant(t *testing.T) {
	for text, want := range map[string]string{
		"2031-03-04T10:00:00.123456789+02:00": "2031-03-04T08:00:00.123456Z",
		"2031-03-04 10:00:00":                 "2031-03-04T10:00:00Z",
		"9999-12-31T23:00:00-08:00":           "9999-12-31T23:59:59.999999Z",
		"0001-01-01T00:00:00":                 "absent",
		"0021-03-04":                          "unreadable",
		"2031-02-30":                          "unreadable",
		"03/04/2031":                          "unreadable",
		"25-04-2031":                          "2031-04-25T00:00:00Z",
		"04/25/2031 10:00":                    "2031-04-25T10:00:00Z",
		"04.04.2031":                          "2031-04-04T00:00:00Z",
		"1930348800":                          "unreadable",
	} {
		got := "unreadable"
		if parsed, ok := wire.ParseTime(text); ok && parsed.Instant() == nil {
			got = "absent"
		} else if ok {
			got = parsed.Instant().Format(time.RFC3339Nano)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
