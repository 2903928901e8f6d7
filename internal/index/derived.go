package index

import (
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"plangraph/models"
)

// A plan's provider ID follows from its provider, and its country from its operator. These two facets therefore have no
// column of their own, which every count would have to read.

// column is the facet whose numbers a facet uses.
func (f Facet) column() Facet {
	switch f {
	case ProviderIDFacet:
		return ProviderFacet
	case CountryFacet:
		return OperatorFacet
	default:
		return f
	}
}

// valuesOf returns the values of a facet's column, each with the facet's chips, and counts the keys of those.
func (x *Index) valuesOf(f Facet) (values []value, keyCount int) {
	column := &x.facets[f.column()]
	if f.column() == f {
		return column.values, len(column.byKey)
	}
	values = make([]value, len(column.values))
	byKey := map[string][]chip{}
	for number, v := range column.values {
		key := x.derive(f, &v)
		if key != "" && byKey[key] == nil {
			byKey[key] = []chip{{key: key, spelling: key, keyNumber: len(byKey), valueName: v.name}}
		}
		values[number].chips = byKey[key]
	}
	return values, len(byKey)
}

func (x *Index) derive(f Facet, v *value) string {
	if f == ProviderIDFacet && v.name != "" {
		return models.ProviderID(models.ProviderCode(v.name))
	}
	if operator := x.operators[v.name]; operator != nil {
		return operator.Country
	}
	return ""
}

func (x *Index) allowingCountries(wanted []string) []bool {
	return x.allowingDerived(CountryFacet, wanted)
}

// allowingDerived is [allowing] for a facet without a column.
func (x *Index) allowingDerived(f Facet, wanted []string) []bool {
	if !slices.ContainsFunc(wanted, func(text string) bool { return !isBlank(text) }) {
		return nil
	}
	isWanted := map[string]bool{}
	for _, text := range wanted {
		isWanted[strings.ToLower(strings.TrimSpace(text))] = !isBlank(text)
	}
	values := x.facets[f.column()].values
	isAllowed := make([]bool, len(values))
	for number := range values {
		isAllowed[number] = isWanted[strings.ToLower(x.derive(f, &values[number]))]
	}
	return isAllowed
}

var englishRegions = display.English.Regions()

func countryName(code string) string {
	if region, err := language.ParseRegion(code); err == nil && englishRegions.Name(region) != "" {
		return englishRegions.Name(region)
	}
	return code
}
