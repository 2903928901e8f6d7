package catalog

import (
	"testing"

	"plangraph/models"
)

// costingFlat states the whole cost as an amount.
func costingFlat(percent int64) func(*models.Listing) {
	return func(l *models.Listing) {
		l.CostMultiplier, l.CostFlat = new(models.Decimal), l.FaceValue.Amount().Mul(models.NewDecimal(percent, -2))
	}
}

func TestACostIsJudgedAsAShareOfFaceValue(t *testing.T) {
	plain := series("P", 6)
	usual := edited(plain, costingFlat(96))
	withoutCost := func(l *models.Listing) { l.CostMultiplier = nil }
	for name, test := range map[string]struct {
		list       []models.Listing
		isHeld     bool
		face, cost string
	}{
		"the same cost as a multiplier": {plain, false, "1000.00", "0.96"},
		"a small fall":                  {edited(plain, costingFlat(86)), false, "1000.00", "0.86"},
		"a large fall":                  {edited(plain, costingFlat(85)), true, "1000.00", "0.96"},
		"an exchange rate":              {edited(edited(plain, times(97)), costingFlat(96)), false, "970.00", "0.96"},
		"amounts and costs in cents":    {edited(edited(plain, times(10000)), costingFlat(96)), true, "1000.00", "0.96"},
		"new amounts at the old costs":  {edited(usual, times(150)), true, "1500.00", "0.96"},
		"new amounts without a cost":    {edited(edited(plain, times(150)), withoutCost), false, "1500.00", "0.96"},
	} {
		s := stocked(usual)
		hold, got := s.list(test.list).State.PriceMove, s.Plans["P00"].Listing
		if (hold != nil) != test.isHeld || got.FaceValue.Amount().String() != test.face || costShare(got).String() != test.cost {
			t.Errorf("%s: got %s at a cost of %s, and the hold %+v", name, got.FaceValue, costShare(got), hold)
		}
	}
}
