package main

import (
	"context"
	"errors"

	"plangraph/bench/load"
	"plangraph/bench/rig"
)

// compareReads starts new processes, so that their memory is that of serving alone.
func (c *contest) compareReads(ctx context.Context) error {
	found, err := takeSurvey(ctx, c.earlier.reseller.Server)
	if err != nil {
		return err
	}
	today, err := c.today.rig.Plangraph(ctx, c.today.database, rig.CacheOff)
	if err != nil {
		return err
	}
	defer today.Stop()
	earlier, err := c.earlier.rig.Plangraph(ctx, c.earlier.database, rig.CacheOff)
	if err != nil {
		return err
	}
	defer earlier.Stop()

	pages := found.Shelves.pages(distinctPages)
	busy := load.New(pages, connections)
	ours, theirs, err := c.alternate(ctx, c.duration, side{today, busy}, side{earlier, busy})
	if err == nil {
		err = compareAnswers(ctx, pages[:comparedPages], today, earlier)
	}
	if err != nil {
		return err
	}
	ours.log(c.today.name)
	theirs.log(c.earlier.name)
	c.compare("Storefront page", ours.rate(), theirs.rate(), noSlower)

	quotes := bodiesOf(requestsByID(quoteQuery, found.IDs))
	if err := errors.Join(checkAnswers(ctx, today, quotes, isQuote), checkAnswers(ctx, earlier, quotes, isQuote)); err != nil {
		return err
	}
	alone := load.New(quotes, 1)
	if ours, theirs, err = c.alternate(ctx, c.duration/timingsPerRound, side{today, alone}, side{earlier, alone}); err != nil {
		return err
	}
	c.compare("A quote", ours.percentile(50), theirs.percentile(50), noWorse)

	ourPeak, ourErr := today.PeakMemory()
	theirPeak, theirErr := earlier.PeakMemory()
	c.compare("Peak memory, serving", megabytes(ourPeak), megabytes(theirPeak), noWorse)
	return errors.Join(ourErr, theirErr)
}
