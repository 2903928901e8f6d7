package main

import (
	"context"
	"errors"

	"plangraph/bench/load"
	"plangraph/bench/rig"
)

// turnsToFillCaches is the length of the load under which a process is weighed.
const turnsToFillCaches = 5

// memory weighs a new process on the small catalog, with the response cache and without it.
func (b *bench) memory(ctx context.Context) error {
	return errors.Join(b.weigh(ctx, "on"), b.weigh(ctx, "off", rig.CacheOff))
}

func (b *bench) weigh(ctx context.Context, cache string, settings ...string) error {
	c, err := b.serve(ctx, b.small, settings...)
	if err != nil {
		return err
	}
	defer c.Stop()
	peak, err := b.peakUnderLoad(ctx, c.Server, c.Shelves)
	if err != nil {
		return err
	}
	b.report.judge(english.Sprintf("Peak memory at %d plans under load, cache %s", b.small, cache), peak, under(megabytes(300e6)))
	return nil
}

// peakUnderLoad sends distinct pages, and returns the peak resident memory in the life of the process.
func (b *bench) peakUnderLoad(ctx context.Context, server *rig.Server, stock shelves) (figure, error) {
	result := load.New(stock.pages(distinctPages), connections).Run(ctx, server.Addr, turnsToFillCaches*b.duration)
	rounds{result}.log("load")
	peak, err := server.PeakMemory()
	return megabytes(peak), errors.Join(ctx.Err(), result.Err(), err)
}
