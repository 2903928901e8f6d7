package models

import "time"

// AlertKind says what an alert is about.
type AlertKind string

// The values of the GraphQL enum AlertKind.
const (
	AlertSyncFailing         AlertKind = "SYNC_FAILING"
	AlertStale               AlertKind = "STALE"
	AlertChangeHeld          AlertKind = "CHANGE_HELD"
	AlertMassOffSale         AlertKind = "MASS_OFF_SALE"
	AlertCostMissing         AlertKind = "COST_MISSING"
	AlertRowUnreadable       AlertKind = "ROW_UNREADABLE"
	AlertRaisedToCost        AlertKind = "RAISED_TO_COST"
	AlertFixedPriceSuspended AlertKind = "FIXED_PRICE_SUSPENDED"
)

// Alert is a condition that needs an admin's attention now.
type Alert struct {
	// ID stays the same while the condition lasts.
	ID       string
	Kind     AlertKind
	Provider ProviderCode
	// Message holds no cost or margin. It may quote a provider.
	Message string
	// Translatable is the same message for any language. It may be nil.
	Translatable Translatable `json:"-"`
	// PlanIDs names some of the plans concerned.
	PlanIDs []string
	// PriceListCodes names the lists on which their prices need attention.
	PriceListCodes []string
	Since          time.Time
}

// MessageIn is like [UserError.MessageIn].
func (a Alert) MessageIn(locale string) string { return translated(a.Translatable, a.Message, locale) }
