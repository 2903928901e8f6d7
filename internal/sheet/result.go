package sheet

import (
	"context"

	"plangraph/internal/admin"
	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/models"
)

// maxListedChanges limits the changes that a result spells out. Faults are all listed.
const maxListedChanges = 100

// Status is how an import ended. Only with Applied has anything changed.
type Status string

// The statuses of an import.
const (
	Previewed Status = "PREVIEW"
	Applied   Status = "APPLIED"
	Faulty    Status = "FAULTY"
	// RulesChanged comes with a new preview, because the one that was agreed to no longer holds.
	RulesChanged Status = "RULES_CHANGED"
	// NeedsConfirmation comes with a preview that has a warning which the request did not accept.
	NeedsConfirmation Status = "NEEDS_CONFIRMATION"
)

// Result is what a sheet did or would do, or else what is wrong with it.
type Result struct {
	Status      Status `json:"status"`
	Fingerprint string `json:"fingerprint"`
	// Changeset is the ID by which to undo the import. It is empty unless something was applied.
	Changeset string   `json:"changeset"`
	Columns   []Column `json:"columns"`
	Rows      int      `json:"rows"`
	// UneditedRows were skipped, as [Request.EditedOnly] asks.
	UneditedRows int `json:"uneditedRows"`

	RulesSet           int `json:"rulesSet"`
	RulesDeleted       int `json:"rulesDeleted"`
	CommissionsSet     int `json:"commissionsSet"`
	CommissionsDeleted int `json:"commissionsDeleted"`
	// Affected counts the prices that move. The next two count as they do for one rule in the API.
	Affected       int `json:"affected"`
	RaisedToCost   int `json:"raisedToCost"`
	AboveFaceValue int `json:"aboveFaceValue"`

	RuleChanges       []Change      `json:"ruleChanges"`
	CommissionChanges []Change      `json:"commissionChanges"`
	PriceChanges      []PriceChange `json:"priceChanges"`
	Faults            []Problem     `json:"faults"`
	// Warnings are about the sheet, and PriceWarnings about the prices that it gives.
	Warnings      []Problem      `json:"warnings"`
	PriceWarnings []PriceWarning `json:"priceWarnings"`
}

// Column says how one column was understood.
type Column struct {
	Worksheet string `json:"worksheet,omitempty"`
	// Column is a spreadsheet's name for it, such as B.
	Column  string `json:"column"`
	Heading string `json:"heading"`
	// ReadAs is the name that an export gives the column. It is empty for one that is not known.
	ReadAs  string `json:"readAs"`
	Meaning string `json:"meaning"`
}

// Change gives a rule or a commission in words, before and after. A commission has no price list.
type Change struct {
	Worksheet string `json:"worksheet,omitempty"`
	Row       int    `json:"row"`
	Target    string `json:"target"`
	Name      string `json:"name"`
	PriceList string `json:"priceList"`
	Before    string `json:"before"`
	After     string `json:"after"`
	// BeforeTerms and AfterTerms say the same in numbers, with amounts in Currency. Each is nil for no rule or commission.
	BeforeTerms *Terms `json:"beforeTerms"`
	AfterTerms  *Terms `json:"afterTerms"`
	Currency    string `json:"currency"`
}

// Terms are the values of a rule or a commission, named as in the API. What is zero or not set is left out.
type Terms struct {
	Base           string `json:"base,omitempty"`
	Percent        string `json:"percent,omitempty"`
	Fee            string `json:"fee,omitempty"`
	RoundUpTo      string `json:"roundUpTo,omitempty"`
	FixedPrice     string `json:"fixedPrice,omitempty"`
	CapAtFaceValue bool   `json:"capAtFaceValue,omitempty"`
	Flat           string `json:"flat,omitempty"`
}

// PriceChange is one price that moves.
type PriceChange struct {
	PlanID    string `json:"planId"`
	Name      string `json:"name"`
	PriceList string `json:"priceList"`
	Before    string `json:"before"`
	After     string `json:"after"`
	Currency  string `json:"currency"`
}

// PriceWarning is a warning of the changeset that the sheet makes.
type PriceWarning struct {
	Code    models.WarningCode `json:"code"`
	Count   int                `json:"count"`
	Message string             `json:"message"`
	Worst   PriceChange        `json:"worst"`
}

// newResult has empty lists, which JSON gives as [] and not as null.
func newResult(said *problems) *Result {
	result := &Result{
		Status: Previewed, Columns: []Column{}, RuleChanges: []Change{}, CommissionChanges: []Change{}, PriceChanges: []PriceChange{},
		Faults: append([]Problem{}, said.sortedFaults()...), Warnings: append([]Problem{}, said.warnings...), PriceWarnings: []PriceWarning{},
	}
	if len(result.Faults) > 0 {
		result.Status = Faulty
	}
	return result
}

// setting is the cells of a rule or of a commission.
type setting interface {
	words() message.Message
	terms() *Terms
}

// describeChanges counts them all, and lists the first.
func (r *Result) describeChanges(ctx context.Context, cp *comparison) error {
	var targets []string
	describe := func(from row, key pricing.RuleKey, before, after setting) Change {
		targets = append(targets, key.TargetID)
		return Change{
			Worksheet: from.table.label, Row: from.Number, Target: key.TargetID, PriceList: key.PriceList,
			Before: before.words().In(cp.locale), After: after.words().In(cp.locale),
			BeforeTerms: before.terms(), AfterTerms: after.terms(), Currency: cp.catalog.currencyOf(key.TargetID),
		}
	}
	for i, c := range cp.ruleChanges {
		if c.after == (ruleCells{}) {
			r.RulesDeleted++
		} else {
			r.RulesSet++
		}
		if i < maxListedChanges {
			r.RuleChanges = append(r.RuleChanges, describe(c.row, c.key, c.before, c.after))
		}
	}
	for i, c := range cp.commissionChanges {
		if c.after == (commissionCells{}) {
			r.CommissionsDeleted++
		} else {
			r.CommissionsSet++
		}
		if i < maxListedChanges {
			r.CommissionChanges = append(r.CommissionChanges, describe(c.row, pricing.RuleKey{TargetID: c.target}, c.before, c.after))
		}
	}
	names, err := cp.catalog.names(ctx, targets, cp.locale)
	for _, changes := range [][]Change{r.RuleChanges, r.CommissionChanges} {
		for i := range changes {
			changes[i].Name = names[changes[i].Target]
		}
	}
	return err
}

func (r *Result) describePrices(outcome *admin.Outcome, locale string) {
	moves := outcome.Effects.Changes
	r.Affected, r.RaisedToCost, r.AboveFaceValue = outcome.Effects.Affected, outcome.Effects.RaisedToCost, outcome.Effects.AboveFaceValue
	if len(r.CommissionChanges) > 0 { // which move prices on every list, whatever the rules
		r.Affected, moves = outcome.Moves.Prices, outcome.Moves.Largest()
	}
	for _, move := range moves {
		r.PriceChanges = append(r.PriceChanges, DescribeMove(move, locale))
	}
	for _, w := range outcome.Warnings {
		r.PriceWarnings = append(r.PriceWarnings, PriceWarning{w.Code, w.Count, w.MessageIn(locale), DescribeMove(w.Worst, locale)})
	}
	if outcome.Changeset != nil {
		r.Changeset = outcome.Changeset.ID
	}
}

// DescribeMove gives a move as a result lists it.
func DescribeMove(move models.PriceChange, locale string) PriceChange {
	plan := move.Plan.Record()
	return PriceChange{plan.ID, plan.NameIn(locale), move.PriceList, amountOf(&move.Before), amountOf(&move.After), move.After.Currency}
}
