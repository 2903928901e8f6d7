package models

// Providers are rows of the database. These names are from when there were only three, and still answer for those.

// ProviderCodes lists the built-in providers.
//
// Deprecated: there may be others.
func ProviderCodes() []ProviderCode { return []ProviderCode{OneClickDz, Digiledge, PineLabs} }

// ProviderBySlug finds a built-in provider.
//
// Deprecated: use [ParseSlug], which takes any provider's slug.
func ProviderBySlug(slug string) (ProviderCode, bool) {
	if code, _ := ParseSlug(slug); code.IsBuiltIn() {
		return code, true
	}
	return "", false
}

// Name is a built-in provider's name, and empty for any other.
//
// Deprecated: use [Provider.Name].
func (c ProviderCode) Name() string {
	return map[ProviderCode]string{OneClickDz: "OneClickDz", Digiledge: "Digiledge BBPS", PineLabs: "Pine Labs"}[c]
}

// RuleCurrency is the currency of a built-in provider's price rules. It reports false if there is none.
//
// Deprecated: use [Provider.Currency].
func (c ProviderCode) RuleCurrency() (string, bool) {
	currency, ok := map[ProviderCode]string{OneClickDz: "DZD", Digiledge: "INR"}[c]
	return currency, ok
}

// HasDynamicPlans reports whether a built-in provider may sell a range of amounts in the currency.
//
// Deprecated: a provider file may do so in any currency.
func HasDynamicPlans(currency string) bool { return currency == "DZD" }
