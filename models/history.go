package models

import (
	"io"
	"time"
)

// HistoryCause says what made a value change.
type HistoryCause string

// The values of the GraphQL enum HistoryCause.
const (
	CauseSync       HistoryCause = "SYNC"
	CauseRule       HistoryCause = "RULE"
	CausePromotion  HistoryCause = "PROMOTION"
	CauseVisibility HistoryCause = "VISIBILITY"
	CauseText       HistoryCause = "TEXT"
	CauseCommission HistoryCause = "COMMISSION"
	CauseAccess     HistoryCause = "ACCESS"
)

// UnmarshalGQL implements graphql.Unmarshaler.
func (c *HistoryCause) UnmarshalGQL(value any) error { return readEnum(c, value) }

// MarshalGQL implements graphql.Marshaler.
func (c HistoryCause) MarshalGQL(w io.Writer) { writeEnum(w, c) }

// HistoryEntry is one value that changed. All of it is secret.
type HistoryEntry struct {
	ID    string
	At    time.Time
	Cause HistoryCause
	// SubjectID is empty for a promotion with several targets.
	SubjectID string
	// PriceList is the list's code, for a price or a rule.
	PriceList OptionalText
	// Locale is that of a text, unless it is the default.
	Locale OptionalText
	Field  string
	// Before and After are empty where there was no value.
	Before, After OptionalText
	// RunID is empty unless a sync made the change.
	RunID string
	// ChangesetID is empty for what a supplier or the clock changed.
	ChangesetID string
}

// HistoryFilter selects entries. Zero values set no condition.
type HistoryFilter struct {
	Subject string
	Causes  []HistoryCause
	Fields  []string
	Run     string
	Since   *time.Time
	// PriceList keeps the entries of one list, and those that belong to no list.
	PriceList string
	Changeset string
}

// HistoryConnection is a page of history.
type HistoryConnection struct {
	Nodes    []*HistoryEntry
	Edges    []HistoryEdge
	PageInfo PageInfo
}

// HistoryEdge is an entry and its place in the list.
type HistoryEdge struct {
	Cursor string
	Node   *HistoryEntry
}

// HistorySummary counts the entries of the main kinds.
type HistorySummary struct {
	PlansAdded, PlansWithdrawn, PlansSwitchedOff             int
	FaceValueChanges, CostChanges, PriceChanges, RuleChanges int
}
