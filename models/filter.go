package models

import "time"

// PlanFilter selects plans. Zero values and blank text set no condition.
type PlanFilter struct {
	Availability []Availability
	Kinds        []PlanKind
	Providers    []ProviderCode
	ProviderIDs  []string
	Countries    []string
	Operators    []string
	Codes        []string
	IsWholesale  *bool
	Search       string
	Price        *MoneyRange
	FaceValue    *MoneyRange
	Categories   []string
	Circle       string
	ValidityDays *IntRange
	DataPerDay   *IntRange
	DataTotal    *IntRange
	Frequencies  []BillingFrequency
	StartsAfter  *time.Time
	EndsBefore   *time.Time
	PhoneNumber  string
	OnPromotion  *bool
	// MarginBelow is a percentage, and for admins only.
	MarginBelow *Decimal
}

// MoneyRange bounds an amount in major units.
type MoneyRange struct {
	Currency             string
	Eq, Gt, Gte, Lt, Lte *Decimal
}

// IntRange bounds a whole number, inclusively.
type IntRange struct {
	Gte, Lte *int
}

// PlanSort is an order of plans.
type PlanSort string

// The values of the GraphQL enum PlanSort.
const (
	SortRelevance      PlanSort = "RELEVANCE"
	SortPricePerDayAsc PlanSort = "PRICE_PER_DAY_ASC"
	SortPricePerGBAsc  PlanSort = "PRICE_PER_GB_ASC"

	SortPriceAsc     PlanSort = "PRICE_ASC"
	SortPriceDesc    PlanSort = "PRICE_DESC"
	SortNameAsc      PlanSort = "NAME_ASC"
	SortNameDesc     PlanSort = "NAME_DESC"
	SortValidityAsc  PlanSort = "VALIDITY_ASC"
	SortValidityDesc PlanSort = "VALIDITY_DESC"
	SortUpdatedDesc  PlanSort = "UPDATED_DESC"
	SortMarginAsc    PlanSort = "MARGIN_ASC"
)
