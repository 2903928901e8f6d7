package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"time"

	"plangraph/bench/rig"
	"plangraph/internal/test/release"
)

// releasePart is not among the parts, because it builds catalogs of its own.
const releasePart = "release"

// baseline is the release against which the write path's targets are set.
var baseline = release.Numbered(2)

// contender is today's binary or the baseline's, with all that was measured of it.
type contender struct {
	name, database string
	rig            *rig.Rig
	// reseller is that of the round under way.
	reseller *reseller

	// Each of these has one value for each round.
	sync, rule, preview, apply []time.Duration
	syncMemory, sheetMemory    []int64
	// The history's growth, in bytes for each price that moved.
	ruleHistory, sheetHistory []int64
}

// contest is today's binary and the baseline's, which take turns at the same work.
type contest struct {
	*bench
	today, earlier *contender
	// turns is the order of the round under way.
	turns                 []*contender
	rulePrices, sheetRows int
}

func (b *bench) compareWithRelease(ctx context.Context) error {
	log.Print("building ", baseline)
	earlier, err := b.rig.WithRelease(baseline)
	if err != nil {
		return err
	}
	c := &contest{
		bench:   b,
		today:   &contender{name: "today", database: "today", rig: b.rig},
		earlier: &contender{name: baseline.String(), database: "earlier", rig: earlier},
	}
	b.report.plans, c.turns = b.small, []*contender{c.today, c.earlier}
	for round := range b.writeRounds {
		if err := c.playRound(ctx, round == 0); err != nil {
			return fmt.Errorf("beside %s: %w", baseline, err)
		}
		slices.Reverse(c.turns) // so that a drift in the machine's speed favours neither
	}
	c.reportWrites()
	return nil
}

// playRound starts both on empty databases.
func (c *contest) playRound(ctx context.Context, withReads bool) (err error) {
	for _, side := range c.turns {
		if side.reseller, err = newReseller(ctx, side.rig, side.database, c.small); err != nil {
			return err
		}
		defer side.reseller.Stop()
	}
	if err := c.inTurns(ctx, c.timeSync); err != nil {
		return err
	}
	if err := c.inTurns(ctx, c.timeRule); err != nil {
		return err
	}
	if withReads {
		if err := c.compareReads(ctx); err != nil {
			return err
		}
	}
	var sheet []byte
	if sheet, c.sheetRows, err = sheetOfFixedPrices(ctx, c.earlier.reseller.Server); err != nil {
		return err
	}
	return c.inTurns(ctx, func(ctx context.Context, side *contender) error { return c.timeSheet(ctx, side, sheet) })
}

func (c *contest) inTurns(ctx context.Context, work func(context.Context, *contender) error) error {
	for _, side := range c.turns {
		if err := errors.Join(work(ctx, side), c.rig.DB.Settle(ctx)); err != nil {
			return fmt.Errorf("%s: %w", side.name, err)
		}
	}
	return nil
}

// timed adds the time of some work to its series, and logs it to show the spread behind the median.
func (side *contender) timed(series *[]time.Duration, name string, work func() error) error {
	began := time.Now()
	err := work()
	took := time.Since(began)
	*series = append(*series, took)
	log.Printf("%s, %s: %s", side.name, name, elapsed(took).text)
	return err
}

// weighHistory adds to a series what some work made the history grow by, for each price that it moved.
func (side *contender) weighHistory(ctx context.Context, series *[]int64, work func() (moved int, err error)) error {
	before, err := side.rig.DB.HistoryBytes(ctx, side.database)
	if err != nil {
		return err
	}
	moved, err := work()
	if err != nil {
		return err
	}
	after, err := side.rig.DB.HistoryBytes(ctx, side.database)
	*series = append(*series, (after-before)/int64(moved))
	return err
}

func (side *contender) weighMemory(series *[]int64) error {
	peak, err := side.reseller.PeakMemory()
	*series = append(*series, peak)
	return err
}

func (c *contest) timeSync(ctx context.Context, side *contender) error {
	return side.timed(&side.sync, "first sync", func() error {
		_, err := side.reseller.firstSync(ctx)
		return err
	})
}

func (c *contest) timeRule(ctx context.Context, side *contender) error {
	err := side.weighHistory(ctx, &side.ruleHistory, func() (int, error) {
		err := side.timed(&side.rule, "a rule on every plan", func() (err error) {
			c.rulePrices, err = side.reseller.setMarkup(ctx, "public", finalMarkup)
			return err
		})
		if err == nil && c.rulePrices < c.small/2 {
			err = fmt.Errorf("the new rules moved only %d prices", c.rulePrices)
		}
		return c.rulePrices, err
	})
	return errors.Join(err, side.weighMemory(&side.syncMemory))
}

func (c *contest) timeSheet(ctx context.Context, side *contender, sheet []byte) error {
	var preview sheetResult
	err := side.timed(&side.preview, "preview of the sheet", func() (err error) {
		preview, err = sendSheet(ctx, side.reseller.Server, "preview", sheet, "PREVIEW", c.sheetRows)
		return err
	})
	if err != nil {
		return err
	}
	err = side.weighHistory(ctx, &side.sheetHistory, func() (int, error) {
		return c.sheetRows, side.timed(&side.apply, "applying it", func() error {
			_, err := sendSheet(ctx, side.reseller.Server, "apply?fingerprint="+preview.Fingerprint, sheet, "APPLIED", c.sheetRows)
			return err
		})
	})
	return errors.Join(err, side.weighMemory(&side.sheetMemory))
}

// noWorse is for times and sizes, and noSlower for rates.
var noWorse, noSlower = atMost(times(1.1)), atLeast(times(0.9))

func timesAsFast(factor float64) target { return atMost(times(1 / factor)) }

func (c *contest) compare(work string, today, earlier figure, want target) {
	c.report.compare(work, today, c.earlier.name+"'s", earlier, want)
}

func (c *contest) reportWrites() {
	today, earlier := c.today, c.earlier
	took := func(series []time.Duration) figure { return elapsed(median(series)) }
	c.compare("First sync", took(today.sync), took(earlier.sync), noWorse)
	c.compare(english.Sprintf("A rule on every plan: %d prices move", c.rulePrices), took(today.rule), took(earlier.rule), timesAsFast(1.5))
	c.compare(english.Sprintf("Preview of a sheet of %d fixed prices", c.sheetRows), took(today.preview), took(earlier.preview), timesAsFast(2))
	c.compare("Applying it", took(today.apply), took(earlier.apply), timesAsFast(1.5))
	c.compare("Peak memory of the sync and the rule", megabytes(median(today.syncMemory)), megabytes(median(earlier.syncMemory)), noWorse)
	c.compare("Peak memory with the sheet", megabytes(median(today.sheetMemory)), megabytes(median(earlier.sheetMemory)), noWorse)
	size := func(today, earlier []int64) figure {
		return figure{text: english.Sprintf("%d bytes", median(today))}.of("%s's %d", c.earlier.name, median(earlier))
	}
	c.report.note("History, for each price that a rule moves", size(today.ruleHistory, earlier.ruleHistory))
	c.report.note("History, for each row of the sheet", size(today.sheetHistory, earlier.sheetHistory))
}
