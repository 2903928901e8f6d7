package catalog

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"

	"plangraph/internal/message"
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
	// Examples may hold costs. They are in English, and ExampleMessages are the same for any language.
	// A hold of release 2 has only the first.
	Examples        []string          `json:"examples,omitempty"`
	ExampleMessages []message.Message `json:"exampleMessages,omitempty"`
	// PlanIDs names some of the stored plans concerned.
	PlanIDs []string `json:"plans,omitempty"`

	// RemovedDigest stands for the plans that a removal leaves out, and Baseline is how many the scope had when it began.
	RemovedDigest string `json:"removedDigest,omitempty"`
	Baseline      int    `json:"baseline,omitempty"`
}

// Holds lists the scope's holds.
func (s State) Holds() []*Hold {
	return slices.DeleteFunc([]*Hold{s.Removal, s.PriceMove}, func(hold *Hold) bool { return hold == nil })
}

// Summary says what is held and what to do about it. It holds no cost.
func (h *Hold) Summary() message.Message {
	what := message.New("hold.removal").Count(h.Removed)
	if h.Reason == models.MassPriceMove {
		what = message.New("hold.priceMove").Count(h.Changed)
	}
	if h.Added > 0 {
		what = message.New("hold.withAdditions").Part("what", what).Count(h.Added)
	}
	if h.ReleasesAt.IsZero() {
		return message.New("hold.summary").Part("what", what).Text("id", h.ID)
	}
	return message.New("hold.summaryUntil").Part("what", what).Text("id", h.ID).Time("time", h.ReleasesAt)
}

func (h *Hold) addExample(of *models.Listing, what message.Message) {
	example := message.New("hold.example").Text("plan", label(of)).Part("what", what)
	h.Examples, h.ExampleMessages = append(h.Examples, example.String()), append(h.ExampleMessages, example)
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
func (j *judgement) newHold(reason models.HoldReason, suspect changes, describe func(*change) message.Message) *Hold {
	added := j.changes.where(func(c *change) bool {
		return reason == models.MassRemoval && c.isGain() || reason != models.MassRemoval && c.isAddition() && c.before == nil
	})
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
		hold.addExample(c.before, describe(c))
	}
	for _, c := range added[:min(len(added), maxExamples-len(hold.Examples))] {
		hold.addExample(c.after, message.New("hold.added").Part("amounts", describeAmounts(c.after)))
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

func describeAmounts(l *models.Listing) message.Message {
	switch {
	case l.FaceValue == nil:
		return message.New("hold.noAmount")
	case l.MaxAmount == nil:
		return message.New("hold.amount").Amount("amount", *l.FaceValue)
	default:
		return message.New("hold.range").Decimal("min", l.FaceValue.Amount()).Amount("max", *l.MaxAmount)
	}
}

// amountsText goes into a hold's ID, which must not change with the catalog of messages.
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
