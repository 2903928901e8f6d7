package catalog

import (
	"slices"
	"strings"
	"time"

	"plangraph/models"
)

// change is one plan as it is stored and as the fetched list has it. The two may well be the same.
type change struct {
	id string
	// before is nil for a plan that is new.
	before       *models.Listing
	wasWithdrawn bool
	wasAvailable bool
	// after is nil unless the list has a readable row for the plan. Checks may replace it, but never write to it.
	after *models.Listing
	// rejection is set if the plan's row is unreadable.
	rejection *models.Rejection
	// lacksStatus says that the row says neither on nor off.
	lacksStatus bool
	note        Note
	// isInSuccession marks a plan that gives way to one of nearly its amount, and that other plan.
	isInSuccession bool
	// isHeld keeps the plan exactly as it is stored, or out of the catalog.
	isHeld bool
}

type changes []*change

// changesOf has an entry for each plan that is stored or listed, sorted by ID.
func changesOf(scope Scope, batch *models.Batch, now time.Time) changes {
	byID := make(map[string]*change, len(batch.Listings))
	all := make(changes, 0, len(batch.Listings))
	entry := func(id string) *change {
		if byID[id] == nil {
			plan := scope.Plans[id]
			byID[id] = &change{id: id, before: plan.Listing, wasWithdrawn: plan.IsWithdrawn, note: scope.Notes[id]}
			byID[id].wasAvailable = plan.Listing != nil && isOnSale(plan.Listing, now)
			all = append(all, byID[id])
		}
		return byID[id]
	}
	for i := range batch.Listings {
		entry(batch.Listings[i].ID).after = &batch.Listings[i]
	}
	for i, rejection := range batch.Rejected {
		if rejection.PlanID != "" {
			entry(rejection.PlanID).rejection = &batch.Rejected[i]
		}
	}
	for _, id := range batch.WithoutStatus {
		entry(id).lacksStatus = true
	}
	for id := range scope.Plans {
		entry(id)
	}
	slices.SortFunc(all, func(a, b *change) int { return strings.Compare(a.id, b.id) })
	return all
}

func (all changes) where(test func(*change) bool) changes {
	var found changes
	for _, c := range all {
		if test(c) {
			found = append(found, c)
		}
	}
	return found
}

func (all changes) count(test func(*change) bool) int {
	count := 0
	for _, c := range all {
		if test(c) {
			count++
		}
	}
	return count
}

func (all changes) ids() []string {
	ids := make([]string, len(all))
	for i, c := range all {
		ids[i] = c.id
	}
	return ids
}

func (all changes) someIDs() []string { return all[:min(len(all), maxExamples)].ids() }

func (c *change) wasListed() bool { return c.before != nil && !c.wasWithdrawn }

func (c *change) wasOnSale() bool { return c.wasListed() && c.wasAvailable }

// hasBothSides is also true of a withdrawn plan that comes back.
func (c *change) hasBothSides() bool { return c.before != nil && c.after != nil }

// isAddition is also true of a withdrawn plan that comes back.
func (c *change) isAddition() bool { return !c.wasListed() && c.after != nil }

// isRemoval is false for a rejected row, which still mentions its plan.
func (c *change) isRemoval() bool { return c.wasListed() && c.after == nil && c.rejection == nil }

// amend replaces after with an edited copy.
func (c *change) amend(edit func(*models.Listing)) {
	listing := *c.after
	if listing.BillerTerms != nil {
		listing.BillerTerms = new(*listing.BillerTerms)
	}
	if listing.SubscriptionTerms != nil {
		listing.SubscriptionTerms = new(*listing.SubscriptionTerms)
	}
	edit(&listing)
	c.after = &listing
}

func isOnSale(listing *models.Listing, now time.Time) bool {
	return (&models.PlanRecord{Listing: *listing}).AvailabilityAt(now) == models.Available
}
