package index

import (
	"maps"
	"slices"
	"strings"

	"plangraph/internal/search"
	"plangraph/models"
)

// Facet is a property by which plans are both filtered and counted.
type Facet int

// The facets of the GraphQL type PlanFacets.
const (
	KindFacet Facet = iota
	ProviderFacet
	OperatorFacet
	CategoryFacet
	CircleFacet
	FrequencyFacet
	ProviderIDFacet
	CountryFacet
	facetCount
	// columnCount counts the facets for which each plan has a number of its own.
	columnCount = ProviderIDFacet
)

// facetValues holds a plan's number in each facet's dictionary.
type facetValues [columnCount]uint32

// dictionary numbers the values that plans have for one facet, so that filters and counts need only arrays.
// The number 0 stands for having no value.
type dictionary struct {
	values []value
	// numbers are by the value's name, and byKey by the keys of its chips.
	numbers map[string]uint32
	byKey   map[string][]uint32
	// isOwn is set once the maps are no longer shared with an older index.
	isOwn bool
}

// value is what some plans have for a facet: one chip, or for circles any number of them.
type value struct {
	name  string
	chips []chip
}

// chip has the provider's spelling, and the key by which spellings count as the same.
type chip struct {
	key, spelling string
	// keyNumber counts the facet's keys from 0, so that adding up chips needs no map.
	keyNumber int
	valueName string
}

const (
	// circleMark stands before each circle in the name of a set of circles.
	circleMark = "\x00"
	// everywhere names the circles of a biller plan that lists none.
	everywhere = circleMark
)

func (d *dictionary) fork() dictionary {
	if d.values == nil {
		return dictionary{values: []value{{}}, numbers: map[string]uint32{"": 0}, byKey: map[string][]uint32{}, isOwn: true}
	}
	return dictionary{values: slices.Clip(d.values), numbers: d.numbers, byKey: d.byKey}
}

// numberOf returns the number of a listing's value, which it adds if it is new.
func (d *dictionary) numberOf(f Facet, l *models.Listing) uint32 {
	name := f.valueName(l)
	if number, isKnown := d.numbers[name]; isKnown {
		return number
	}
	if !d.isOwn {
		d.numbers, d.byKey, d.isOwn = maps.Clone(d.numbers), maps.Clone(d.byKey), true
	}
	number, added := uint32(len(d.values)), value{name: name}
	for _, spelling := range f.spellings(l, name) {
		key := search.Key(spelling)
		if key != "" && !slices.Contains(d.byKey[key], number) {
			added.chips = append(added.chips, chip{key, spelling, d.keyNumber(key), name})
			d.byKey[key] = append(slices.Clip(d.byKey[key]), number)
		}
	}
	d.values, d.numbers[name] = append(d.values, added), number
	return number
}

// keyNumber gives a new key the next one.
func (d *dictionary) keyNumber(key string) int {
	if having := d.byKey[key]; having != nil {
		chips := d.values[having[0]].chips
		return chips[slices.IndexFunc(chips, func(c chip) bool { return c.key == key })].keyNumber
	}
	return len(d.byKey)
}

// valueName is empty if the listing has no value for the facet.
func (f Facet) valueName(l *models.Listing) string {
	switch {
	case f == KindFacet:
		return string(l.Kind)
	case f == ProviderFacet:
		return string(l.Provider)
	case f == OperatorFacet:
		return l.OperatorID
	case f == CategoryFacet && l.BillerTerms != nil:
		return string(l.Category)
	case f == CircleFacet && l.BillerTerms != nil:
		return circleMark + strings.Join(l.Circles, circleMark)
	case f == FrequencyFacet && l.SubscriptionTerms != nil:
		return string(l.Frequency)
	default:
		return ""
	}
}

func (f Facet) spellings(l *models.Listing, name string) []string {
	switch f {
	case OperatorFacet:
		return []string{strings.TrimPrefix(name, models.OperatorID(l.Provider, ""))}
	case ProviderFacet:
		return []string{string(l.Provider.Enum())}
	case CircleFacet:
		return l.Circles
	default:
		return []string{name}
	}
}

// allowing says, by number, which values have one of the wanted chips. It returns nil if none is wanted.
func allowing[Text ~string](d *dictionary, wanted ...Text) (isAllowed []bool) {
	for _, text := range wanted {
		key := search.Key(string(text))
		if key == "" {
			continue
		}
		if isAllowed == nil {
			isAllowed = make([]bool, len(d.values))
		}
		for _, number := range d.byKey[key] {
			isAllowed[number] = true
		}
	}
	if number, isKnown := d.numbers[everywhere]; isKnown && isAllowed != nil {
		isAllowed[number] = true
	}
	return isAllowed
}
