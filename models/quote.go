package models

// QuoteInput is one purchase to check. Blank text counts as not given.
type QuoteInput struct {
	PlanID      string
	Amount      *Decimal
	Budget      *Decimal
	PhoneNumber string
	Circle      string
}

// QuoteResult has either a quote or the reason why there is none.
type QuoteResult struct {
	Quote *Quote
	Error *UserError
}

// Quote is a purchase that can be ordered.
type Quote struct {
	Plan      Plan
	FaceValue Money
	Price     Money
	MSISDN    OptionalText
	Breakdown *PriceBreakdown
}
