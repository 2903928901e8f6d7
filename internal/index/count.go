package index

import (
	"cmp"
	"slices"
	"strings"

	"plangraph/models"
)

const maxChips = 100

// Counts is the size of a selection, and its size by the value of each facet.
type Counts struct {
	Total int

	index *Index
	// matching counts the selection's plans by their number in each column.
	matching [columnCount][]int32
	// nearMisses counts, for each facet that the filter has a field for, the plans that only this field excludes.
	nearMisses [facetCount][]int32
}

// Count counts one operator's plans, or all if operatorID is empty. One pass gives the total and every facet.
func (s *Selection) Count(operatorID string) *Counts {
	c := &Counts{index: s.Index}
	for f := range columnCount {
		c.matching[f] = make([]int32, len(s.facets[f].values))
	}
	for _, f := range s.filtered {
		c.nearMisses[f] = make([]int32, len(s.facets[f.column()].values))
	}
	offered := s.offeredAt(s.now, s.availability)
	if operatorID == "" {
		if s.candidates != nil {
			offered = offered.Intersection(s.candidates)
		}
		for slot := range offered.EachSet() {
			c.add(s, uint32(slot))
		}
	} else if operator, hasPlans := s.facets[OperatorFacet].numbers[operatorID]; hasPlans {
		for _, slot := range s.ofOperator(operator, models.SortPriceAsc) {
			if offered.Test(uint(slot)) && s.isCandidate(slot) {
				c.add(s, slot)
			}
		}
	}
	return c
}

func (c *Counts) add(s *Selection, slot uint32) {
	if s.conditions != nil && !s.meetsConditions(slot) {
		return
	}
	values := s.facetValues.at(slot)
	switch failed, last := s.failedFacets(values); failed {
	case 0:
		c.Total++
		// These are written out because they run for every plan, and the compiler unrolls no loop.
		c.matching[KindFacet][values[KindFacet]]++
		c.matching[ProviderFacet][values[ProviderFacet]]++
		c.matching[OperatorFacet][values[OperatorFacet]]++
		c.matching[CategoryFacet][values[CategoryFacet]]++
		c.matching[CircleFacet][values[CircleFacet]]++
		c.matching[FrequencyFacet][values[FrequencyFacet]]++
	case 1: // it would match if that one facet's field were left out
		c.nearMisses[last][values[last.column()]]++
	}
}

// chipCount adds up the values that share a chip's key. The one with the most plans gives the spelling.
type chipCount struct {
	*chip
	total, most int32
}

// Chips returns a facet's largest values.
func (c *Counts) Chips(f Facet) []*models.FacetValue {
	values, keyCount := c.index.valuesOf(f)
	sums := make([]chipCount, keyCount)
	var soldEverywhere int32
	for number, count := range c.matching[f.column()] {
		if c.nearMisses[f] != nil {
			count += c.nearMisses[f][number]
		}
		if count == 0 {
			continue
		}
		v := &values[number]
		if v.name == everywhere {
			soldEverywhere = count
		}
		for i := range v.chips {
			chip := &v.chips[i]
			sum := &sums[chip.keyNumber]
			sum.total += count
			if count > sum.most || count == sum.most && chip.spelling > sum.spelling {
				sum.chip, sum.most = chip, count
			}
		}
	}
	shown := largest(sums)
	chips := make([]*models.FacetValue, len(shown))
	for i, sum := range shown {
		chips[i] = &models.FacetValue{Value: sum.spelling, Label: c.label(f, sum.chip), Count: int(sum.total + soldEverywhere)}
	}
	return chips
}

// largest sorts only the sums that can be among those shown, since a catalog may have many hundreds of operators.
func largest(sums []chipCount) []chipCount {
	least := int32(1)
	if len(sums) > maxChips {
		totals := make([]int32, len(sums))
		for i := range sums {
			totals[i] = sums[i].total
		}
		slices.Sort(totals)
		least = max(least, totals[len(totals)-maxChips])
	}
	sums = slices.DeleteFunc(sums, func(sum chipCount) bool { return sum.total < least })
	slices.SortFunc(sums, func(a, b chipCount) int {
		if a.total != b.total {
			return cmp.Compare(b.total, a.total)
		}
		return strings.Compare(a.key, b.key)
	})
	return sums[:min(len(sums), maxChips)]
}

func (c *Counts) label(f Facet, of *chip) string {
	switch operator := c.index.operators[of.valueName]; {
	case f == KindFacet || f == FrequencyFacet || f == ProviderFacet && of.spelling == string(models.OtherProvider):
		return of.spelling[:1] + strings.ToLower(strings.ReplaceAll(of.spelling[1:], "_", " "))
	case f.column() == ProviderFacet:
		if provider := c.index.providers[models.ProviderID(models.ProviderCode(of.valueName))]; provider != nil {
			return provider.Name()
		}
		return of.spelling
	case f == CountryFacet:
		return countryName(of.spelling)
	case f == OperatorFacet && operator != nil:
		return operator.NameIn("")
	default:
		return of.spelling
	}
}
