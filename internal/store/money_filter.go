package store

import (
	"math"
	"strings"

	"plangraph/models"
)

// minorRange is an inclusive range of minor units.
type minorRange struct {
	currency        string
	lowest, highest int64
}

// lowestStart is the least amount at which a plan that overlaps the range can start. A dynamic plan reaches into it from below.
func (r *minorRange) lowestStart() int64 {
	if models.HasDynamicPlans(r.currency) {
		return 0
	}
	return r.lowest
}

// toMinorRange returns nil if the filter sets no condition.
func toMinorRange(field string, r *models.MoneyRange) (*minorRange, error) {
	if r == nil || isBlank(r.Currency) && *r == (models.MoneyRange{Currency: r.Currency}) {
		return nil, nil
	}
	result := &minorRange{currency: strings.ToUpper(strings.TrimSpace(r.Currency)), highest: math.MaxInt64}
	digits, err := models.MinorDigits(result.currency)
	if err != nil {
		return nil, models.Errorf(models.CodeBadUserInput, "filter.%s: %v", field, err)
	}
	// A bound may be finer than the currency. Prices are not, so it moves inward to the next minor unit.
	for _, bound := range []*models.Decimal{r.Eq, r.Gte} {
		if bound != nil {
			result.lowest = max(result.lowest, bound.Shift(digits).Ceil())
		}
	}
	for _, bound := range []*models.Decimal{r.Eq, r.Lte} {
		if bound != nil {
			result.highest = min(result.highest, bound.Shift(digits).Floor())
		}
	}
	if r.Gt != nil {
		result.lowest = max(result.lowest, r.Gt.Shift(digits).Add(models.NewDecimal(1, 0)).Floor())
	}
	if r.Lt != nil {
		result.highest = min(result.highest, r.Lt.Shift(digits).Add(models.NewDecimal(-1, 0)).Ceil())
	}
	return result, nil
}

func addFaceValue(c *conditions, filter *models.MoneyRange) error {
	r, err := toMinorRange("faceValue", filter)
	switch {
	case r == nil:
	case r.lowest > r.highest:
		c.add(never)
	default:
		c.add("currency = ? AND min_face BETWEEN ? AND ? AND max_face >= ?", r.currency, r.lowestStart(), r.highest, r.lowest)
	}
	return err
}

// addPrice bounds the sort key, so that a page by price starts at its first match.
func addPrice(c *conditions, filter *models.MoneyRange, sort models.PlanSort) error {
	r, err := toMinorRange("price", filter)
	if r == nil {
		return err
	}
	if r.lowest > r.highest {
		c.add(never)
		return nil
	}
	from, to := &models.Money{Minor: r.lowestStart(), Currency: r.currency}, &models.Money{Minor: r.highest, Currency: r.currency}
	if from.Minor < r.lowest {
		c.add("max_price >= ?", r.lowest)
	}
	if sort == models.SortPriceDesc {
		c.add("by_price_desc BETWEEN ? AND ?", priceKey(to, descending), priceKey(from, descending))
	} else {
		c.add("by_price_asc BETWEEN ? AND ?", priceKey(from, ascending), priceKey(to, ascending))
	}
	return nil
}
