package allowance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"plangraph/models"
)

var fourWeeks = &models.Validity{Count: 28, Unit: models.UnitDay}

// listing takes tags as "name: value", parted by "; ".
func listing(tags string, validity *models.Validity) *models.Listing {
	terms := &models.BillerTerms{Validity: validity}
	for tag := range strings.SplitSeq(tags, "; ") {
		name, value, _ := strings.Cut(tag, ": ")
		terms.Tags = append(terms.Tags, models.Attribute{Name: name, Value: value})
	}
	return &models.Listing{FaceValue: &models.Money{Minor: 29900, Currency: "INR"}, BillerTerms: terms}
}

func describe(l *models.Listing) string {
	var words []string
	for i, a := range []*models.Allowance{Data(l), SMS(l), Calls(l)} {
		if a == nil {
			continue
		}
		words = append(words, []string{"data", "sms", "calls"}[i])
		if a.IsUnlimited {
			words = append(words, "unlimited")
		}
		if a.PerDay != nil {
			words = append(words, fmt.Sprint(*a.PerDay, "/day"))
		}
		if a.Total != nil {
			words = append(words, fmt.Sprint(*a.Total))
		}
	}
	if credit := TalkTime(l); credit != nil {
		words = append(words, credit.String())
	}
	return strings.Join(words, " ")
}

// tagsByMeaning are for a validity of 28 days.
var tagsByMeaning = map[string][]string{
	"data 1536/day 43008": {
		"Data: 1.5GB/day", "Data: 1.5 GB/Day", "Data: 1.5 GB per day", "DATA: 1,5 Go par jour", "Data: 1.5 GB a day", "Daily Data: 1.5GB",
		"Data/Day: 1.5 GB", "dataBenefit: Daily 1.5GB", "High Speed Data: 1.5GB 4G data / day", "Total Data: 42 GB; Data: 1.5GB/day",
		"Data: 1.5GB/day; 5G Data: Unlimited",
	},
	"data 2048/day 57344": {
		"Total data: 56 GB; Data at high speed*: 2 GB/day", "Hi-speed data (GB/day): 2", "Total data: Unlimited; High_Speed_Data: 2 GB/day",
		"Data: 2GB/day (56 GB in total)", "Data: 2 GB (per day)", "Data: 2GB/day. Post FUP 64Kbps", "Data: 2 GB/day (speed reduces to 64 Kbps after daily limit)",
		"Data: 2GB/day + unlimited @64kbps", "Data: Unlimited (FUP: 2 GB/day)",
	},
	"data 2048/day 77824": {"Total data: 76 GB; Daily data: 2 GB/day + 20 GB"},
	"data 512/day 14336":  {"Total data: 14 GB (0.5GB/Day)"},
	"data 3072": {
		"Mobile Data: 3 GB, then unlimited at 80 kbps", "Data: 3GB thereafter 1 Mbps", "Données: 3 Go puis débit réduit", "Data (GB): 3", "Data in MB: 3072",
		"Data: 3 GB with reduced speed thereafter",
	},
	"data 307200":         {"Data: Unlimited (300 GB FUP)", "Data: Unlimited, fair usage policy of 300GB", "Data: Unlimited; Data FUP: 300 GB", "Data: Unlimited with 300 GB at high speed"},
	"data 1434/day 40152": {"Data: 1.4GB/day", "Data: 1.4GB/day; Total Data: 39.2GB"},
	"data 6144":           {"Data: 6 GB", "Data: 6GB", "Data: 6 Go", "Data: ६ GB", "Internet: 6 GB in all", "Data: 6GB/pack", "Data: 5 GB + 1 GB", "Data: 6GB/28 days"},
	"data 100/day 3000":   {"Data: 100 MB/Day + 200 MB", "Data: 200MB+100MB daily"},
	"data 4096":           {"Data: 2 GB/14 days", "Data: 1 GB per week", "Data: 1GB weekly", "Weekly data: 1 GB", "Data per week: 1 GB", "Data: 2 GB every 2 weeks"},
	"data":                {"Data: 2 GB/10 days", "Data: 50 GB/month"},
	"data unlimited":      {"Data: Unlimited", "Data: Truly unlimited*", "Data: unlimited 5G data"},
	"calls unlimited":     {"Calls: Unlimited", "Calls: Unlimited local, STD & Roaming", "Voice: Unlimited Local/STD calls", "Voice Calls: Illimités"},
	"sms 100/day 2800":    {"SMS: 100/day", "SMS: 100 /Day", "SMS: 100 per day", "SMS: 100 SMS/day", "SMS per day: 100", "SMS: 100 local SMS daily"},
	"sms 300":             {"SMS: 300", "SMS: 300 SMS"},
	"sms 1000":            {"SMS: 1,000", "SMS: 1 000"},
	"calls 200":           {"Calls: 200 mins", "Voice: 200 Minutes", "Calls: 200 local minutes", "Outgoing calls (mins): 200", "Calls: Unlimited (FUP 200 mins)"},
	"7.47 INR":            {"Talktime: 7.47", "Talktime: Rs. 7.47", "Talktime: ₹7.47", "Talk Time: INR 7.47", "talk_time: Rs.7.47/-"},
	"": {
		"Data: ", "Data: NA", "Data: 0", "Data: 0 GB", "Data: Sports Pack", "SMS: ", "SMS: NA", "SMS: 0", "SMS: Sports Pack",
		"Calls: NA", "Calls: 0", "Talktime: ", "Talktime: NA", "Talktime: 0", "Talktime: Rs 0.00", "Talktime: Sports Pack",
		"Calls: 107", "Calls: ₹ 64", "Calls: 10 Onnet Night Minutes", "Calls: Unlimited on-net", "Calls: 2.5p/sec",
		"Data: 6", "Data: 50p/MB", "Data: up to 2GB", "Data: 1-2 GB", "Data: -5 GB", "Data: .5 GB", "Data: 2 GB, 3 GB", "Data: 100 Mbps", "Data: 5G",
		"Data: Unlimited night data", "Data: 2GB/day + Unlimited 5G", "Data: 200 mins", "Data: 2GB 28 days", "Data: 2GB/0 days", "Data: 1 GB/hour",
		"Data: 9999999 TB", "SMS: 1.5", "SMS: Rs 1", "Talktime: 7.475", "Talktime: 100 DA", "Talktime: 200 mins", "Talktime: Unlimited",
		"Night Data: 2 GB", "Data speed: Unlimited", "Data rollover: 200 GB", "Roaming calls: 100 mins", "Backup: 2 GB", "Data: 1 GB; Data: 2 GB",
		"Total data: 10 GB; Data: 2 GB/day", "Total data: 14 GB (1GB/Day)", "Data: Unlimited; Total data: 10 GB", "Data: Unlimited (300 GB)",
		"Data: Unlimited at 64 kbps", "Data: Unlimited (64 kbps)", "Data: Unlimited (FUP)", "Data: Unlimited (FUP applies)", "Data: Unlimited (night)",
		"Data: 3 GB, then 1 GB/day at 64 kbps", "Data: 3 GB (1 GB at night)", "Data: 3 GB (Instagram only)", "Data: then 64 kbps", "Data after FUP: Unlimited",
		"SMS days: 28", "Talktime (mins): 200", "Data: 1 GB/day + 28 GB; Data: 2 GB/day",
		"5G Data: Unlimited", "Voice: 100 roaming mins", "Voice: Unlimited roaming", "Data Per Day: 2GB + 500MB", "SMS: 1/SMS", "Voice: 2 / mins",
	},
}

func TestTags(t *testing.T) {
	for want, tags := range tagsByMeaning {
		for _, tag := range tags {
			if got := describe(listing(tag, fourWeeks)); got != want {
				t.Errorf("%q: got %q, want %q", tag, got, want)
			}
		}
	}
}

func TestTotalFollowsTheValidity(t *testing.T) {
	year := &models.Validity{Count: 1, Unit: models.UnitYear}
	for _, c := range []struct {
		tag      string
		validity *models.Validity
		want     string
	}{
		{"Data: 1GB/day", nil, "data 1024/day"},
		{"Data: 1GB/day + 1GB", nil, "data 1024/day"},
		{"Total data: 76 GB; Data: 2GB/day + 20 GB", nil, "data 2048/day 77824"},
		{"Data: 2GB/day; Total data: 5 GB", nil, ""},
		{"Data: 1GB", nil, "data 1024"},
		{"Data: 1GB/day", year, "data 1024/day 373760"},
		{"Data: 1GB/month", year, "data 12288"},
		{"Data: 1GB/month", &models.Validity{Count: 90, Unit: models.UnitDay}, "data 3072"},
		{"Data: 1000 TB/day", year, "data 1048576000/day"},
	} {
		if got := describe(listing(c.tag, c.validity)); got != c.want {
			t.Errorf("%q over %v: got %q, want %q", c.tag, c.validity, got, c.want)
		}
	}
}

func TestPricesPerUnitRoundHalfUp(t *testing.T) {
	got := []int64{PerDay(29900, 28), PerDay(5, 2), PerDay(4, 3), PerDay(5, 3), PerGB(29900, 43008), PerGB(1900, 200)}
	if want := []int64{1068, 3, 1, 2, 712, 9728}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func FuzzTags(f *testing.F) {
	for _, tags := range tagsByMeaning {
		for _, tag := range tags {
			f.Add(tag, uint16(28))
		}
	}
	f.Fuzz(func(t *testing.T, tags string, days uint16) {
		l := listing(tags, &models.Validity{Count: int(days) + 1, Unit: models.UnitDay})
		for _, a := range []*models.Allowance{Data(l), SMS(l), Calls(l)} {
			switch {
			case a == nil:
			case !strings.Contains(tags, a.Text), a.IsUnlimited && (a.PerDay != nil || a.Total != nil):
				t.Errorf("%q gives %+v", tags, a)
			case a.PerDay != nil && a.Total != nil && *a.Total < *a.PerDay*l.Validity.Days():
				t.Errorf("%q gives %d a day, but only %d in %d days", tags, *a.PerDay, *a.Total, l.Validity.Days())
			}
		}
		if credit := TalkTime(l); credit != nil && credit.Minor <= 0 {
			t.Errorf("%q gives a talk time of %s", tags, credit)
		}
	})
}
