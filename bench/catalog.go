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

// catalog is a plangraph server on a synced database.
type catalog struct {
	*rig.Server
	*survey
	plans int
}

func databaseOf(plans int) string { return fmt.Sprint("catalog_", plans) }

// surveyPath is written last in a build, so a catalog that has one is complete.
func (b *bench) surveyPath(plans int) string { return b.rig.Path(databaseOf(plans) + ".json") }

// serve starts a new process on the catalog of that size, which it builds first if need be.
func (b *bench) serve(ctx context.Context, plans int, settings ...string) (*catalog, error) {
	c := &catalog{plans: plans}
	saved, err := os.ReadFile(b.surveyPath(plans))
	switch {
	case err == nil:
		err = json.Unmarshal(saved, &c.survey)
	case errors.Is(err, fs.ErrNotExist):
		var built *build
		if built, err = b.build(ctx, plans); err == nil {
			c.survey = built.survey
			built.Stop()
		}
	}
	if err != nil {
		return nil, err
	}
	c.Server, err = b.rig.Plangraph(ctx, databaseOf(plans), settings...)
	return c, err
}

// build is a new catalog, still served by the process that synced it.
type build struct {
	*reseller
	survey *survey
	took   time.Duration
	// syncMemory is the peak of the process at the end of the sync.
	syncMemory int64
}

func (b *bench) build(ctx context.Context, plans int) (_ *build, err error) {
	log.Print(english.Sprintf("syncing %d plans", plans))
	if err := os.RemoveAll(b.surveyPath(plans)); err != nil {
		return nil, err
	}
	built := new(build)
	if built.reseller, err = b.newReseller(ctx, databaseOf(plans)); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			built.Stop()
		}
	}()
	if built.took, err = built.firstSync(ctx, plans); err != nil {
		return nil, err
	}
	if built.syncMemory, err = built.PeakMemory(); err != nil {
		return nil, err
	}
	if err := b.rig.DB.Settle(ctx); err != nil {
		return nil, err
	}
	log.Printf("synced in %s; surveying", elapsed(built.took).text)
	if built.survey, err = takeSurvey(ctx, built.Server, plans); err != nil {
		return nil, err
	}
	encoded, err := json.Marshal(built.survey)
	if err != nil {
		return nil, err
	}
	return built, os.WriteFile(b.surveyPath(plans), encoded, 0o600)
}
