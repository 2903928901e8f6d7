package revise

import (
	"slices"
	"time"

	"plangraph/internal/pricing"
	"plangraph/models"
)

const maxExamples = 5

// Finding is the plans for which one warning holds.
type Finding struct {
	Code  models.WarningCode
	Plans int
	// Examples has a move for each of a few plans, the largest first.
	Examples []models.PriceChange
}

// Warnings finds what a changeset newly brings about: now, and whenever a promotion will start or end.
type Warnings struct {
	now           time.Time
	before, after Calendar
	found         [len(checks)]Finding
}

// NewWarnings takes the promotions without the changeset and with it.
func NewWarnings(now time.Time, before, after Calendar) *Warnings {
	return &Warnings{now: now, before: before, after: after}
}

// sale is one plan on one list at one moment, without the changeset and with it.
type sale struct {
	Offer
	// public is the same on the public list.
	public Offer
	// today is what the plan sells for before the changeset. It is nil at a moment when promotions only end.
	today *models.PlanRecord
}

var checks = [...]struct {
	code  models.WarningCode
	isNew func(sale) bool
}{
	{models.WarnLargeMove, func(s sale) bool {
		// To call off a coming promotion moves no price.
		return s.today != nil && pricing.IsLargeMove(s.Before, s.After) && pricing.IsLargeMove(s.today, s.After)
	}},
	{models.WarnAtCost, func(s sale) bool {
		return s.isNewOrJustAskedFor(func(plan *models.PlanRecord) bool {
			return pricing.HasKnownCost(plan) && (pricing.IsHeldUpByCost(plan) || pricing.EarnsNothing(plan))
		})
	}},
	{models.WarnAboveFaceValue, func(s sale) bool {
		return pricing.IsAboveFaceValue(s.After) && !pricing.IsAboveFaceValue(s.Before)
	}},
	{models.WarnAbovePublic, func(s sale) bool {
		return s.PriceList != models.PublicPriceList && pricing.IsDearer(s.After, s.public.After) && !pricing.IsDearer(s.Before, s.public.Before)
	}},
	{models.WarnCostUnknown, func(s sale) bool {
		return s.isNewOrJustAskedFor(func(plan *models.PlanRecord) bool { return !pricing.HasKnownCost(plan) && pricing.IsHeldUpByCost(plan) })
	}},
}

// isNewOrJustAskedFor also holds for a plan that was at its floor already, if a fixed price below that floor has just been
// typed: whoever typed it would otherwise take the plan to sell for it.
func (s sale) isNewOrJustAskedFor(holds func(*models.PlanRecord) bool) bool {
	if !holds(s.After) {
		return false
	}
	rule := s.After.Rule
	isJustAskedFor := rule != nil && rule.FixedPrice != nil && !pricing.SameRule(s.Before.Rule, rule) && pricing.IsRaisedToCost(s.After)
	return isJustAskedFor || !holds(s.Before)
}

// Add takes one plan's revision.
func (w *Warnings) Add(r *Revision) {
	l := r.After.Listing
	if !l.IsPriceable() || slices.ContainsFunc(r.Offers, func(o Offer) bool { return o.Before == nil }) {
		return
	}
	// The plan's own worst example for each check, so that it counts once.
	var worst [len(checks)][]models.PriceChange
	look := func(offers []Offer, canMove bool) {
		for i, o := range offers {
			s := sale{Offer: o, public: offers[0]}
			if canMove {
				s.today = r.Offers[i].Before
			}
			for c, check := range checks {
				if check.isNew(s) {
					worst[c] = addMove(worst[c], o.Move(), 1)
				}
			}
		}
	}
	look(r.Offers, true)
	for at, isStart := range w.laterMoments(r) {
		look(r.At(at, w.before, w.after).Offers, isStart)
	}
	for c, moves := range worst {
		if found := &w.found[c]; moves != nil {
			found.Code, found.Plans, found.Examples = checks[c].code, found.Plans+1, addMove(found.Examples, moves[0], maxExamples)
		}
	}
}

// laterMoments returns when the plan's promotions will start or end, and whether one starts then.
func (w *Warnings) laterMoments(r *Revision) (moments map[time.Time]bool) {
	note := func(at time.Time, isStart bool) {
		if !at.After(w.now) {
			return
		}
		if moments == nil {
			moments = map[time.Time]bool{}
		}
		moments[at.UTC()] = moments[at.UTC()] || isStart
	}
	for _, calendar := range [...]Calendar{w.before, w.after} {
		for _, o := range r.Offers {
			for _, p := range calendar.byReach.For(r.After.Listing, o.PriceList) {
				note(p.StartsAt, true)
				note(p.EndsAt, false)
			}
		}
	}
	return moments
}

// Findings returns those of the plans so far, in the order of the schema's codes.
func (w *Warnings) Findings() (findings []Finding) {
	for _, found := range w.found {
		if found.Plans > 0 {
			findings = append(findings, found)
		}
	}
	return findings
}
