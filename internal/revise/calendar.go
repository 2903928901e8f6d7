package revise

import (
	"slices"
	"time"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// Stage says whether the stored offers have a promotion in them. Only an admin moves it back,
// so replicas whose clocks differ cannot switch a promotion on and off in turn.
type Stage string

// The stages, in order.
const (
	Coming  Stage = "coming"
	Running Stage = "running"
	Over    Stage = "over"
)

// Staged is a promotion and its stage.
type Staged struct {
	*models.Promotion
	Stage Stage
}

// StagedAt gives a promotion the stage that the clock says.
func StagedAt(p *models.Promotion, now time.Time) Staged {
	switch {
	case p.RunsAt(now):
		return Staged{p, Running}
	case now.Before(p.EndsAt):
		return Staged{p, Coming}
	default:
		return Staged{p, Over}
	}
}

// DueAt is when the promotion's stage must next move on.
func (p Staged) DueAt() time.Time {
	if p.Stage == Coming {
		return p.StartsAt
	}
	return p.EndsAt
}

// IsDue reports whether that time has come.
func (p Staged) IsDue(now time.Time) bool { return !now.Before(p.DueAt()) }

// Calendar holds the promotions that are coming or running. The zero Calendar has none.
type Calendar struct {
	all     []Staged
	byReach pricing.Promotions
	running map[*models.Promotion]bool
}

// NewCalendar leaves out the promotions that are over.
func NewCalendar(promotions []Staged) Calendar {
	c := Calendar{running: map[*models.Promotion]bool{}}
	var unfinished []*models.Promotion
	for _, p := range promotions {
		if p.Stage != Over {
			c.all, unfinished = append(c.all, p), append(unfinished, p.Promotion)
			c.running[p.Promotion] = p.Stage == Running
		}
	}
	c.byReach = pricing.NewPromotions(unfinished...)
	return c
}

// After returns the calendar as some changes leave it.
func (c Calendar) After(changes []Change, now time.Time) Calendar {
	changed := map[string]bool{}
	var added []Staged
	for _, change := range changes {
		if change.Kind != Promotion {
			continue
		}
		changed[change.ID] = true
		if change.After.Promotion != nil {
			added = append(added, StagedAt(change.After.Promotion, now))
		}
	}
	kept := slices.DeleteFunc(slices.Clone(c.all), func(p Staged) bool { return changed[p.ID] })
	return NewCalendar(append(kept, added...))
}

// IsBehind reports whether a promotion is due to start or end, which waits for the catalog's lock like any change.
func (c Calendar) IsBehind(now time.Time) bool {
	return slices.ContainsFunc(c.all, func(p Staged) bool { return p.IsDue(now) })
}

// IsRunning reports whether the promotion with an ID is in the stored offers.
func (c Calendar) IsRunning(id string) bool {
	return slices.ContainsFunc(c.all, func(p Staged) bool { return p.ID == id && p.Stage == Running })
}

// Discounts returns those that a listing has on a list, or nil.
func (c Calendar) Discounts(l *models.Listing, priceList string) *models.Discounts {
	return pricing.DiscountsOf(c.byReach.For(l, priceList), func(p *models.Promotion) bool { return c.running[p] })
}

// discountsAt returns those that a listing has at a moment, by the clock.
func (c Calendar) discountsAt(l *models.Listing, priceList string, at time.Time) *models.Discounts {
	return pricing.DiscountsOf(c.byReach.For(l, priceList), func(p *models.Promotion) bool { return p.RunsAt(at) })
}

// At returns a revision with the promotions that the clock gives at a moment, in place of those in the stored offers.
// It takes the calendar without the change and with it. The result is for reports, and is not to be written.
func (r *Revision) At(moment time.Time, before, after Calendar) *Revision {
	then := *r
	then.Offers = slices.Clone(r.Offers)
	for i, o := range r.Offers {
		if o.Before == nil || r.After.IsWithdrawn {
			continue
		}
		o.Before = pricing.WithDiscounts(o.Before, before.discountsAt(r.After.Listing, o.PriceList, moment))
		o.After = pricing.WithDiscounts(o.After, after.discountsAt(r.After.Listing, o.PriceList, moment))
		o.IsMove = !pricing.SamePrices(o.Before, o.After)
		then.Offers[i] = o
	}
	return &then
}
