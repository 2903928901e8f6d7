package catalog

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"
	"time"

	"plangraph/models"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true", "rapid.shrinktime": "5s"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// shelf keeps one scope as the store would.
type shelf struct {
	Scope
	now     time.Time
	consent Consent
	// settings holds, by operator, a stand-in for its rules and flag.
	settings map[string]string
}

func stocked(listings []models.Listing) *shelf {
	s := &shelf{
		Scope: Scope{Provider: models.OneClickDz, Plans: map[string]Plan{}, Notes: map[string]Note{}, KnownOperators: map[string]bool{}, Salt: "salt"},
		now:   time.Date(2031, time.March, 10, 12, 0, 0, 0, time.UTC), settings: map[string]string{},
	}
	s.sync(models.Batch{Listings: listings})
	return s
}

func (s *shelf) sync(batch models.Batch) Verdict {
	verdict := Judge(s.Scope, &batch, s.consent, s.now)
	if verdict.Refusal != "" {
		return verdict
	}
	for _, takeover := range verdict.Takeovers {
		s.settings[takeover.To] = s.settings[takeover.From]
	}
	for _, listing := range verdict.Listings {
		s.Plans[listing.ID], s.KnownOperators[listing.OperatorID] = Plan{Listing: listing}, true
	}
	for _, id := range verdict.Withdraw {
		s.Plans[id] = Plan{Listing: s.Plans[id].Listing, IsWithdrawn: true}
	}
	maps.Copy(s.Notes, verdict.Notes)
	s.State = verdict.State
	return verdict
}

func (s *shelf) list(listings ...[]models.Listing) Verdict {
	return s.sync(models.Batch{Listings: slices.Concat(listings...)})
}

// series gives plans for 1,000.00 dinars and more, of two operators, that cost 0.96.
func series(prefix string, count int) []models.Listing {
	listings := make([]models.Listing, count)
	for i := range listings {
		code := fmt.Sprintf("%s%02d", prefix, i)
		listings[i] = models.Listing{
			ID: code, Code: code, Name: code, Kind: models.KindFixed, OperatorID: []string{"Even", "Odd"}[i%2], IsEnabled: true,
			FaceValue: &models.Money{Minor: int64(1000_00 + 100_00*i), Currency: "DZD"}, CostMultiplier: new(models.NewDecimal(96, -2)),
		}
	}
	return listings
}

func edited(listings []models.Listing, edit func(*models.Listing)) []models.Listing {
	listings = slices.Clone(listings)
	for i := range listings {
		edit(&listings[i])
	}
	return listings
}

func times(percent int64) func(*models.Listing) {
	return func(l *models.Listing) {
		l.FaceValue = &models.Money{Minor: l.FaceValue.Minor * percent / 100, Currency: l.FaceValue.Currency}
	}
}

func costing(hundredths int64) func(*models.Listing) {
	return func(l *models.Listing) { l.CostMultiplier = new(models.NewDecimal(hundredths, -2)) }
}

func switchOff(l *models.Listing) { l.IsEnabled = false }

func idsOf(listings []models.Listing) (ids []string) {
	for _, listing := range listings {
		ids = append(ids, listing.ID)
	}
	return ids
}
