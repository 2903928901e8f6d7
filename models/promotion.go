package models

import "time"

// Promotion takes something off the prices of some plans, on some price lists, for a while.
// Its JSON form is that of its input, and a storage format, like a [Listing]'s.
type Promotion struct {
	ID string `json:"id"`
	Discount
	// TargetIDs name plans, operators or providers.
	TargetIDs []string `json:"targets"`
	// PriceListCodes is empty if all its lists have been deleted.
	PriceListCodes []string  `json:"priceLists"`
	StartsAt       time.Time `json:"startsAt"`
}

// RunsAt reports whether an instant is from its start on, and before its end.
func (p *Promotion) RunsAt(t time.Time) bool { return !t.Before(p.StartsAt) && t.Before(p.EndsAt) }

// Discount is the part of a promotion that shapes a price. Its JSON form is a storage format, like a [Listing]'s.
type Discount struct {
	Name string `json:"name"`
	// Exactly one of PercentOff and AmountOff is set.
	PercentOff *Decimal `json:"percentOff,omitempty"`
	AmountOff  *Decimal `json:"amountOff,omitempty"`
	// EndsAt is the first instant at which it no longer runs.
	EndsAt time.Time `json:"endsAt"`
}

// Discounts are those that run for one plan on one price list. Which of them is best can depend on the amount.
type Discounts []Discount

// PlanPromotion is what a customer may know of a promotion.
type PlanPromotion struct {
	Name   string
	EndsAt time.Time
}

// PromotionInput is a promotion as an admin asks for it, not yet checked.
type PromotionInput struct {
	// ID is empty for a new promotion.
	ID      string
	Name    string
	Targets []string
	// If PriceLists or StartsAt is nil, a known promotion keeps its own. A new one gets the public list, and starts now.
	PriceLists []string
	PercentOff *Decimal
	AmountOff  *Decimal
	StartsAt   *time.Time
	EndsAt     time.Time
}

// PromotionPayload is what setting or deleting a promotion does.
type PromotionPayload struct {
	Promotion    *Promotion
	Affected     int
	RaisedToCost int
	Changes      []PriceChange
	Errors       []*UserError
}

// PromotionConnection is a page of promotions.
type PromotionConnection struct {
	Nodes    []*Promotion
	Edges    []PromotionEdge
	PageInfo PageInfo
}

// PromotionEdge is a promotion and its place in the list.
type PromotionEdge struct {
	Cursor string
	Node   *Promotion
}
