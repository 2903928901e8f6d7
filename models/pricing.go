package models

import (
	"cmp"
	"time"
)

// PriceBase is the amount that a rule's percentage applies to.
type PriceBase string

// The values of the GraphQL enum PriceBase.
const (
	BaseCost      PriceBase = "COST"
	BaseFaceValue PriceBase = "FACE_VALUE"
)

// PriceRule prices the plans of one target. Its JSON form is a storage format, like a [Listing]'s.
type PriceRule struct {
	TargetID string `json:"target"`
	// OwnPriceList is empty on the public list. [PriceRule.PriceListCode] gives the code on any.
	OwnPriceList   string `json:"list,omitempty"`
	CapAtFaceValue bool   `json:"cap,omitempty"`
	// Base is nil exactly if FixedPrice is set.
	Base *PriceBase `json:"base,omitempty"`
	// AssumedCostMultiplier is where releases 1 and 2 kept what is now the target's [Commission]. It shapes no price.
	AssumedCostMultiplier *Decimal `json:"assumedCost,omitempty"`
	Percent               Decimal  `json:"percent"`
	Fee                   Decimal  `json:"fee"`
	RoundUpTo             *Decimal `json:"roundUpTo,omitempty"`
	FixedPrice            *Decimal `json:"fixedPrice,omitempty"`
	// FixedForFaceValue is the face value that the plan had when FixedPrice was set.
	FixedForFaceValue *Money    `json:"fixedFor,omitempty"`
	UpdatedAt         time.Time `json:"updatedAt"`
}

// ID follows from the list and the target, which has at most one rule on it.
func (r *PriceRule) ID() string {
	if r.OwnPriceList == "" {
		return "rule:" + r.TargetID
	}
	return "rule@" + r.OwnPriceList + ":" + r.TargetID
}

// PriceListCode names the list that the rule is on.
func (r *PriceRule) PriceListCode() string { return cmp.Or(r.OwnPriceList, PublicPriceList) }

// PriceRuleInput is a rule as an admin asks for it, not yet checked.
type PriceRuleInput struct {
	Target string
	Base   *PriceBase
	// AssumedCostMultiplier is the older way to set the target's [Commission].
	AssumedCostMultiplier *Decimal
	Percent               *Decimal
	Fee                   *Decimal
	RoundUpTo             *Decimal
	FixedPrice            *Decimal
	// PriceList is a list's code. Empty means the public list, unless HasPriceList says that it was given as empty text.
	PriceList      string
	HasPriceList   bool
	CapAtFaceValue bool
}

// PriceRuleConnection is a page of rules.
type PriceRuleConnection struct {
	Nodes      []*PriceRule
	Edges      []PriceRuleEdge
	PageInfo   PageInfo
	TotalCount int
}

// PriceRuleEdge is a rule and its place in the list.
type PriceRuleEdge struct {
	Cursor string
	Node   *PriceRule
}

// PriceRulePayload is what setting or deleting a rule does.
type PriceRulePayload struct {
	Rule *PriceRule
	// Previous is the rule that a new one replaces.
	Previous       *PriceRule
	Affected       int
	RaisedToCost   int
	AboveFaceValue int
	Changes        []PriceChange
	Errors         []*UserError
}

// PriceChange is one plan whose price moves.
type PriceChange struct {
	Plan   Plan
	Before Money
	After  Money
	// PriceList is the code of the list on which it moves.
	PriceList string
}

// SetHiddenPayload is the outcome of hiding or showing a target.
type SetHiddenPayload struct {
	Target Node
	Errors []*UserError
}

// PriceBreakdown explains a price. All of it is secret.
type PriceBreakdown struct {
	CostMultiplier *Decimal
	Cost           *Money
	Margin         *Money
	MarginPercent  *Decimal
	Rule           *PriceRule
	RaisedToCost   bool
	CostSource     CostSource
	Commission     *Commission
}
