package models

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
)

// ProviderCode names a provider. The built-in ones have the constants below. Any other has its slug, in lower case.
type ProviderCode string

// The values of the GraphQL enum ProviderCode.
const (
	OneClickDz ProviderCode = "ONECLICKDZ"
	Digiledge  ProviderCode = "DIGILEDGE"
	PineLabs   ProviderCode = "PINELABS"
	// OtherProvider is how the API shows the code of a provider that is not built in. No provider has it.
	OtherProvider ProviderCode = "OTHER"
)

type providerFacts struct {
	code ProviderCode
	name string
	// currency is that of every plan. It is empty for a provider that debits customers itself.
	currency    string
	sellsRanges bool
}

var knownProviders = []providerFacts{
	{code: OneClickDz, name: "OneClickDz", currency: "DZD", sellsRanges: true},
	{code: Digiledge, name: "Digiledge BBPS", currency: "INR"},
	{code: PineLabs, name: "Pine Labs"},
}

// ProviderCodes lists every provider, configured or not.
func ProviderCodes() []ProviderCode {
	codes := make([]ProviderCode, len(knownProviders))
	for i, facts := range knownProviders {
		codes[i] = facts.code
	}
	return codes
}

// ProviderBySlug is the inverse of [ProviderCode.Slug].
func ProviderBySlug(slug string) (ProviderCode, bool) {
	code := ProviderCode(strings.ToUpper(slug)).facts().code
	return code, code != "" && code.Slug() == slug
}

var slugShape = regexp.MustCompile(`^[a-z0-9-]{2,32}$`)

// ParseSlug returns the code that a provider of this slug has, without looking it up.
func ParseSlug(slug string) (ProviderCode, bool) {
	if code, isBuiltIn := ProviderBySlug(slug); isBuiltIn {
		return code, true
	}
	return ProviderCode(slug), slugShape.MatchString(slug)
}

// IsBuiltIn reports whether the code is one of the three that the API's enum names.
func (c ProviderCode) IsBuiltIn() bool { return c == OneClickDz || c == Digiledge || c == PineLabs }

// Enum is the code as the API shows it.
func (c ProviderCode) Enum() ProviderCode {
	if c.IsBuiltIn() {
		return c
	}
	return OtherProvider
}

// Slug is the code as IDs, routes and commands spell it.
func (c ProviderCode) Slug() string { return strings.ToLower(string(c)) }

// Name is the provider's name for display.
func (c ProviderCode) Name() string { return cmp.Or(c.facts().name, c.Slug()) }

// RuleCurrency is the currency of the amounts in the provider's price rules.
// It reports false for a provider whose prices the reseller cannot set.
func (c ProviderCode) RuleCurrency() (string, bool) {
	currency := c.facts().currency
	return currency, currency != ""
}

func (c ProviderCode) facts() providerFacts {
	for _, facts := range knownProviders {
		if facts.code == c {
			return facts
		}
	}
	return providerFacts{}
}

// HasDynamicPlans reports whether any provider may sell a range of amounts in the currency.
func HasDynamicPlans(currency string) bool {
	return slices.ContainsFunc(knownProviders, func(facts providerFacts) bool {
		return facts.sellsRanges && facts.currency == currency
	})
}

// ProviderProfile is what a provider says of itself.
type ProviderProfile struct {
	Code ProviderCode
	Name string
	// Currency is that of its face values, costs and prices. It is empty for a provider that debits customers itself.
	Currency string
}

// Provider is the state of an upstream API in the catalog.
type Provider struct {
	ID           string
	Code         ProviderCode
	LastSyncedAt *time.Time
	// StaleAt is the zero time for a provider that was never synced.
	StaleAt  time.Time
	IsHidden bool
}

// NodeID implements [Node].
func (p Provider) NodeID() string { return p.ID }

// Name is the provider's name for display.
func (p Provider) Name() string { return p.Code.Name() }

// Slug names the provider in IDs, routes and commands.
func (p Provider) Slug() string { return p.Code.Slug() }

// IsStaleAt reports whether the last complete sync is too long ago.
func (p Provider) IsStaleAt(now time.Time) bool { return !now.Before(p.StaleAt) }
