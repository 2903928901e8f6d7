package index

import (
	"maps"
	"slices"
	"unique"

	"plangraph/internal/phone"
	"plangraph/models"
)

// market is where the public catalog sells.
type market struct {
	numbers phone.Reader
	// retailers holds, for each network, the ID of an operator whose provider is not built in.
	retailers map[models.Network]string
}

func (x *Index) findMarket() market {
	m := market{retailers: map[models.Network]string{}}
	countries, isSeen := map[string]bool{}, make([]bool, len(x.facets[OperatorFacet].values))
	for slot := range x.plans.length {
		p := x.plans.at(slot)
		if !p.isListed || p.isHidden || p.isWithdrawn || isSeen[p.operator] {
			continue
		}
		isSeen[p.operator] = true
		operator := x.operators[x.facets[OperatorFacet].values[p.operator].name]
		if operator == nil {
			continue
		}
		if operator.Country != "" {
			countries[operator.Country] = true
		}
		m.numbers.IsWorldwide = m.numbers.IsWorldwide || !operator.Provider.IsBuiltIn()
		// The lowest ID is taken, so that all replicas name the same operator.
		if p.network != (unique.Handle[models.Network]{}) && !p.isWholesale && !operator.Provider.IsBuiltIn() {
			if other, isTaken := m.retailers[p.network.Value()]; !isTaken || operator.ID < other {
				m.retailers[p.network.Value()] = operator.ID
			}
		}
	}
	m.numbers.Countries = slices.Sorted(maps.Keys(countries))
	return m
}

// PhoneNumbers reads numbers by the countries of the catalog.
func (x *Index) PhoneNumbers() phone.Reader { return x.market().numbers }

// OperatorOf returns the ID of a number's retail operator, which may be hidden. It is empty if the number does not tell.
func (x *Index) OperatorOf(number *models.PhoneNumber) string {
	usual := x.operators[number.OperatorID()]
	if other := x.market().retailers[number.Network]; other != "" && (usual == nil || usual.IsHidden || usual.IsProviderHidden) {
		return other
	}
	return number.OperatorID()
}

func (s *Selection) requirePhoneNumber(typed string) error {
	if isBlank(typed) {
		return nil
	}
	numbers := s.PhoneNumbers()
	switch number, ok := numbers.Read(typed); {
	case !ok && numbers.IsWorldwide:
		return models.Errorf(models.CodeBadUserInput, "filter.phoneNumber is not a mobile number, or needs its country code")
	case !ok:
		return models.Errorf(models.CodeBadUserInput, "filter.phoneNumber is not an Algerian mobile number")
	case number.Network != "":
		network := unique.Make(number.Network)
		s.require(func(p *plan, _ *offer) bool { return p.network == network && !p.isWholesale })
	default:
		isInCountry := s.allowingCountries([]string{number.Country})
		s.require(func(p *plan, _ *offer) bool { return isInCountry[p.operator] })
	}
	return nil
}
