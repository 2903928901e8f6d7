// Package demo serves an invented catalog of any size in the three vendors' protocols.
package demo

import "time"

const (
	plansPerBiller = 500
	maxRetired     = 3
)

// Options choose a catalog. Equal options give equal catalogs.
type Options struct {
	// Plans is the exact total, or 0 for the demo's few hundred.
	Plans int
	// Seed changes the amounts and nothing else. With Plans 0, the plans that the docs cite keep theirs.
	Seed uint64
	// Now counts only by its day in UTC. Zero means today.
	Now time.Time
	// WithRetired lists a few more plans for each provider, which a sync without them then withdraws.
	WithRetired bool
}

// Catalog makes each plan when it is asked for, so its size costs no memory.
type Catalog struct {
	seed        uint64
	today       time.Time
	withRetired bool
	isDefault   bool

	topUps, billerPlans, billers, subscriptions int
}

// NewCatalog gives 4% of the plans to OneClickDz, 6% to Pine Labs and the rest to Digiledge's billers.
// The default catalog is more even.
func NewCatalog(options Options) *Catalog {
	if options.Now.IsZero() {
		options.Now = time.Now()
	}
	c := &Catalog{seed: options.Seed, today: options.Now.UTC().Truncate(24 * time.Hour), withRetired: options.WithRetired}
	if options.Plans <= 0 {
		c.isDefault = true
		c.topUps, c.billerPlans, c.billers, c.subscriptions = 70, 240, 12, 40
		return c
	}
	c.topUps = max(1, options.Plans*4/100)
	c.subscriptions = min(max(1, options.Plans*6/100), options.Plans-c.topUps)
	c.billerPlans = options.Plans - c.topUps - c.subscriptions
	c.billers = max(1, (c.billerPlans+plansPerBiller/2)/plansPerBiller)
	return c
}

// listed adds the retired plans to a scope's size: never so many that losing them is a mass removal.
func (c *Catalog) listed(size int) int {
	if c.withRetired {
		return size + min(size, maxRetired)
	}
	return size
}

func (c *Catalog) day(fromToday int) time.Time { return c.today.AddDate(0, 0, fromToday) }

// stage is where a plan stands in its life.
type stage int

const (
	onSale stage = iota
	disabled
	expired
	scheduled
)

// stageOf goes by position rather than by chance, so that a short list has every stage too.
func stageOf(i int) stage {
	switch i % 30 {
	case 7:
		return disabled
	case 11:
		return expired
	case 17:
		return scheduled
	default:
		return onSale
	}
}

// dates gives a plan's first and last day, at least two days from today so that no time zone blurs its stage.
func (c *Catalog) dates(stage stage, roll *dice) (from, to time.Time) {
	switch stage {
	case expired:
		return c.day(-400 - roll.below(300)), c.day(-3 - roll.below(90))
	case scheduled:
		return c.day(3 + roll.below(40)), c.day(200 + roll.below(500))
	default:
		return c.day(-3 - roll.below(500)), c.day(30 + roll.below(700))
	}
}
