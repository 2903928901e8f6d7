// Package phone reads mobile numbers of any country. Numbers are portable in most countries, so it tells a number's
// country and not its operator. Only in Algeria does the prefix give the network.
package phone

import (
	"regexp"
	"slices"
	"strings"

	"github.com/nyaruka/phonenumbers"

	"plangraph/models"
)

const algeria = "DZ"

// The shortest mobile numbers have seven digits, and the longest fifteen after a prefix such as 011.
var numberShape = regexp.MustCompile(`^\+?[0-9]{7,18}$`)

// Reader reads numbers for one catalog.
type Reader struct {
	// Countries are those in which the catalog sells.
	Countries []string
	// IsWorldwide is set if the catalog has a provider that is not built in. A shop without one takes any number
	// that it gets back for one that it can serve, so it is given none but Algeria's and its countries'.
	IsWorldwide bool
}

// Read takes a number with its country code, or in national form if only one of the countries has such a number.
func (r Reader) Read(typed string) (models.PhoneNumber, bool) {
	digits := models.DialledDigits(typed)
	if !numberShape.MatchString(digits) {
		return models.PhoneNumber{}, false
	}
	if number, ok := readInternational(digits); ok {
		return number, r.IsWorldwide || number.Country == algeria || slices.Contains(r.Countries, number.Country)
	}
	if number, ok := models.ParsePhoneNumber(digits); ok && !r.IsWorldwide {
		return number, true
	}
	var fitting []models.PhoneNumber
	for _, country := range r.Countries {
		if number, ok := ReadIn(country, digits); ok {
			if fitting = append(fitting, number); len(fitting) > 1 {
				break
			}
		}
	}
	if len(fitting) != 1 {
		return models.PhoneNumber{}, false
	}
	return fitting[0], true
}

// ReadIn reads a number of one country, in any form.
func ReadIn(country, typed string) (models.PhoneNumber, bool) {
	if country == algeria {
		return models.ParsePhoneNumber(typed)
	}
	number, ok := parse(models.DialledDigits(typed), country)
	return number, ok && number.Country == country
}

// LooksLikeNumber reports whether text may be somebody's phone number, in whatever country.
func LooksLikeNumber(text string) bool { return numberShape.MatchString(models.DialledDigits(text)) }

// withPlus spells the international prefix 00 as a plus sign.
func withPlus(digits string) string {
	if rest, ok := strings.CutPrefix(digits, "00"); ok {
		return "+" + rest
	}
	return digits
}

func readInternational(digits string) (models.PhoneNumber, bool) {
	switch digits = withPlus(digits); {
	case strings.HasPrefix(digits, "+213"):
		return models.ParsePhoneNumber(digits)
	case strings.HasPrefix(digits, "+"):
		return parse(digits, "")
	default:
		return models.PhoneNumber{}, false
	}
}

// parse reads digits as they are dialled in a country, or with none, from a plus sign on.
func parse(digits, dialledIn string) (models.PhoneNumber, bool) {
	if !numberShape.MatchString(digits) {
		return models.PhoneNumber{}, false
	}
	number, err := phonenumbers.Parse(withPlus(digits), dialledIn)
	if err != nil {
		return models.PhoneNumber{}, false
	}
	if kind := phonenumbers.GetNumberType(number); kind != phonenumbers.MOBILE && kind != phonenumbers.FIXED_LINE_OR_MOBILE {
		return models.PhoneNumber{}, false
	}
	country := phonenumbers.GetRegionCodeForNumber(number)
	// Satellite networks have numbers, but no country.
	return models.PhoneNumber{MSISDN: phonenumbers.Format(number, phonenumbers.E164), Country: country}, len(country) == len(algeria)
}
