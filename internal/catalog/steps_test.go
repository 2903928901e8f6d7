package catalog

import (
	"testing"
	"time"

	"plangraph/models"
)

const day = 24 * time.Hour

func TestAMoveInStepsIsHeldAtTheStepThatGoesTooFar(t *testing.T) {
	for name, test := range map[string]struct {
		edit  func(int64) func(*models.Listing)
		pause time.Duration
		steps []int64
		// isHeld is about the last step. No other may be held.
		isHeld bool
	}{
		"half as much again, twice":         {times, time.Hour, []int64{150, 225}, true},
		"a quarter off, three times":        {times, day, []int64{75, 56, 42}, true},
		"after the first price is old":      {times, 4 * day, []int64{140, 190, 240, 381}, true},
		"twice the lowest of the week":      {times, day, []int64{60, 80, 115, 150}, true},
		"slowly enough":                     {times, 7 * day, []int64{150, 225, 330}, false},
		"back in steps":                     {times, time.Hour, []int64{190, 140, 94}, false},
		"about back, and then a little off": {times, time.Hour, []int64{195, 102, 96}, false},
		"to and fro":                        {times, time.Hour, []int64{60, 110, 60, 110, 100}, false},
		"costs fall by 0.07 a sync":         {costing, time.Hour, []int64{89, 82}, true},
		"costs fall by 0.1 in all":          {costing, time.Hour, []int64{91, 86}, false},
		"a rise is taken back in steps":     {costing, time.Hour, []int64{130, 115, 97, 95}, false},
		"costs fall below where they began": {costing, time.Hour, []int64{120, 100, 85}, true},
	} {
		usual := series("P", 5)
		s := stocked(usual)
		for i, step := range test.steps {
			s.now = s.now.Add(test.pause)
			hold := s.list(edited(usual, test.edit(step))).State.PriceMove
			if (hold != nil) != (test.isHeld && i == len(test.steps)-1) || hold != nil && hold.Changed != len(usual) {
				t.Errorf("%s, at %d: got the hold %+v", name, step, hold)
			}
		}
	}
}

func TestOnlyAnAdminReleasesAMoveInStepsWhichThenIsTheStart(t *testing.T) {
	usual := series("P", 5)
	s := stocked(usual)
	s.list(edited(usual, times(150)))
	s.list(edited(usual, times(225)))
	s.now = s.now.Add(30 * day)
	hold := s.list(edited(usual, times(225))).State.PriceMove
	if amount := s.Plans["P00"].Listing.FaceValue.Minor; hold == nil || amount != 1500_00 {
		t.Fatalf("after a month: got the hold %+v, and the amount %d", hold, amount)
	}
	s.consent.HoldID = hold.ID
	for _, percent := range []int64{225, 300, 440} {
		if hold := s.list(edited(usual, times(percent))).State.PriceMove; hold != nil {
			t.Errorf("at %d: got the hold %+v", percent, hold)
		}
	}
	if s.list(edited(usual, times(450))).State.PriceMove == nil {
		t.Error("twice the accepted amount was believed")
	}
}

func TestAnExchangeRateThatMovesEveryHourHoldsNothing(t *testing.T) {
	usual := series("P", 8)
	s := stocked(usual)
	for hour := range int64(21 * 24) {
		s.now = s.now.Add(time.Hour)
		if hold := s.list(edited(usual, times(100+hour/8+hour%3))).State.PriceMove; hold != nil {
			t.Fatalf("after %d hours: got the hold %+v", hour, hold)
		}
		if remembered := len(s.Notes["P00"].Earlier.all()); remembered > maxEarlierPrices {
			t.Fatalf("after %d hours: %d prices are remembered", hour, remembered)
		}
	}
}
