package main

import (
	"context"
	"fmt"
	"time"

	"plangraph/bench/rig"
)

const (
	lookupQuery = `query ($id: ID!) { plan(id: $id) { ` + planFields + ` } }`
	quoteQuery  = `query ($id: ID!) { quotes(items: [{planId: $id}]) { quote { faceValue { formatted } price { formatted } } error { message } } }`
)

// lookup times the two reads that ask the database each time, since the response cache is off.
func (b *bench) lookup(ctx context.Context, c *catalog) error {
	for _, kind := range []struct {
		work, query string
		check       func(reply []byte) error
	}{
		{"A quote", quoteQuery, isQuote},
		{"A lookup by ID", lookupQuery, isPlan},
	} {
		took, err := b.timeAlone(ctx, c, kind.check, requestsByID(kind.query, c.IDs)...)
		if err != nil {
			return fmt.Errorf("%s: %w", kind.work, err)
		}
		b.report.judge(kind.work, elapsed(took), atMost(elapsed(time.Millisecond)))
	}
	return nil
}

func requestsByID(query string, ids []string) []rig.Request {
	requests := make([]rig.Request, len(ids))
	for i, id := range ids {
		requests[i] = rig.Request{Query: query, Variables: rig.Variables{"id": id}}
	}
	return requests
}
