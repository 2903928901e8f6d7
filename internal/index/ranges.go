package index

import (
	"math"
	"slices"
	"strings"

	"plangraph/models"
)

// wholeRange is an inclusive range of numbers that are not negative.
type wholeRange struct{ lowest, highest int64 }

func (r wholeRange) holds(n int64) bool { return r.lowest <= n && n <= r.highest }

// overlaps is false for an empty range.
func (r wholeRange) overlaps(lowest, highest int64) bool {
	return max(r.lowest, lowest) <= min(r.highest, highest)
}

// toWholeRange returns nil if the filter sets no condition.
func toWholeRange(r *models.IntRange) *wholeRange {
	if r == nil || r.Gte == nil && r.Lte == nil {
		return nil
	}
	result := &wholeRange{highest: math.MaxInt64}
	if r.Gte != nil {
		result.lowest = max(0, int64(*r.Gte))
	}
	if r.Lte != nil {
		result.highest = int64(*r.Lte)
	}
	return result
}

// minorRange is a range of one currency's minor units.
type minorRange struct {
	currency string
	wholeRange
}

// toMinorRange returns nil if the filter sets no condition.
func toMinorRange(field string, r *models.MoneyRange) (*minorRange, error) {
	if r == nil || isBlank(r.Currency) && *r == (models.MoneyRange{Currency: r.Currency}) {
		return nil, nil
	}
	result := &minorRange{currency: strings.ToUpper(strings.TrimSpace(r.Currency)), wholeRange: wholeRange{highest: math.MaxInt64}}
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

func (s *Selection) requireFaceValue(filter *models.MoneyRange) error {
	r, err := toMinorRange("faceValue", filter)
	if r != nil {
		s.require(func(p *plan, _ *offer) bool { return r.overlaps(p.minFace, p.maxFace) && p.currency == r.currency })
	}
	return err
}

func (s *Selection) requirePrice(filter *models.MoneyRange) error {
	r, err := toMinorRange("price", filter)
	if r == nil {
		return err
	}
	s.require(func(p *plan, o *offer) bool { return r.overlaps(o.price, o.maxPrice) && p.currency == r.currency })
	sorted := r.wholeRange
	if slices.Contains(s.rangeCurrencies, r.currency) {
		sorted.lowest = 0 // such a plan is sorted by its lowest price, and reaches into the range from below
	}
	s.limit(models.SortPriceAsc, models.SortPriceDesc, r.currency, sorted)
	return nil
}

func (s *Selection) requireMarginBelow(percent *models.Decimal) error {
	switch {
	case percent == nil:
	case !s.isAdmin:
		return models.Errorf(models.CodeUnauthenticated, "only admins can filter by marginBelow")
	default:
		bound := percent.Shift(2).Ceil()
		s.require(func(_ *plan, o *offer) bool { return o.margin != noValue && int64(o.margin) < bound })
	}
	return nil
}

func (s *Selection) requireValidity(days *models.IntRange) {
	if r := toWholeRange(days); r != nil {
		s.require(func(p *plan, _ *offer) bool { return r.holds(int64(p.validityDays)) })
		s.limit(models.SortValidityAsc, models.SortValidityDesc, "", *r)
	}
}

// sortLimits are the keys between which all of a selection's plans lie in one sort.
type sortLimits struct {
	sort        models.PlanSort
	first, last key
}

// limit lets a page in either direction of a sort start at the first plan that can match, and stop at the last.
func (s *Selection) limit(ascending, descending models.PlanSort, text string, r wholeRange) {
	lowest, highest := key{text: text, number: r.lowest}, key{text: text, number: max(r.lowest, r.highest)}
	s.limits = append(s.limits, sortLimits{ascending, lowest, highest}, sortLimits{descending, highest.descending(), lowest.descending()})
}
