package main

import (
	"context"
	"errors"
	"log"
	"time"

	"plangraph/bench/load"
	"plangraph/bench/rig"
)

const (
	readsPerSecond = 200
	longestSync    = 30 * time.Minute
)

// syncReads sends storefront pages at a fixed rate to a server that is quiet, and then syncing.
// Its response cache is off, or the quiet reads would be hits and the others misses.
func (b *bench) syncReads(ctx context.Context) error {
	var quiet, syncing rounds
	failed, sent := 0, 0
	for range b.syncRounds {
		before, during, err := b.readThroughSync(ctx)
		if err != nil {
			return err
		}
		quiet, syncing = append(quiet, before), append(syncing, during)
		failed, sent = failed+during.Errors, sent+during.Errors+len(during.Latencies)
	}
	quiet.log("quiet")
	syncing.log("syncing")
	if err := syncing.err(); err != nil {
		log.Print(err)
	}
	work := english.Sprintf("%d reads a second during a first sync", readsPerSecond)
	b.report.judge(work+", errors", count(failed).of("of %d", sent), atMost(count(0)))
	b.report.compare(work+", p99", syncing.percentile(99), quiet.percentile(99).of("quiet"), atMost(times(3)))
	return nil
}

// readThroughSync gives the reads a tenth of a catalog to hit, and then syncs a whole one on top of that.
func (b *bench) readThroughSync(ctx context.Context) (quiet, syncing load.Result, err error) {
	r, err := b.newReseller(ctx, scratchDatabase, rig.CacheOff)
	if err != nil {
		return quiet, syncing, err
	}
	defer r.Stop()
	stock := b.small / 10
	if _, err := r.firstSync(ctx, stock); err != nil {
		return quiet, syncing, err
	}
	stocked, err := takeSurvey(ctx, r.Server, stock)
	if err != nil {
		return quiet, syncing, err
	}
	reads := load.New(stocked.Shelves.pages(distinctPages), connections).AtRate(readsPerSecond)
	warmUp := reads.Run(ctx, r.Addr, b.duration/4)
	quiet = reads.Run(ctx, r.Addr, 2*b.duration)
	if err := errors.Join(warmUp.Err(), quiet.Err()); err != nil {
		return quiet, syncing, err
	}

	whileSyncing, finish := context.WithCancel(ctx)
	defer finish()
	result := make(chan load.Result)
	go func() { result <- reads.Run(whileSyncing, r.Addr, longestSync) }()
	added, err := r.sync(ctx, stock+b.small)
	finish()
	syncing = <-result
	log.Print(english.Sprintf("the sync added %d plans in %s", added, elapsed(syncing.Elapsed).text))
	return quiet, syncing, err
}
