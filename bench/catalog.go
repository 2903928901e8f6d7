package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"time"

	"plangraph/bench/rig"
)

// catalog is a plangraph server on a synced database. Its response cache is off.
type catalog struct {
	*rig.Server
	*survey
	size
	// built is nil if the database is left from an earlier run.
	built *build
}

// build is what it took to fill a database.
type build struct {
	syncTime, ruleTime time.Duration
	movedPrices        int
	// syncMemory is the peak at the end of the sync, and peakMemory that after the change of rules too.
	syncMemory, peakMemory int64
}

func (s size) database() string { return fmt.Sprint("catalog_", s.plans) }

// serve starts a new process on the catalog of that size, which it builds first if need be.
func (b *bench) serve(ctx context.Context, s size) (*catalog, error) {
	c := &catalog{size: s}
	// The survey is written last, so a database that has one is complete.
	surveyPath := b.rig.Path(s.database() + ".json")
	saved, err := os.ReadFile(surveyPath)
	switch {
	case b.runs("sync") || b.runs("lists") && !s.isLarge || errors.Is(err, fs.ErrNotExist):
		err = b.build(ctx, c, surveyPath)
	case err == nil:
		err = json.Unmarshal(saved, &c.survey)
	}
	if err != nil {
		return nil, err
	}
	c.Server, err = b.rig.Plangraph(ctx, s.database(), rig.CacheOff)
	return c, err
}

func (b *bench) build(ctx context.Context, c *catalog, surveyPath string) error {
	if err := os.RemoveAll(surveyPath); err != nil {
		return err
	}
	log.Print(english.Sprintf("syncing %d plans", c.plans))
	r, err := newReseller(ctx, b.rig, c.database(), c.plans)
	if err != nil {
		return err
	}
	defer r.Stop()
	if c.built, err = b.fill(ctx, r, c.size); err != nil {
		return err
	}
	log.Printf("synced in %s; surveying", elapsed(c.built.syncTime).text)
	if c.survey, err = takeSurvey(ctx, r.Server); err != nil {
		return err
	}
	encoded, err := json.Marshal(c.survey)
	if err != nil {
		return err
	}
	return os.WriteFile(surveyPath, encoded, 0o600)
}

// fill syncs an empty database. On the small catalog it then changes the rule of every plan.
func (b *bench) fill(ctx context.Context, r *reseller, s size) (built *build, err error) {
	built = new(build)
	if built.syncTime, err = r.firstSync(ctx); err != nil {
		return nil, err
	}
	if built.syncMemory, err = r.PeakMemory(); err != nil {
		return nil, err
	}
	if !s.isLarge {
		if err := b.rig.DB.Settle(ctx); err != nil {
			return nil, err
		}
		began := time.Now()
		if built.movedPrices, err = r.setMarkup(ctx, "public", finalMarkup); err != nil {
			return nil, err
		}
		built.ruleTime = time.Since(began)
	}
	if built.peakMemory, err = r.PeakMemory(); err != nil {
		return nil, err
	}
	return built, b.rig.DB.Settle(ctx)
}
