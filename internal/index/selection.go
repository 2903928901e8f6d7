package index

import (
	"iter"
	"slices"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"plangraph/internal/index/words"
	"plangraph/internal/search"
	"plangraph/models"
)

// Selection is the plans that one viewer gets for one filter. It is safe for concurrent use.
type Selection struct {
	// CorrectedSearch is what was searched for instead, if the search as typed matches no plan at all.
	CorrectedSearch string

	list
	isAdmin      bool
	now          int64
	availability availabilities
	// candidates holds the slots that the search and the codes leave. Nil leaves all.
	candidates *bitset.BitSet
	// tiers divides the candidates by how well they match the search, best first.
	tiers      func() []words.Tier
	conditions []condition
	// allowed says for each facet which of its values pass. Nil passes all. These stand apart
	// from the other conditions, because a facet's counts ignore its own field of the filter.
	allowed [facetCount][]bool
	// filtered lists the facets that do not pass all, so that a count need not look at the others.
	filtered []Facet
	// soleOperator is the operator's number if the filter leaves only one, and otherwise 0.
	soleOperator uint32
	// limits has an entry for each sort that the filter bounds.
	limits []sortLimits
}

type condition func(*plan, *offer) bool

// Select checks a filter, and prepares it for any number of pages and counts.
func (x *Index) Select(view View, f *models.PlanFilter) (*Selection, error) {
	s := &Selection{list: x.list(view.PriceList), isAdmin: view.IsAdmin, now: view.Now.UnixMicro(), allowed: [facetCount][]bool{
		KindFacet:       allowing(&x.facets[KindFacet], f.Kinds...),
		ProviderFacet:   allowing(&x.facets[ProviderFacet], f.Providers...),
		OperatorFacet:   allowing(&x.facets[OperatorFacet], f.Operators...),
		CategoryFacet:   allowing(&x.facets[CategoryFacet], f.Categories...),
		CircleFacet:     allowing(&x.facets[CircleFacet], f.Circle),
		FrequencyFacet:  allowing(&x.facets[FrequencyFacet], f.Frequencies...),
		ProviderIDFacet: x.allowingDerived(ProviderIDFacet, f.ProviderIDs),
		CountryFacet:    x.allowingCountries(f.Countries),
	}}
	for facet := range facetCount {
		if s.allowed[facet] != nil {
			s.filtered = append(s.filtered, facet)
		}
	}
	if len(f.Operators) == 1 {
		if numbers := x.facets[OperatorFacet].byKey[search.Key(f.Operators[0])]; len(numbers) == 1 {
			s.soleOperator = numbers[0]
		}
	}
	if f.IsWholesale != nil {
		s.require(func(p *plan, _ *offer) bool { return p.isWholesale == *f.IsWholesale })
	}
	if f.OnPromotion != nil {
		s.require(func(_ *plan, o *offer) bool { return o.isOnPromotion == *f.OnPromotion })
	}
	if f.StartsAfter != nil {
		after := f.StartsAfter.UnixMicro()
		s.require(func(p *plan, _ *offer) bool { return p.startsAt > after })
	}
	if f.EndsBefore != nil {
		before := f.EndsBefore.UnixMicro()
		s.require(func(p *plan, _ *offer) bool { return p.endsAt < before })
	}
	s.requireValidity(f.ValidityDays)
	s.requireData(f.DataPerDay, f.DataTotal)
	s.requireCodes(f.Codes)
	for _, err := range [...]error{
		s.requireAvailability(f.Availability),
		s.requireMarginBelow(f.MarginBelow),
		s.requirePhoneNumber(f.PhoneNumber),
		s.requireFaceValue(f.FaceValue),
		s.requirePrice(f.Price),
		s.requireSearch(f.Search),
	} {
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Selection) require(c condition) { s.conditions = append(s.conditions, c) }

// keepOnly narrows the candidates, and takes the set over.
func (s *Selection) keepOnly(slots *bitset.BitSet) {
	if s.candidates != nil {
		slots.InPlaceIntersection(s.candidates)
	}
	s.candidates = slots
}

func (s *Selection) requireAvailability(wanted []models.Availability) error {
	if len(wanted) == 0 {
		s.availability = available
	}
	for _, availability := range wanted {
		s.availability |= availabilityBits[availability]
	}
	if s.availability&hidden != 0 && !s.isAdmin {
		return models.Errorf(models.CodeUnauthenticated, "only admins can list HIDDEN plans")
	}
	return nil
}

func (s *Selection) requireCodes(codes []string) {
	if !slices.ContainsFunc(codes, func(code string) bool { return !isBlank(code) }) {
		return
	}
	found, byCode := bitset.New(uint(s.plans.length)), s.sorted(sortByCode, false)
	for _, code := range slices.Compact(slices.Sorted(slices.Values(codes))) {
		for _, slot := range within(byCode, func(slot uint32) int { return strings.Compare(s.plans.at(slot).code, code) }) {
			found.Set(uint(slot))
		}
	}
	s.keepOnly(found)
}

func (s *Selection) meetsConditions(slot uint32) bool {
	for _, holds := range s.conditions {
		if !holds(s.at(slot)) {
			return false
		}
	}
	return true
}

// failedFacets counts the facets whose field of the filter excludes the plan, and names the last of them.
func (s *Selection) failedFacets(values *facetValues) (count int, last Facet) {
	for _, f := range s.filtered {
		if !s.allowed[f][values[f.column()]] {
			count, last = count+1, f
		}
	}
	return count, last
}

func (s *Selection) isCandidate(slot uint32) bool {
	return s.candidates == nil || s.candidates.Test(uint(slot))
}

func (s *Selection) holds(slot uint32) bool {
	if !s.isCandidate(slot) || !s.isOfferedAt(slot, s.now, s.availability) {
		return false
	}
	failed, _ := s.failedFacets(s.facetValues.at(slot))
	return failed == 0 && s.meetsConditions(slot)
}

// eachCandidate goes in the order of the slots, which reads memory fastest.
func (s *Selection) eachCandidate() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		if s.candidates == nil {
			for slot := range s.plans.length {
				if !yield(slot) {
					return
				}
			}
			return
		}
		for slot := range s.candidates.EachSet() {
			if !yield(uint32(slot)) {
				return
			}
		}
	}
}

func (s *Selection) candidateCount() int {
	if s.candidates == nil {
		return int(s.plans.length)
	}
	return int(s.candidates.Count())
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }
