package models

import (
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

// ParseSlug returns the code that a provider of this slug has, without looking it up.
func ParseSlug(slug string) (ProviderCode, bool) {
	// This runs for each ID that is read, so it uses no regular expression.
	isForeign := func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') && r != '-' }
	if len(slug) < 2 || len(slug) > 32 || strings.ContainsFunc(slug, isForeign) {
		return "", false
	}
	if code := ProviderCode(strings.ToUpper(slug)); code.IsBuiltIn() {
		return code, true
	}
	return ProviderCode(slug), true
}

// Slug is the code as IDs, routes and commands spell it.
func (c ProviderCode) Slug() string { return strings.ToLower(string(c)) }

// IsBuiltIn reports whether the code is one of the three that the API's enum names.
func (c ProviderCode) IsBuiltIn() bool { return c == OneClickDz || c == Digiledge || c == PineLabs }

// Enum is the code as the API shows it.
func (c ProviderCode) Enum() ProviderCode {
	if c.IsBuiltIn() {
		return c
	}
	return OtherProvider
}

// ProviderProfile is what a provider says of itself.
type ProviderProfile struct {
	Code ProviderCode
	Name string
	// Currency is that of its face values, costs and prices. It is empty for a provider that debits customers itself.
	Currency string
}

// Provider is the state of a supplier in the catalog.
type Provider struct {
	ID           string
	Code         ProviderCode
	LastSyncedAt *time.Time
	// StaleAt is the zero time for a provider that was never synced.
	StaleAt  time.Time
	IsHidden bool
	// StoredName and Currency are those of its latest profile. Without a currency, its prices cannot be set.
	StoredName, Currency string
}

// NodeID implements [Node].
func (p Provider) NodeID() string { return p.ID }

// Name is the provider's name for display.
func (p Provider) Name() string {
	if p.StoredName == "" { // a program made this Provider itself
		return p.Code.Name()
	}
	return p.StoredName
}

// Slug names the provider in IDs, routes and commands.
func (p Provider) Slug() string { return p.Code.Slug() }

// IsStaleAt reports whether the last complete sync is too long ago.
func (p Provider) IsStaleAt(now time.Time) bool { return !now.Before(p.StaleAt) }
