package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"plangraph/internal/message"
	"plangraph/models"
)

// believeRemovalAfter is how long a supplier must leave out the same plans before that is believed.
const believeRemovalAfter = 24 * time.Hour

// Peak is how many plans a scope had until it shrank.
type Peak struct {
	Plans int       `json:"plans"`
	Until time.Time `json:"until"`
}

// Swap is the list that a scope had until some of its plans gave way to many new ones. Going back to it is believed,
// although it removes most plans: those were the mistake.
type Swap struct {
	ListDigest string    `json:"listDigest"`
	Until      time.Time `json:"until"`
}

// holdMassRemoval holds a list that leaves out most of the plans, or most of those on sale. New plans do not make up for missing ones.
func (j *judgement) holdMassRemoval() {
	state := &j.verdict.State
	state.Peaks = slices.DeleteFunc(slices.Clone(state.Peaks), func(p Peak) bool { return j.now.Sub(p.Until) >= rememberFor })
	if state.Swap != nil && j.now.Sub(state.Swap.Until) >= rememberFor {
		state.Swap = nil
	}
	removed, added := j.changes.where((*change).isLoss), j.changes.where((*change).isGain)
	listed := j.changes.count((*change).wasListed)
	earlier := cmp.Or(state.Removal, &Hold{})
	baseline := cmp.Or(earlier.Baseline, listed)
	kept := listed - len(removed)
	onSale, removedOnSale := j.changes.count((*change).wasOnSale), removed.count((*change).wasOnSale)
	isMass := len(removed) > 0 && (kept == 0 || 2*len(removed) > baseline || isMost(removedOnSale, onSale) || j.isCutShort(removed, baseline) ||
		digestOf(removed.ids()) == earlier.RemovedDigest ||
		len(state.Peaks) > 0 && isMost(state.Peaks[0].Plans-kept, state.Peaks[0].Plans))

	switch {
	case j.batch.Incomplete != "":
		removed.hold() // such a list says nothing about the plans that it leaves out
		if isMass && isMost(len(added), len(j.batch.Listings)) {
			added.hold()
			j.warn("%s will wait for a complete list, since this one has few of the known plans", Count(len(added), "new plan"))
		}
		return
	case j.undoesSwap():
		state.Removal, state.Swap = nil, nil
		return
	case !isMass:
		state.Removal = nil
		if state.Swap == nil && len(removed) > 0 && len(added) >= minMassSize {
			state.Swap = &Swap{ListDigest: digestOf(j.changes.where((*change).wasListed).ids()), Until: j.now}
		}
		if len(removed) > len(added) {
			state.Peaks = slices.DeleteFunc(state.Peaks, func(p Peak) bool { return p.Plans <= listed })
			state.Peaks = append(state.Peaks, Peak{Plans: listed, Until: j.now})
		}
		return
	}

	hold := j.newHold(models.MassRemoval, removed, func(*change) message.Message { return message.New("hold.withdrawn") })
	hold.Removed, hold.RemovedDigest, hold.Baseline = len(removed), digestOf(removed.ids()), baseline
	if hold.RemovedDigest == earlier.RemovedDigest {
		hold.Since = earlier.Since
	}
	// A list with nothing of the catalog in it is empty or someone else's, such as a sandbox's. Time does not make it right.
	isReplacedWhole := kept == 0 && (len(added) == 0 || max(len(removed), len(added)) >= minMassSize) ||
		removedOnSale == onSale && onSale >= minMassSize
	if !isReplacedWhole {
		hold.ReleasesAt = hold.Since.Add(believeRemovalAfter)
	}
	if j.isAccepted(hold) || j.consent.AnyRemoval || !hold.ReleasesAt.IsZero() && !j.now.Before(hold.ReleasesAt) {
		state.Removal, state.Peaks, state.Swap = nil, nil, nil
		return
	}
	state.Removal = hold
	removed.hold()
	added.hold()
}

func (j *judgement) undoesSwap() bool {
	swap := j.verdict.State.Swap
	isListedNow := func(c *change) bool { return c.after != nil || c.rejection != nil }
	return swap != nil && swap.ListDigest == digestOf(j.changes.where(isListedNow).ids())
}

// AreMostBillersGone is the check for a sandbox whose billers are others than the real ones. New billers should then wait
// for the removals, as new plans do. vanished holds the listings of each biller that is no longer listed, out of so many known.
func AreMostBillersGone(vanished [][]*models.Listing, known int) bool {
	plans := 0
	for _, listings := range vanished {
		plans += len(listings)
	}
	return 2*len(vanished) > known && plans >= minMassSize
}

// RemovalOfRelease1 completes the little that release 1 stored of a hold. The next sync adds examples, and if the list
// is still the same, arrives at the same ID.
func RemovalOfRelease1(provider models.ProviderCode, scope string, hold Hold, isEmpty bool) *Hold {
	hold.ID, hold.Reason = holdID(provider, scope, hold.RemovedDigest), models.MassRemoval
	if !isEmpty {
		hold.ReleasesAt = hold.Since.Add(believeRemovalAfter)
	}
	return &hold
}

func (j *judgement) warn(format string, args ...any) {
	j.verdict.Warnings = append(j.verdict.Warnings, fmt.Sprintf(format, args...))
}
