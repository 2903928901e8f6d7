package main

import (
	"context"
	"iter"
	"time"

	"plangraph/bench/rig"
	"plangraph/models"
)

const (
	// largestPage is the most that the API gives at once.
	largestPage = 250

	downloadQuery = `query ($after: String) {
  planChanges(after: $after) {
    changes { plan {
      id name price { amount currency } operator { code name } provider { code name }
      availability availableFrom availableUntil
      ... on DynamicPlan { maxPrice { amount } }
    } }
    cursor hasMore
  }
}`
)

type plan struct {
	ID, Name                      string
	Price, MaxPrice               *money
	Operator                      *party
	Provider                      party
	Availability                  models.Availability
	AvailableFrom, AvailableUntil *time.Time
}

type money struct{ Amount, Currency string }

// party is an operator or a provider.
type party struct{ Code, Name string }

type feedPage struct {
	Changes []struct{ Plan plan }
	Cursor  string
	HasMore bool
}

// download reads a whole catalog as a client would, so that no workload depends on plangraph's tables.
func download(ctx context.Context, server *rig.Server) iter.Seq2[feedPage, error] {
	return func(yield func(feedPage, error) bool) {
		variables := rig.Variables{}
		for {
			page, err := rig.Ask[feedPage](ctx, server, rig.Request{Query: downloadQuery, Variables: variables})
			if !yield(page, err) || err != nil || !page.HasMore {
				return
			}
			variables["after"] = page.Cursor
		}
	}
}
