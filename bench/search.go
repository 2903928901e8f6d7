package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"plangraph/bench/rig"
)

const (
	searchQuery = `query ($search: String) { plans(filter: {search: $search}, first: 50) { ` + pageFields + ` } }`
	countQuery  = `query ($search: String) { plans(filter: {search: $search}, first: 0) { totalCount } }`
	facetsQuery = `query ($search: String) {
  plans(filter: {search: $search}, first: 0) {
    totalCount
    facets { kinds { ...Chip } providers { ...Chip } operators { ...Chip } categories { ...Chip } circles { ...Chip } frequencies { ...Chip } }
  }
}
fragment Chip on FacetValue { value label count }`
)

// searches are requests whose cost may follow the number of plans that match.
// In the demo's descriptions the single word is rare, and the pair is of common words that seldom meet.
var searches = []struct {
	work, query, search string
	check               func(reply []byte) error
	limit               time.Duration
}{
	{"Search for a rare word", searchQuery, "himalayan", hasPlans, 50 * time.Millisecond},
	{"Search for two words", searchQuery, "monsoon cricket", hasPlans, 50 * time.Millisecond},
	{"`totalCount` of the catalog", countQuery, "", hasCount, 300 * time.Millisecond},
	{"Six facets and `totalCount` of the catalog", facetsQuery, "", facetsAddUp, 300 * time.Millisecond},
}

// search holds each request to a time on the small catalog, and to the growth of its matches on the large one.
func (b *bench) search(ctx context.Context) error {
	return b.withBothSizes(ctx, func(small, large *catalog) error {
		for _, s := range searches {
			variables := rig.Variables{"search": s.search}
			atSmall, atLarge, err := b.timeProbe(ctx, probe{s.work, s.query, always(variables), s.check}, small, large)
			few, smallErr := rig.Ask[counts](ctx, small.Server, rig.Request{Query: countQuery, Variables: variables})
			many, largeErr := rig.Ask[counts](ctx, large.Server, rig.Request{Query: countQuery, Variables: variables})
			if err := errors.Join(err, smallErr, largeErr); err != nil {
				return fmt.Errorf("%s: %w", s.work, err)
			}
			atSmall = atSmall.of("%d of %d", few.TotalCount, small.plans)
			atLarge = atLarge.of("%d of %d", many.TotalCount, large.plans)
			moreMatches := times(float64(many.TotalCount) / float64(few.TotalCount)).of("the matches")
			b.report.judge(s.work, atSmall, under(elapsed(s.limit)))
			b.report.compare(s.work+", growth", atLarge, atSmall, atMost(moreMatches))
		}
		return nil
	})
}
