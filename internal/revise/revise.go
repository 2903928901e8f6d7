// Package revise works out what a change does to plans. Plans and the reseller's settings go in. The rows to write,
// the history, the price moves and the warnings come out. It reads no database and no clock.
package revise

import (
	"cmp"
	"slices"
	"time"

	"plangraph/internal/history"
	"plangraph/internal/pricing"
	"plangraph/models"
)

// Job is what holds for all the plans of one change.
type Job struct {
	Now time.Time
	// PriceLists holds the codes of the lists whose offers are revised, the public one first.
	// They must be all the lists if a listing, a flag or a text changes.
	PriceLists []string
	// Calendar is as the change leaves it.
	Calendar Calendar
	// IsSync makes the history tell what the provider changed, and give a sync as the cause of each price that moves.
	IsSync bool
	// PricesWithdrawn is for an upgrade. Otherwise a withdrawn plan keeps its offers until it returns.
	PricesWithdrawn bool
}

// Plan is a plan as it is stored, or is to be.
type Plan struct {
	Listing               *models.Listing
	Texts                 *models.Texts
	IsHidden, IsWithdrawn bool
}

// Edit is what a change wants of one plan. With only an ID, it brings the plan in line with the settings.
type Edit struct {
	ID string
	// Listing is the provider's latest word, which also ends a withdrawal. If nothing in it is new, it must be the stored plan's own pointer.
	Listing  *models.Listing
	Withdraw bool
	// Announce reports the plan to the feeds and the index, because something shown with it changed, such as its operator's name.
	Announce bool
}

// Revision is what becomes of one plan.
type Revision struct {
	// Before is nil for a new plan.
	Before *Plan
	After  Plan
	// IsListingNew says that the listing's row is to be written.
	IsListingNew bool
	// Offers follow the job's price lists.
	Offers []Offer
	// Anchored is a rule of release 1 that has been given its face value, and is to be stored so.
	Anchored *models.PriceRule
}

// Offer is one plan on one price list.
type Offer struct {
	PriceList string
	// Before is nil if the list did not have the plan.
	Before, After *models.PlanRecord
	Concerns      Concerns
	// IsMove says that a price differs.
	IsMove bool
	// IsEdition says that the list's audience can see a difference, and IsForFeed that its feed must report the plan.
	IsEdition, IsForFeed bool
}

// Concerns are the reasons for which an offer needs an admin's attention, one to a bit. A hidden or withdrawn plan has none.
type Concerns int

// The concerns. Their values are stored.
const (
	RaisedToCost Concerns = 1 << iota
	FixedPriceSuspended
	AllConcerns = RaisedToCost | FixedPriceSuspended
)

// Revise works one plan out afresh. stored is nil for a new plan, and offers has its offer, or nil, for each of the job's lists.
// The settings must cover the plan, its operator and its provider, as the change leaves them.
func (j *Job) Revise(edit Edit, stored *Plan, offers []*models.PlanRecord, settings *Settings) *Revision {
	r := &Revision{Before: stored, After: Plan{Listing: edit.Listing, IsWithdrawn: edit.Withdraw}, Offers: make([]Offer, len(j.PriceLists))}
	if edit.Listing == nil {
		r.After.Listing, r.After.IsWithdrawn = stored.Listing, edit.Withdraw || stored.IsWithdrawn
	}
	for _, target := range pricing.TargetsOf(r.After.Listing) {
		r.After.IsHidden = r.After.IsHidden || settings.Hidden[target]
	}
	r.After.Texts = settings.Texts[edit.ID]
	isAnnounced := edit.Announce || stored == nil || !slices.Equal(stored.Texts.All(), r.After.Texts.All())
	r.IsListingNew = isAnnounced || r.IsRelisted() || stored.IsHidden != r.After.IsHidden || stored.IsWithdrawn != r.After.IsWithdrawn
	r.Anchored = anchorFixedPrice(cmp.Or(stored, &r.After).Listing, settings)

	for i, list := range j.PriceLists {
		after := j.price(r, offers, i, settings)
		after.Texts, after.IsHidden, after.IsWithdrawn = r.After.Texts, r.After.IsHidden, r.After.IsWithdrawn
		r.Offers[i] = j.compare(list, offers[i], after, isAnnounced)
		r.Offers[i].Concerns = concernsOf(after, settings.Rules[pricing.RuleKey{PriceList: list, TargetID: edit.ID}])
	}
	return r
}

// IsRelisted reports whether the provider's word on a known plan changed, or the plan is back.
func (r *Revision) IsRelisted() bool {
	return r.Before != nil && (r.Before.Listing != r.After.Listing || r.Before.IsWithdrawn && !r.After.IsWithdrawn)
}

// price gives a plan's offer on the job's i-th list.
func (j *Job) price(r *Revision, offers []*models.PlanRecord, i int, settings *Settings) *models.PlanRecord {
	l, list := r.After.Listing, j.PriceLists[i]
	isLeftAlone := r.Before != nil && r.Before.IsWithdrawn && !j.PricesWithdrawn
	switch {
	case !r.After.IsWithdrawn:
		return settings.Price(l, list, j.Calendar.Discounts(l, list))
	case isLeftAlone && offers[i] != nil:
		return new(*offers[i])
	case isLeftAlone && offers[0] != nil: // on a new list, it has the cost that it has on the others
		return pricing.Apply(*l, offers[0].Commission, settings.Rules.For(l, list), nil)
	default: // a promotion would stay on it for good
		return settings.Price(l, list, nil)
	}
}

func (j *Job) compare(list string, before, after *models.PlanRecord, isAnnounced bool) Offer {
	o := Offer{PriceList: list, Before: before, After: after, IsMove: before != nil && !pricing.SamePrices(before, after)}
	isNews := before == nil || isAnnounced || o.IsMove || !pricing.LooksAlike(before, after)
	after.UpdatedAt = j.Now
	if !isNews {
		after.UpdatedAt = before.UpdatedAt
	}
	o.IsEdition = isVisible(before) != isVisible(after) || isNews && isVisible(after)
	// A withdrawn plan can still be read, so a change to it is a new edition. The feed has nothing more to say of it, though.
	o.IsForFeed = o.IsEdition && (IsInFeed(before) || IsInFeed(after))
	return o
}

func isVisible(plan *models.PlanRecord) bool { return plan != nil && !plan.IsHidden }

// IsInFeed reports whether an app's copy of the catalog holds a plan, which may be nil.
func IsInFeed(plan *models.PlanRecord) bool { return isVisible(plan) && !plan.IsWithdrawn }

// concernsOf takes the plan's own rule on the offer's price list, or nil. A promotion that stops at cost is no concern.
func concernsOf(plan *models.PlanRecord, ownRule *models.PriceRule) (found Concerns) {
	if !IsInFeed(plan) {
		return 0
	}
	if pricing.IsRaisedToCost(plan) {
		found |= RaisedToCost
	}
	if pricing.IsSuspended(ownRule, &plan.Listing) {
		found |= FixedPriceSuspended
	}
	return found
}

// anchorFixedPrice gives a fixed price that does not say which face value it was set for the one that its plan has now.
// Release 1 stored such rules, and a backup may bring them back before their plans. It returns nil if there is nothing to do.
func anchorFixedPrice(l *models.Listing, settings *Settings) *models.PriceRule {
	key := pricing.RuleKey{PriceList: models.PublicPriceList, TargetID: l.ID} // release 1 had no other list
	rule := settings.Rules[key]
	if rule == nil || rule.FixedPrice == nil || rule.FixedForFaceValue != nil || l.FaceValue == nil {
		return nil
	}
	anchored := *rule
	anchored.FixedForFaceValue = l.FaceValue
	settings.Rules[key] = &anchored
	return &anchored
}

// History appends what is to be remembered of a revision.
func (j *Job) History(to []history.Change, r *Revision) []history.Change {
	if j.IsSync { // a listing is the same on every list
		to = append(to, history.OfListing(r.Offers[0].Before, r.Offers[0].After, j.Now)...)
	}
	for _, o := range r.Offers {
		if o.IsMove {
			to = append(to, history.OfPrices(j.causeOf(o), o.PriceList, o.Before, o.After)...)
		}
	}
	return to
}

// causeOf names one reason for which a price moved, of the several that a changeset may have.
func (j *Job) causeOf(o Offer) models.HistoryCause {
	switch {
	case j.IsSync:
		return models.CauseSync
	case !pricing.SameRule(o.Before.Rule, o.After.Rule):
		return models.CauseRule
	case !pricing.SameCommission(o.Before.Commission, o.After.Commission):
		return models.CauseCommission
	default:
		return models.CausePromotion
	}
}
