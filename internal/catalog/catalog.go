// Package catalog works out what a supplier's list would change, and whether to believe it.
// It reads no database and no clock.
//
// One plan's change is believed. The same change to most of a scope is not, unless it takes plans off sale.
package catalog

import (
	"time"

	"plangraph/models"
)

// rememberFor is how long a scope or a plan is compared with what it was before a change. Then the change is the new normal.
const rememberFor = 7 * 24 * time.Hour

// Scope is what the catalog has of one scope: a provider's whole catalog, or one biller.
type Scope struct {
	Provider models.ProviderCode
	Key      string
	// Plans holds the stored plans by ID. It may leave out withdrawn ones that the fetched list does not mention.
	Plans map[string]Plan
	Notes map[string]Note
	// KnownOperators holds the IDs of the fetched list's operators that are stored already.
	KnownOperators map[string]bool
	// WithoutSettings holds those of the state's new operators for which the reseller has set nothing.
	WithoutSettings map[string]bool
	State           State
	// Widespread holds the faults that most scopes of this run show. They are not believed of however few plans.
	Widespread Faults
	// Salt is a random secret. It keeps a cost from being guessed from the ID of a hold.
	Salt string
}

// Plan is a stored plan.
type Plan struct {
	Listing     *models.Listing
	IsWithdrawn bool
}

// State is what one judgement of a scope passes on to the next. Its JSON form is a storage format.
type State struct {
	Removal   *Hold `json:"removal,omitempty"`
	PriceMove *Hold `json:"priceMove,omitempty"`
	// Peaks are the sizes from which the scope has shrunk lately, oldest and largest first.
	Peaks   []Peak   `json:"peaks,omitempty"`
	OffSale *OffSale `json:"offSale,omitempty"`
	Swap    *Swap    `json:"swap,omitempty"`
	// NewOperators says when each operator came that joined the scope lately. It may turn out to be a respelling.
	NewOperators map[string]time.Time `json:"newOperators,omitempty"`
	// FirstSpellings maps the ID of each respelled operator to the one that it had first.
	FirstSpellings map[string]string `json:"firstSpellings,omitempty"`
	// HasNotes is false for a scope that only release 1 has synced, which kept none.
	HasNotes bool `json:"hasNotes,omitempty"`
}

// NeedsAttention reports whether anything is held, or most plans are off sale.
func (s State) NeedsAttention() bool { return len(s.Holds()) > 0 || s.OffSale != nil }

// Note is what one judgement of a plan passes on to the next. Few plans have any.
type Note struct {
	// IsCostMissing says that the listing's cost is the last one that the supplier stated.
	IsCostMissing bool
	// IsStatusMissing says that the plan is disabled only because its row says neither on nor off.
	IsStatusMissing bool
	// IsOffWithMost says that the plan went off sale together with most of its scope.
	IsOffWithMost bool
	// Rejection says why the row of a plan that is on sale could not be read, so that it sells as it was last read.
	Rejection string
	Earlier   *EarlierPrice
}

// Consent is what an admin allows beyond what would be believed anyway.
type Consent struct {
	// AnyRemoval accepts whatever the list leaves out.
	AnyRemoval bool
	// HoldID accepts that held change, if the list still makes exactly it.
	HoldID string
}

// Verdict says what to do about a fetched list.
type Verdict struct {
	// Refusal says why the list is a bad fetch. If it is set, nothing may change, and only Signs is set beside it.
	Refusal string
	// Signs holds the faults that more than half of the plans show, however few that is.
	Signs Faults
	// IsDoubtful says that a sign was believed only because it is in so few plans. The run's other scopes may tell more.
	IsDoubtful bool
	// Listings are the ones to store, changed or not, by ID. Operators holds those that they refer to.
	Listings  []*models.Listing
	Operators []models.Operator
	// Withdraw holds the IDs of the plans to withdraw, sorted.
	Withdraw []string
	// Takeovers must be made before the listings are priced.
	Takeovers []Takeover
	// Notes holds the notes that change, by plan ID. A zero note is to be removed.
	Notes map[string]Note
	State State
	// Warnings say which other parts of the list were not believed.
	Warnings []string
	// IsAccepted says that the change named by [Consent.HoldID] is part of this verdict.
	IsAccepted bool
	// IsStocked says whether the scope is left with any plan that is not withdrawn.
	IsStocked bool
}
