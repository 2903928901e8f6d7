package catalog

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"

	"plangraph/models"
)

const maxExamples = 20

// Hold is a change that looks like a mistake, and is not applied. Its JSON form is a storage format.
type Hold struct {
	// ID follows from the scope and from everything that the change would do.
	ID     string            `json:"id"`
	Reason models.HoldReason `json:"reason"`
	Since  time.Time         `json:"since"`
	// ReleasesAt is when the same list will be believed. It is zero if only an admin can release it.
	ReleasesAt time.Time `json:"releasesAt,omitzero"`
	Added      int       `json:"added,omitempty"`
	Changed    int       `json:"changed,omitempty"`
	Removed    int       `json:"removed,omitempty"`
	// Examples may hold costs. PlanIDs names some of the stored plans concerned.
	Examples []string `json:"examples,omitempty"`
	PlanIDs  []string `json:"plans,omitempty"`

	// RemovedDigest stands for the plans that a removal leaves out, and Baseline is how many the scope had when it began.
	RemovedDigest string `json:"removedDigest,omitempty"`
	Baseline      int    `json:"baseline,omitempty"`
}

// Holds lists the scope's holds.
func (s State) Holds() []*Hold {
	return slices.DeleteFunc([]*Hold{s.Removal, s.PriceMove}, func(hold *Hold) bool { return hold == nil })
}

// Summary says what is held and what to do about it. It holds no cost.
func (h *Hold) Summary() string {
	what := fmt.Sprintf("most plans are no longer listed; %s", Count(h.Removed, "withdrawal"))
	if h.Reason == models.MassPriceMove {
		what = fmt.Sprintf("most amounts or costs moved implausibly far; %s", Count(h.Changed, "change"))
	}
	if h.Added > 0 {
		what += " and " + Count(h.Added, "new plan")
	}
	until := ""
	if !h.ReleasesAt.IsZero() {
		until = ", or until " + h.ReleasesAt.Format(time.RFC3339)
	}
	return fmt.Sprintf("%s will be held until an admin accepts %s%s", what, h.ID, until)
}

// Count gives "1 plan" or "2 plans".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// newHold describes suspect changes to stored plans. The list's additions wait with them: they come from the same reply,
// and have no earlier version to be checked against.
func (j *judgement) newHold(reason models.HoldReason, suspect changes, describe func(*change) string) *Hold {
	added := j.changes.where(func(c *change) bool { return c.isAddition() && (c.before == nil || reason == models.MassRemoval) })
	hold := &Hold{Reason: reason, Since: j.now, Added: len(added)}
	var effects []string
	for _, c := range slices.Concat(suspect, added) {
		effect := c.id
		if c.after != nil {
			effect += fmt.Sprintf(" %s %s %s", amountsText(c.after), costText(costShare(c.after)), j.scope.Salt)
		}
		effects = append(effects, effect)
	}
	hold.ID = holdID(j.scope.Provider, j.scope.Key, digestOf(effects))

	hold.PlanIDs = suspect.someIDs()
	for _, c := range suspect[:min(len(suspect), maxExamples-min(len(added), maxExamples/2))] {
		hold.Examples = append(hold.Examples, label(c.before)+": "+describe(c))
	}
	for _, c := range added[:min(len(added), maxExamples-len(hold.Examples))] {
		hold.Examples = append(hold.Examples, label(c.after)+": would be added, at "+amountsText(c.after))
	}
	return hold
}

// isAccepted reports whether the admin named this very change.
func (j *judgement) isAccepted(hold *Hold) bool {
	j.verdict.IsAccepted = j.verdict.IsAccepted || hold.ID == j.consent.HoldID
	return hold.ID == j.consent.HoldID
}

func (all changes) hold() {
	for _, c := range all {
		c.isHeld = true
	}
}

func holdID(provider models.ProviderCode, scope, digest string) string {
	return "hold:" + digestOf([]string{string(provider), scope, digest})[:20]
}

func digestOf(lines []string) string {
	sum := sha256.Sum256([]byte(strings.Join(lines, "\n")))
	return hex.EncodeToString(sum[:])
}

func label(l *models.Listing) string {
	if l.Name == l.Code {
		return l.Code
	}
	return fmt.Sprintf("%.80s (%s)", l.Name, l.Code)
}

func amountsText(l *models.Listing) string {
	switch {
	case l.FaceValue == nil:
		return "no amount"
	case l.MaxAmount == nil:
		return fmt.Sprintf("%s %s", l.FaceValue.Amount(), l.FaceValue.Currency)
	default:
		return fmt.Sprintf("%s–%s %s", l.FaceValue.Amount(), l.MaxAmount.Amount(), l.FaceValue.Currency)
	}
}

func costText(multiplier *models.Decimal) string {
	if multiplier == nil {
		return "unknown"
	}
	return multiplier.String()
}
