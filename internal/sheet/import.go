package sheet

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"plangraph/internal/admin"
	"plangraph/internal/revise"
	"plangraph/internal/store"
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
)

// Request is a sheet to import.
type Request struct {
	File  []byte
	Apply bool
	// Fingerprint, if set, is that of a preview. The sheet is applied only if the file and the rules are still as they were then.
	Fingerprint string
	OnProgress  func(Progress)
}

// Result is what a sheet did or would do, or else what is wrong with it.
type Result struct {
	Status      Status `json:"status"`
	Fingerprint string `json:"fingerprint"`
	Rows        int    `json:"rows"`

	RulesSet     int `json:"rulesSet"`
	RulesDeleted int `json:"rulesDeleted"`
	// Affected counts the prices that move. The next two count as they do for one rule in the API.
	Affected       int `json:"affected"`
	RaisedToCost   int `json:"raisedToCost"`
	AboveFaceValue int `json:"aboveFaceValue"`

	RuleChanges  []RuleChange  `json:"ruleChanges"`
	PriceChanges []PriceChange `json:"priceChanges"`
	Faults       []Problem     `json:"faults"`
	Warnings     []Problem     `json:"warnings"`
}

// RuleChange gives a rule in words, before and after.
type RuleChange struct {
	Row       int    `json:"row"`
	Target    string `json:"target"`
	Name      string `json:"name"`
	PriceList string `json:"priceList"`
	Before    string `json:"before"`
	After     string `json:"after"`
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

// newResult has empty lists, which JSON gives as [] and not as null.
func newResult(status Status) *Result {
	return &Result{Status: status, RuleChanges: []RuleChange{}, PriceChanges: []PriceChange{}, Faults: []Problem{}, Warnings: []Problem{}}
}

// Import previews a sheet, or applies all its rows in one transaction. Whatever is wrong with the sheet is in the result, and is no error.
func Import(ctx context.Context, s *store.Store, request Request) (*Result, error) {
	t, err := readTable(request.File, func(done, total int) error {
		request.report(Reading)(done, total)
		return ctx.Err()
	})
	if fault, isFault := errors.AsType[Problem](err); isFault {
		result := newResult(Faulty)
		result.Faults = append(result.Faults, fault)
		return result, nil
	}
	if err != nil {
		return nil, err
	}
	result, err := importTable(ctx, s, t.withOwnProblems(), request)
	if !errors.Is(err, errRulesChanged) {
		return result, err
	}
	request.Apply = false
	if result, err = importTable(ctx, s, t, request); err == nil && result.Status == Previewed {
		result.Status = RulesChanged
	}
	return result, err
}

var errRulesChanged = errors.New("the rules have changed")

func (r Request) report(stage Stage) func(done, total int) {
	return func(done, total int) {
		if r.OnProgress != nil {
			r.OnProgress(Progress{stage, done, total})
		}
	}
}

// withOwnProblems returns a copy of the table to which faults and warnings can be added.
func (t table) withOwnProblems() *table {
	t.faults, t.warnings = slices.Clone(t.faults), slices.Clone(t.warnings)
	return &t
}

func importTable(ctx context.Context, s *store.Store, t *table, request Request) (*Result, error) {
	// The checkpoint is read first, so that any change to the rules that the sheet is compared with is noticed.
	changesets := admin.New(s)
	checkpoint, err := changesets.Checkpoint(ctx)
	if err != nil {
		return nil, err
	}
	ofFile := fmt.Sprintf("%x", sha256.Sum256(request.File))
	if request.Apply && request.Fingerprint != "" {
		var isSameFile bool
		if checkpoint, isSameFile = strings.CutPrefix(request.Fingerprint, ofFile); !isSameFile {
			return nil, errRulesChanged
		}
	}
	c, err := readCatalog(ctx, s)
	if err != nil {
		return nil, err
	}
	changes, err := compare(ctx, t, c, request.report(Checking))
	if err != nil {
		return nil, err
	}

	// A sheet with faults is still previewed, since that finds the rest of them.
	changeset := admin.Request{IsPreview: !request.Apply || len(t.faults) > 0, Warnings: admin.OnlyReport, CountsRules: true, OnProgress: request.report(Pricing)}
	if !changeset.IsPreview {
		changeset.BasedOn, changeset.Guarded = &checkpoint, []revise.Kind{revise.Rule, revise.Commission}
	}
	for _, c := range changes {
		changeset.Edits = append(changeset.Edits, c.edit())
	}
	outcome, err := changesets.Run(ctx, changeset)
	if err != nil {
		return nil, err
	}
	for _, fault := range outcome.Faults {
		if fault.Edit == admin.NoEdit || fault.Code == models.Conflict {
			return nil, errRulesChanged
		}
		c, isKnown := columnNamed(string(fault.Field))
		if !isKnown {
			c = colTarget
		}
		t.refuse(changes[fault.Edit].row, c, "%s", apiName.ReplaceAllStringFunc(fault.Message, asColumnName))
	}

	result := newResult(Previewed)
	result.Rows, result.Warnings = len(t.rows), append(result.Warnings, t.warnings...)
	if len(t.faults) > 0 {
		slices.SortStableFunc(t.faults, func(a, b Problem) int { return cmp.Compare(a.Row, b.Row) })
		result.Status, result.Faults = Faulty, t.faults
		return result, nil
	}
	if result.Fingerprint = ofFile + checkpoint; request.Apply {
		result.Status = Applied
	}
	result.describe(changes, outcome.Rules)
	return result, nil
}

// apiName finds words such as roundUpTo, which refusals use for columns.
var apiName = regexp.MustCompile(`\b[a-z]+[A-Z][A-Za-z]+\b`)

func asColumnName(word string) string {
	if c, isKnown := columnNamed(word); isKnown {
		return c.String()
	}
	return word
}

func (r *Result) describe(changes []change, outcome admin.RuleEffects) {
	for i, c := range changes {
		if c.isDelete {
			r.RulesDeleted++
		} else {
			r.RulesSet++
		}
		if i < maxListedChanges {
			r.RuleChanges = append(r.RuleChanges, RuleChange{c.row, c.key.TargetID, c.name, c.key.PriceList, c.before.String(), c.after.String()})
		}
	}
	r.Affected, r.RaisedToCost, r.AboveFaceValue = outcome.Affected, outcome.RaisedToCost, outcome.AboveFaceValue
	for _, moved := range outcome.Changes {
		plan := moved.Plan.Record()
		r.PriceChanges = append(r.PriceChanges, PriceChange{plan.ID, plan.NameIn(""), moved.PriceList, amountOf(&moved.Before), amountOf(&moved.After), moved.After.Currency})
	}
}
