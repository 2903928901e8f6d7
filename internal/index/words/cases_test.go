package words

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bits-and-blooms/bitset"

	"plangraph/internal/search"
	"plangraph/models"
)

// shelf is some invented plans, each named by a letter from A.
type shelf struct {
	Index
	all *bitset.BitSet
}

func newShelf(listings ...*models.Listing) shelf {
	editor := Index{}.Edit()
	for slot, listing := range listings {
		editor.Put(Document{Slot: uint32(slot), Listing: listing})
	}
	return shelf{editor.Done(), bitset.New(uint(len(listings))).SetAll()}
}

func described(texts ...string) (listings []*models.Listing) {
	for _, text := range texts {
		listings = append(listings, &models.Listing{Description: models.OptionalText(text)})
	}
	return listings
}

// find lists the letters of each tier, best first.
func (s shelf) find(q *search.Query) string {
	var tiers []string
	for _, tier := range s.Tiers(q) {
		letters := ""
		for slot := range tier.Slots.EachSet() {
			letters += string(rune('A' + slot))
		}
		tiers = append(tiers, letters)
	}
	return strings.Join(tiers, " ")
}

func TestWhatEachSpellingFinds(t *testing.T) {
	for _, c := range []struct{ text, finds, misses string }{
		{"1.5GB/day", "1.5gb; 1,50 Go; ١٫٥ جيغا; 1536 mb; 1.5 gb daily; 1.5 go par jour; day; gb", "5gb; 1gb; 1 day; 5; 15"},
		{"2 GB daily", "2gb/day; 2 gb per day; 2 gb a day; 2GB-daily", "2 days"},
		{"1 GB for 28 Days", "4 weeks; 28 jours; 28j; 28-day; 1gb28days; 28 दिन", "1gb/day; 1 day; 28 gb; 2 days"},
		{"1 Gbps", "1gbps; 1 gbps; 1g", "1 gb; 1gb"},
		{"valid 24 hours", "1 day; 24h", "24 days"},
		{"2 hours of calls", "2 hrs", "1 day"},
		{"worth Rs.1,000", "1000; 1 000; 1,000; ₹1000; 1000 rs; inr 1000; rs1000; 1000/-; 10", "000; 1000 da; ₹100; ₹1"},
		{"bonus 1 500 DA", "1500; 1.500 DA; 1500 دج; 1500 د.ج; 1 500; 1500da", "500; 500 da; ₹1500"},
		{"1,00,000 points", "100000; 1,00,000; 100,000", "00"},
		{"Mix 50 100 SMS", "mix 50; mix50; 100 sms", "50 sms; 50100 sms"},
		{"299 rs 28 days", "₹299; 28 days", "₹28"},
		{"Mix 500 Rs 299", "₹299", "₹500"},
		{"Rs 10,20,30", "20; 30; ₹10", "10.2"},
		{"Rs.249,1.5GB/day", "₹249; 1.5gb; 249 1.5gb daily", "5gb; 1gb"},
		{"1.5,2.5 or 3 GB", "1.5; 2.5", "5"},
		{"Cricket pack .5GB", "0.5gb; .5 gb; 512mb", "5gb"},
		{"Cricket pack.5GB, Rs.7", "5gb; ₹7", "0.5gb"},
		{"100 local SMS", "100 sms", "10 sms"},
		{"84 + 14 days", "84 days; 14 days", "8 days"},
		{"10 films on the go, 1 screen per day", "10; go", "10 gb; 1 day"},
		{"Zee 5 with 2 GB", "zee5; 2gb", "5 gb"},
		{"JioHotstar", "jiohotstar; jio hotstar; hotstar; jio hot", "star"},
		{"Movie Box, Music", "moviebox; movieb; movie-box", "boxmusic; ovie"},
		{"كافة العروض", "عروض; العروض; عرو", "روض"},
		{"فاتورة", "الفاتورة; الفات", "تورة"},
		{"Ooredoo illimité", "أوريدو; اوري; unlimited", "جازي"},
		{"موبيليس", "mobilis", "djezzy"},
		{"Unlimited voice", "unlimited calls; appels illimités; مكالمات", "app; unlimited data"},
		{"84 days", "3 months; 3 mois; quarterly; 3 mon", "1 month; 90 days; 2 months"},
		{"336 days", "1 year; annual", "365 days"},
		{"12 Months", "1 year; 365 days; annual; 1 an", "1 month; 12 days"},
	} {
		s := newShelf(described(c.text)...)
		for want, searches := range map[bool]string{true: c.finds, false: c.misses} {
			for typed := range strings.SplitSeq(searches, "; ") {
				if got := s.Match(parse(t, typed)).Any(); got != want {
					t.Errorf("%q finds %q: %t", typed, c.text, got)
				}
			}
		}
	}
}

func TestEachStepOfTypingFindsThePlan(t *testing.T) {
	s := newShelf(described("Orbit StarPlay 1.5GB/day, 84 days, Movie Box, 12 Months, 100 SMS, Djezzy")...)
	for _, whole := range []string{
		"orbit 1.5gb/day", "1,5 go par jour", "1.5 gb per day", "1.5 GB daily 84 days", "84jours", "12 months", "star play", "moviebox", "100 sms",
	} {
		for end := range len(whole) {
			if typed := whole[:end+1]; s.Match(parse(t, typed)).None() {
				t.Errorf("%q finds nothing", typed)
			}
		}
	}
}

func TestCodes(t *testing.T) {
	codes := []string{"PACK_2_DAYS", "e4a299f-12da34", "007", "MIX500_DJEZZY", "v1-plan-4405071524-aa-qlAtAf", "DATA_1.5GB", "RS_10_1_000"}
	var listings []*models.Listing
	for _, code := range codes {
		listings = append(listings, &models.Listing{Code: code})
	}
	s := newShelf(listings...)
	for slot, code := range codes {
		if got, want := s.find(parse(t, code)), string(rune('A'+slot)); got != want {
			t.Errorf("%q finds %q, want %q", code, got, want)
		}
	}
	for _, typed := range []string{"299", "12 da", "7", "5gb"} {
		if got := s.find(parse(t, typed)); got != "" {
			t.Errorf("%q finds %q", typed, got)
		}
	}
}

func TestTiers(t *testing.T) {
	s := newShelf(
		&models.Listing{Description: "Starter gold"}, &models.Listing{Name: "Starter gold"},
		&models.Listing{Description: "Star gold"}, &models.Listing{Name: "Star", Description: "golden star"},
	)
	for typed, want := range map[string]string{"star": "D C B A", "star gold": "C B D A", "sta": "BD AC"} {
		if got := s.find(parse(t, typed)); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func TestADailyQuantityComesFirst(t *testing.T) {
	s := newShelf(described("2 GB and 100 SMS a day", "2 GB of data a day", "Daily 2GB", "2 GB")...)
	if got := s.find(parse(t, "2gb/day")); got != "BC A" {
		t.Errorf("got %q", got)
	}
}

func TestAMonthFindsFourWeeksAfterThirtyDays(t *testing.T) {
	var listings []*models.Listing
	for _, days := range []int{28, 30, 31, 21, 84, 90} {
		listings = append(listings, &models.Listing{BillerTerms: &models.BillerTerms{Validity: &models.Validity{Count: days, Unit: models.UnitDay}}})
	}
	s := newShelf(listings...)
	for typed, want := range map[string]string{"1 month": "B AC", "monthly": "B AC", "شهري": "B AC", "3 months": "F E", "30 days": "B", "4 weeks": "A"} {
		if got := s.find(parse(t, typed)); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func TestWordsThatAPlanDoesNotHold(t *testing.T) {
	s := newShelf(
		&models.Listing{Name: "Prepaid", Kind: models.KindDynamic}, &models.Listing{Name: "Prepaid", Kind: models.KindFixed},
		&models.Listing{BillerTerms: &models.BillerTerms{Tags: []models.Attribute{{Name: "Voice", Value: "Unlimited"}, {Name: "Internet", Value: "NA"}}}},
	)
	for typed, want := range map[string]string{
		"flexy": "A", "فليكسي": "A", "الفليكسي": "A", "flex prepaid": "A", "unlimited calls": "C", "unlimited cal": "C", "appels": "C", "data": "",
	} {
		if got := s.find(parse(t, typed)); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func TestCorrections(t *testing.T) {
	s := newShelf(described(
		"Orbit movies 299, 84 days", "Nimbus movers pack 5000", "Nimbus cricket", "Mobilis فاتورة", "secret orbits crickets")...)
	s.all.Clear(4)
	for typed, want := range map[string]string{
		"nimbos": "nimbus", "nimbsu": "nimbus", "nmbus": "nimbus", "ximbus": "nimbus", "nimbuss crikcet": "nimbus cricket",
		"Orbit recharge": "orbit", "best nimbos pack": "nimbus pack", "orbit rechrge ₹299": "", "orbit rechrge 299": "orbit 299",
		"orbit movers": "", "nimbus moves": "nimbus movers", "orbit moves": "orbit movies", "orbit299": "orbit 299", "84 dayss": "84 days",
		"موبيلييس": "موبيليس", "فاطورة": "فاتوره",
		"orbt": "", "nombos": "", "50001": "", "orbit 298": "", "recharge": "", "secrat": "", "cricketz": "cricket",
	} {
		got := ""
		if corrected := s.Correct(parse(t, typed), s.all); corrected != nil {
			got = corrected.String()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func BenchmarkIndex(b *testing.B) {
	const plans = 100_000
	pick := func(i int, choices string) string { all := strings.Split(choices, ","); return all[i%len(all)] }
	documents := make([]Document, plans)
	for i := range documents {
		size := pick(i/3, "1 GB a day,1.5GB/day,2 GB per day,25 GB in all,unlimited 5G data")
		documents[i] = Document{Slot: uint32(i), Operator: &models.Operator{Name: pick(i/500, "Orbit Mobile,Nimbus Play,Comet Fibre")}, Listing: &models.Listing{
			Code: fmt.Sprint(i), Name: pick(i, "Unlimited · 28 Days,Data · 84 Days,डेटा पैक · 1 Year"), FaceValue: &models.Money{Minor: int64(i%700+1) * 100, Currency: "INR"},
			Description: models.OptionalText(fmt.Sprintf("%s Saver%c%c%c: %s, with %s", pick(i/7, "Super,Smart,Monsoon"), 'a'+i%26, 'a'+i%23, 'a'+i%19, size, pick(i, "cashback,cricket highlights"))),
			BillerTerms: &models.BillerTerms{Tags: []models.Attribute{{Name: "Data", Value: size}, {Name: "SMS", Value: "100/day"}}},
		}}
	}
	build := func() Index {
		editor := Index{}.Edit()
		for _, d := range documents {
			editor.Put(d)
		}
		return editor.Done()
	}
	index, all := build(), bitset.New(plans).SetAll()
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			build()
		}
	})
	for _, typed := range []string{"s", "1", "orbit 1.5gb daily"} {
		b.Run("rank "+typed, func(b *testing.B) {
			for b.Loop() {
				q := parse(b, typed)
				index.Match(q)
				index.Tiers(q)
			}
		})
	}
	b.Run("correct", func(b *testing.B) {
		for b.Loop() {
			index.Correct(parse(b, "nimbos crickte recharge"), all)
		}
	})
}
