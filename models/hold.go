package models

import "time"

// HoldReason says what about a supplier's change looks like a mistake.
type HoldReason string

// The values of the GraphQL enum HoldReason.
const (
	MassRemoval   HoldReason = "MASS_REMOVAL"
	MassPriceMove HoldReason = "MASS_PRICE_MOVE"
)

// HeldChange is a supplier's change that waits for an admin.
type HeldChange struct {
	ID       string
	Provider ProviderCode
	// OperatorID is empty unless the change is to one biller.
	OperatorID string
	Reason     HoldReason
	Since      time.Time
	// ReleasesAt is nil if only an admin can release it.
	ReleasesAt              *time.Time
	Added, Changed, Removed int
	// Examples are secret: they may hold costs.
	Examples []string
	// TranslatableExamples are the same for any language. There may be none.
	TranslatableExamples []Translatable `json:"-"`
}

// ExamplesIn returns the examples in the language of a BCP 47 locale, or else in English.
func (h HeldChange) ExamplesIn(locale string) []string {
	if len(h.TranslatableExamples) == 0 {
		return h.Examples
	}
	examples := make([]string, len(h.TranslatableExamples))
	for i, example := range h.TranslatableExamples {
		examples[i] = example.In(locale)
	}
	return examples
}
