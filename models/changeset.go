package models

import "time"

// Changeset is the record of some edits that were made together.
type Changeset struct {
	ID string
	At time.Time
	// Author is a person's name, or English words for an admin token, the command line, a sync or an upgrade.
	Author string
	// TranslatableAuthor is the same for any language. It may be nil.
	TranslatableAuthor Translatable `json:"-"`
	Note               OptionalText
	EditCount          int
	// CanUndo is false for a change of price lists, keys or staff, and for an upgrade.
	CanUndo bool
	// UndoesID and UndoneByID name other changesets, or are empty.
	UndoesID, UndoneByID string
}

// AuthorIn returns the author in the language of a BCP 47 locale, or else in English.
func (c *Changeset) AuthorIn(locale string) string {
	return translated(c.TranslatableAuthor, c.Author, locale)
}

// ChangesetInput is some edits as an admin asks for them, not yet checked.
type ChangesetInput struct {
	Edits []Edit
	// BasedOn is a checkpoint, or nil for edits that replace whatever is there.
	BasedOn *string
	Accept  []WarningCode
	Note    string
}

// Edit sets or deletes one thing. Exactly one field is set.
type Edit struct {
	SetRule       *PriceRuleInput
	DeleteRule    *RuleReference
	SetCommission *CommissionInput
	// DeleteCommission is the target's ID.
	DeleteCommission *string
	SetPromotion     *PromotionInput
	DeletePromotion  *string
	SetHidden        *HiddenInput
	SetText          *TextInput
}

// RuleReference names the rule of one target on one list.
type RuleReference struct {
	Target string
	// PriceList is nil for the public list.
	PriceList *string
}

// HiddenInput sets a target's own flag.
type HiddenInput struct {
	Target string
	Hidden bool
}

// ChangesetPayload is what some edits do, or would do.
type ChangesetPayload struct {
	// Changeset is nil for a preview, a refusal, and edits that change nothing.
	Changeset *Changeset
	Affected  int
	Changes   []PriceChange
	Warnings  []Warning
	Errors    []*UserError
}

// ChangesetConnection is a page of changesets.
type ChangesetConnection struct {
	Nodes      []*Changeset
	Edges      []ChangesetEdge
	PageInfo   PageInfo
	TotalCount int
}

// ChangesetEdge is a changeset and its place in the list.
type ChangesetEdge struct {
	Cursor string
	Node   *Changeset
}

// WarningCode says what a warning is about.
type WarningCode string

// The values of the GraphQL enum WarningCode.
const (
	WarnLargeMove      WarningCode = "LARGE_MOVE"
	WarnAtCost         WarningCode = "AT_COST"
	WarnAboveFaceValue WarningCode = "ABOVE_FACE_VALUE"
	WarnAbovePublic    WarningCode = "ABOVE_PUBLIC"
	WarnCostUnknown    WarningCode = "COST_UNKNOWN"
)

// Warning is something that a changeset would newly bring about, now or when its promotions start.
type Warning struct {
	Code WarningCode
	// Count is of plans.
	Count int
	// Examples are a few of those plans, the largest move first. Worst is that move.
	Examples []Plan
	Worst    PriceChange
	Message  Translatable `json:"-"`
}

// MessageIn returns the message in the language of a BCP 47 locale, or else in English.
func (w Warning) MessageIn(locale string) string { return w.Message.In(locale) }
