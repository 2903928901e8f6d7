package models

import "time"

// Commission is what the reseller earns on the plans of one target, where the provider states no cost:
// cost = face value × Multiplier − Flat. Its JSON form is a storage format, like a [Listing]'s.
type Commission struct {
	TargetID   string    `json:"target"`
	Multiplier Decimal   `json:"multiplier"`
	Flat       Decimal   `json:"flat"`
	UpdatedAt  time.Time `json:"updatedAt"`
}

// ID follows from the target, which has at most one commission.
func (c *Commission) ID() string { return "commission:" + c.TargetID }

// Percent is 4 for a multiplier of 0.96.
func (c *Commission) Percent() Decimal { return NewDecimal(100, 0).Sub(c.Multiplier.Shift(2)) }

// CommissionInput is a commission as an admin asks for it, not yet checked.
type CommissionInput struct {
	Target  string
	Percent *Decimal
	Flat    *Decimal
}

// CommissionConnection is a page of commissions.
type CommissionConnection struct {
	Nodes      []*Commission
	Edges      []CommissionEdge
	PageInfo   PageInfo
	TotalCount int
}

// CommissionEdge is a commission and its place in the list.
type CommissionEdge struct {
	Cursor string
	Node   *Commission
}

// CostSource says whose word a plan's cost is.
type CostSource string

// The values of the GraphQL enum CostSource.
const (
	CostFromProvider   CostSource = "PROVIDER"
	CostFromCommission CostSource = "COMMISSION"
	CostUnknown        CostSource = "UNKNOWN"
)
