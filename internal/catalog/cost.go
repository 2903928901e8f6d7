package catalog

import (
	"math/big"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// costShare is what a plan costs, as a share of its face value, so that it does not matter how a provider divides
// that into a multiplier and a flat amount. It is nil if the provider states no cost.
func costShare(l *models.Listing) *models.Decimal {
	if l.CostMultiplier == nil || l.CostFlat.IsZero() || l.FaceValue == nil || l.FaceValue.Minor <= 0 {
		return l.CostMultiplier
	}
	const decimals = 6
	flat, _ := new(big.Rat).SetString(l.CostFlat.String())
	face, _ := new(big.Rat).SetString(l.FaceValue.Amount().String())
	var share models.Decimal
	_ = share.UnmarshalText([]byte(flat.Quo(flat, face).FloatString(decimals))) // which is always a number
	return new(share.Add(*l.CostMultiplier).Reduce())
}

// keepCost is an edit that gives a listing the cost of an earlier one.
func keepCost(of *models.Listing) func(*models.Listing) {
	return func(l *models.Listing) {
		l.CostMultiplier, l.CostFlat = of.CostMultiplier, of.CostFlat
		if !pricing.SameMoney(l.FaceValue, of.FaceValue) { // a flat amount may be the whole cost of the old face value
			l.CostMultiplier, l.CostFlat = costShare(of), models.Decimal{}
		}
	}
}
