package main

import (
	"context"
	"log"
	"time"
)

// scratchDatabase is for syncs whose catalog is not kept.
const scratchDatabase = "scratch"

// sync sets a first sync, fetching included, against plain INSERTs of the rows that it wrote.
func (b *bench) sync(ctx context.Context) error {
	var syncs, inserts []time.Duration
	for range b.syncRounds {
		synced, err := b.scratchSync(ctx)
		if err != nil {
			return err
		}
		inserted, err := b.plainInserts(ctx, scratchDatabase)
		if err != nil {
			return err
		}
		log.Printf("sync %s, plain INSERTs %s", elapsed(synced).text, elapsed(inserted).text)
		syncs, inserts = append(syncs, synced), append(inserts, inserted)
	}
	work := english.Sprintf("First sync of %d plans", b.small)
	b.report.compare(work, elapsed(median(syncs)), elapsed(median(inserts)).of("plain INSERTs"), atMost(times(3)))
	return nil
}

func (b *bench) scratchSync(ctx context.Context) (time.Duration, error) {
	r, err := b.newReseller(ctx, scratchDatabase)
	if err != nil {
		return 0, err
	}
	defer r.Stop()
	return r.firstSync(ctx, b.small)
}

// linearSlack is how much dearer a plan may get and still count as linear: B-trees deepen, and each size runs once.
const linearSlack = 1.25

// growth builds both catalogs anew. It compares their time for each plan,
// and weighs the process that synced the large one after it has taken load too.
func (b *bench) growth(ctx context.Context) error {
	small, err := b.build(ctx, b.small)
	if err != nil {
		return err
	}
	small.Stop()
	large, err := b.build(ctx, b.large)
	if err != nil {
		return err
	}
	defer large.Stop()

	perPlan := func(took time.Duration, plans int) figure {
		return elapsed(took/time.Duration(plans)).of("%d in %s", plans, elapsed(took).text)
	}
	b.report.compare("First sync, time for each plan", perPlan(large.took, b.large), perPlan(small.took, b.small), atMost(times(linearSlack)))

	peak, err := b.peakUnderLoad(ctx, large.Server, large.survey.Shelves)
	if err != nil {
		return err
	}
	work := english.Sprintf("Peak memory at %d plans: first sync, then load", b.large)
	b.report.judge(work, peak.of("%s by the end of the sync", megabytes(large.syncMemory).text), under(megabytes(600e6)))
	return nil
}
