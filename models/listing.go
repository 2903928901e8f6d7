package models

import (
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"
)

// Listing is what a provider says about one plan. Its JSON form is a storage format:
// add keys, but never rename or reuse one.
type Listing struct {
	ID          string       `json:"-"`
	Kind        PlanKind     `json:"kind"`
	Provider    ProviderCode `json:"provider"`
	Code        string       `json:"code"`
	Name        string       `json:"name"`
	Description OptionalText `json:"description,omitempty"`
	OperatorID  string       `json:"operator,omitempty"`
	// Network is empty unless the plan tops up a known mobile network.
	Network Network `json:"network,omitempty"`
	// FaceValue is nil for a menu, and the minimum for a dynamic plan.
	FaceValue *Money `json:"faceValue,omitempty"`
	MaxAmount *Money `json:"maxAmount,omitempty"`
	// Receives is what the recipient gets, if the provider states that in another currency.
	Receives *Money `json:"receives,omitempty"`
	// The provider's cost is face value × CostMultiplier + CostFlat. Both are secret. A nil multiplier means that it states none.
	CostMultiplier *Decimal `json:"cost,omitempty"`
	CostFlat       Decimal  `json:"costFlat,omitzero"`
	IsEnabled      bool     `json:"enabled"`
	ProviderStatus string   `json:"status,omitempty"`
	// AvailableUntil is the first instant off sale. All times are UTC, in whole microseconds.
	AvailableFrom  *time.Time `json:"from,omitempty"`
	AvailableUntil *time.Time `json:"until,omitempty"`

	*BillerTerms       `json:"biller,omitempty"`
	*SubscriptionTerms `json:"subscription,omitempty"`
}

// BillerTerms are the parts of a listing that only a biller plan has.
type BillerTerms struct {
	BillerID      string       `json:"id"`
	Category      OptionalText `json:"category,omitempty"`
	Subcategories []string     `json:"subcategories,omitempty"`
	Circles       []string     `json:"circles,omitempty"`
	Validity      *Validity    `json:"validity,omitempty"`
	Tags          []Attribute  `json:"tags,omitempty"`
}

// SubscriptionTerms are the parts of a listing that only a subscription plan has.
type SubscriptionTerms struct {
	Frequency          BillingFrequency `json:"frequency"`
	TrialDays          int              `json:"trialDays,omitempty"`
	MaxLimitAmount     *Money           `json:"maxLimit,omitempty"`
	InitialDebitAmount *Money           `json:"initialDebit,omitempty"`
	AutoDebitOneTime   bool             `json:"autoDebit,omitempty"`
	ProviderCreatedAt  *time.Time       `json:"createdAt,omitempty"`
	ProviderModifiedAt *time.Time       `json:"modifiedAt,omitempty"`
	// The merchant fields are for admins only.
	MerchantReference OptionalText `json:"merchantReference,omitempty"`
	MerchantMetadata  []Attribute  `json:"merchantMetadata,omitempty"`
}

// Attribute is a provider's free-form name and value.
type Attribute struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// What the database's columns hold, in bytes.
const (
	maxIDBytes      = 255
	maxCircleBytes  = 900
	maxListingBytes = 64 << 10
)

// IsPlausibleCost reports whether a cost multiplier is within 0.5 to 1.5. Anything else is a slip, such as 96 for 0.96.
func IsPlausibleCost(multiplier Decimal) bool {
	return multiplier.Cmp(NewDecimal(5, -1)) >= 0 && multiplier.Cmp(NewDecimal(15, -1)) <= 0
}

// Validate says why a listing must not reach the catalog, whichever provider it came from.
func (l *Listing) Validate() error {
	for _, id := range []string{l.ID, l.OperatorID} {
		if len(id) > maxIDBytes || strings.ContainsFunc(id, unicode.IsControl) {
			return fmt.Errorf("an ID is longer than %d bytes or holds a control character", maxIDBytes)
		}
	}
	if l.BillerTerms != nil && len(strings.Join(l.Circles, ",")) > maxCircleBytes {
		return fmt.Errorf("the circles are longer than %d bytes", maxCircleBytes)
	}
	if l.TextBytes() > maxListingBytes {
		return fmt.Errorf("the text is longer than %d bytes", maxListingBytes)
	}
	if l.CostMultiplier != nil && !IsPlausibleCost(*l.CostMultiplier) {
		return errors.New("the cost multiplier is outside 0.5 to 1.5")
	}
	if (l.Kind == KindBiller) != (l.BillerTerms != nil) || (l.Kind == KindSubscription) != (l.SubscriptionTerms != nil) {
		return fmt.Errorf("the terms do not fit a %s plan", l.Kind)
	}
	return l.validateAmounts()
}

func (l *Listing) validateAmounts() error {
	switch {
	case l.IsMenu():
		return nil
	case l.FaceValue == nil:
		return errors.New("the amount is missing")
	case l.FaceValue.Minor <= 0:
		return errors.New("the amount is not above zero")
	case l.Kind != KindDynamic:
		return nil
	case l.MaxAmount == nil:
		return errors.New("the maximum amount is missing")
	case l.MaxAmount.Minor < l.FaceValue.Minor:
		return errors.New("the minimum amount is above the maximum")
	}
	return nil
}

// TextBytes is the size of the provider's free text.
func (l *Listing) TextBytes() int {
	const perItem = 20 // its JSON punctuation
	size := len(l.Name) + len(l.Description) + len(l.ProviderStatus)
	var attributes []Attribute
	if l.BillerTerms != nil {
		size += len(l.Category) + len(strings.Join(l.Subcategories, `","`))
		attributes = l.Tags
	}
	if l.SubscriptionTerms != nil {
		size += len(l.MerchantReference)
		attributes = l.MerchantMetadata
	}
	for _, attribute := range attributes {
		size += len(attribute.Name) + len(attribute.Value) + perItem
	}
	return size
}

// IsMenu reports whether ordering the plan lists offers instead of buying one.
func (l *Listing) IsMenu() bool { return l.Kind == KindFixed && l.FaceValue == nil }

// IsPriceable reports whether price rules and quotes apply.
func (l *Listing) IsPriceable() bool { return !l.IsMenu() && l.Kind != KindSubscription }

// Batch is one scope as a provider lists it.
type Batch struct {
	// Listings are valid and have distinct IDs.
	Listings []Listing
	// Operators holds every operator that Listings refer to.
	Operators []Operator
	// Rejected rows keep their last good version.
	Rejected []Rejection
	// Incomplete says why plans may be missing. If it is set, nothing is withdrawn.
	Incomplete string
	// WithoutStatus holds the IDs of the Listings that are disabled only because their row says neither on nor off.
	WithoutStatus []string
	// StatusField is the provider's name for the field that says so.
	StatusField string
	// EmptyCircles names the circles that were asked about, and whose lists held no plan.
	EmptyCircles []string
	// CodesFollowAmounts says that a plan gets a new code when its amount moves, as with an exchange rate.
	CodesFollowAmounts bool
	// MayBeCutAt is the ID of the last plan of a file that ends within a line, as a half-copied one does.
	MayBeCutAt string
}

// Rejection is a row that could not be read.
type Rejection struct {
	// PlanID is empty for a row without an ID.
	PlanID string
	// Reason never holds a cost.
	Reason string
	// Sale is what could still be read of the row.
	Sale SaleStatus
}

// SaleStatus is the part of a provider's row that can take a plan off sale. Its zero value says nothing.
type SaleStatus struct {
	// IsOff is set only if the row plainly says so.
	IsOff          bool
	ProviderStatus string
	AvailableUntil *time.Time
}
