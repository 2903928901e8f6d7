package main

import (
	"context"
	"fmt"

	"plangraph/bench/load"
	"plangraph/bench/rig"
)

const (
	// probesPerTurn makes a probe's turn shorter than a load's.
	probesPerTurn = 25

	sortedQuery = `query ($sort: PlanSort!, $after: String) { plans(sort: $sort, first: 50, after: $after) { ` + pageFields + ` } }`
	lookupQuery = `query ($id: ID!) { plan(id: $id) { ` + planFields + ` } }`
	feedQuery   = `query ($after: String) { planChanges(after: $after) { changes { planId plan { ` + planFields + ` } } cursor hasMore } }`
)

// probe is one kind of request, timed alone on an idle server.
type probe struct {
	work  string
	query string
	// variables returns a set for each request that the catalog gets in rotation.
	variables func(*catalog) []rig.Variables
	check     func(reply []byte) error
}

func always(variables rig.Variables) func(*catalog) []rig.Variables {
	return func(*catalog) []rig.Variables { return []rig.Variables{variables} }
}

// scaling times requests whose cost must not depend on the size of the catalog.
func (b *bench) scaling(ctx context.Context) error {
	return b.withBothSizes(ctx, func(small, large *catalog) error {
		for _, p := range scalingProbes() {
			atSmall, atLarge, err := b.timeProbe(ctx, p, small, large)
			if err != nil {
				return fmt.Errorf("%s: %w", p.work, err)
			}
			b.report.compare(p.work, atLarge.of("%d", large.plans), atSmall.of("%d", small.plans), atMost(times(2)))
		}
		return nil
	})
}

func scalingProbes() []probe {
	deep := fmt.Sprintf("%d%% deep", deepPercent)
	var probes []probe
	for _, sort := range sorts {
		deepPage := func(c *catalog) []rig.Variables { return []rig.Variables{{"sort": sort, "after": c.DeepCursors[sort]}} }
		probes = append(probes,
			probe{fmt.Sprintf("`%s`, first page", sort), sortedQuery, always(rig.Variables{"sort": sort}), isFullPage},
			probe{fmt.Sprintf("`%s`, %s", sort, deep), sortedQuery, deepPage, isFullPage},
		)
	}
	sampled := func(c *catalog) (variables []rig.Variables) {
		for _, id := range c.IDs {
			variables = append(variables, rig.Variables{"id": id})
		}
		return variables
	}
	deepFeed := func(c *catalog) []rig.Variables { return []rig.Variables{{"after": c.DeepFeedCursor}} }
	return append(probes,
		probe{"Lookup by ID", lookupQuery, sampled, isPlan},
		probe{"Feed, first page", feedQuery, always(nil), isFullFeedPage},
		probe{"Feed, " + deep, feedQuery, deepFeed, isFullFeedPage},
	)
}

// withBothSizes serves both catalogs at once, without the response cache.
func (b *bench) withBothSizes(ctx context.Context, measure func(small, large *catalog) error) error {
	small, err := b.serve(ctx, b.small, rig.CacheOff)
	if err != nil {
		return err
	}
	defer small.Stop()
	large, err := b.serve(ctx, b.large, rig.CacheOff)
	if err != nil {
		return err
	}
	defer large.Stop()
	return measure(small, large)
}

// timeProbe checks every answer once, and then returns the median time on one connection.
func (b *bench) timeProbe(ctx context.Context, p probe, small, large *catalog) (atSmall, atLarge figure, err error) {
	var sides [2]side
	for i, c := range []*catalog{small, large} {
		var bodies [][]byte
		for _, variables := range p.variables(c) {
			body := rig.Request{Query: p.query, Variables: variables}.Body()
			reply, err := c.Post(ctx, body)
			if err == nil {
				err = p.check(reply)
			}
			if err != nil {
				return atSmall, atLarge, err
			}
			bodies = append(bodies, body)
		}
		sides[i] = side{c.Server, load.New(bodies, 1)}
	}
	turn := b.duration / probesPerTurn
	smallRounds, largeRounds, err := b.alternate(ctx, turn, turn, sides[0], sides[1])
	return smallRounds.percentile(50), largeRounds.percentile(50), err
}
