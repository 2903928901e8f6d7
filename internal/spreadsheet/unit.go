package spreadsheet

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bojanz/currency"

	"plangraph/internal/search"
)

// Unit is what stands beside a number: nothing, a percent sign, or a currency's code, sign or name.
type Unit string

const percentSign Unit = "%"

var (
	dinars = []string{"DZD", "TND", "LYD", "JOD", "KWD", "BHD", "IQD", "RSD"}
	rupees = []string{"INR", "PKR", "NPR", "LKR", "MUR", "SCR"}
	// currenciesByName holds what people write besides ISO codes and signs, folded and without points or spaces.
	currenciesByName = map[Unit][]string{
		"da": {"DZD"}, "دج": {"DZD"}, "dinarsalgeriens": {"DZD"}, "دينارجزايري": {"DZD"},
		"dinar": dinars, "dinars": dinars, "دينار": dinars, "دنانير": dinars,
		"rs": rupees, "re": rupees, "rupee": rupees, "rupees": rupees, "roupies": rupees, "रु": rupees, "रुपये": rupees, "روبيه": rupees,
		"dt": {"TND"}, "دت": {"TND"}, "dh": {"MAD", "AED"}, "dhs": {"MAD", "AED"}, "درهم": {"MAD", "AED"},
		"euro": {"EUR"}, "euros": {"EUR"}, "fcfa": {"XOF", "XAF"},
		"£": {"GBP", "EGP"}, "¥": {"JPY", "CNY"}, "₦": {"NGN"}, "₵": {"GHS"}, "৳": {"BDT"}, "₺": {"TRY"},
	}
)

// UnitNamed reports false for a text that is no unit. The empty text is the empty unit.
func UnitNamed(text string) (Unit, bool) {
	unit := Unit(strings.Map(func(r rune) rune {
		if r == '.' || unicode.IsSpace(r) {
			return -1
		}
		return r
	}, search.Fold(text)))
	code := strings.ToUpper(string(unit))
	last, _ := utf8.DecodeLastRuneInString(code)
	switch {
	case unit == "%", unit == "٪":
		return percentSign, true
	case unit == "":
		return "", strings.TrimSpace(text) == ""
	case currenciesByName[unit] != nil:
		return unit, true
	case currency.IsValid(code), unicode.Is(unicode.Sc, last) && utf8.RuneCountInString(code) <= len("US$"):
		return Unit(code), true
	default:
		return "", false
	}
}

// IsCurrency is false for a percent sign, and for no unit.
func (u Unit) IsCurrency() bool { return u != "" && u != percentSign }

// CanMean reports whether the unit is a way to write the currency with that ISO code.
func (u Unit) CanMean(code string) bool {
	sign, _ := currency.GetSymbol(code, currency.NewLocale("en"))
	switch {
	case string(u) == code, string(u) == sign, slices.Contains(currenciesByName[u], code):
		return true
	case u == "$":
		return strings.HasSuffix(sign, "$")
	default:
		return u == "US$" && code == "USD"
	}
}

// String gives the ISO code, where the unit has only one.
func (u Unit) String() string {
	if codes := currenciesByName[u]; len(codes) == 1 {
		return codes[0]
	}
	return string(u)
}
