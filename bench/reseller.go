package main

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"plangraph/bench/rig"
	"plangraph/internal/demo"
	"plangraph/models"
	"plangraph/providers"
)

const (
	// The markups are percentages. A catalog is synced under the first, and then moved to the final one.
	firstMarkup, finalMarkup = 2, 3

	setRuleQuery = `mutation ($target: ID!, $list: String!, $percent: Decimal!) {
  setPriceRule(input: {target: $target, priceList: $list, base: FACE_VALUE, percent: $percent, fee: "1"}) { affected errors { message } }
}`
	syncQuery     = `mutation ($provider: ProviderCode!) { syncProvider(provider: $provider) { run { status added } } }`
	syncByIDQuery = `mutation ($id: ID!) { syncProvider(id: $id) { run { status added } } }`
	lastRunQuery  = `query ($id: ID!) { node(id: $id) { ... on Provider { syncRuns(first: 1) { status added } } } }`
)

// reseller is a plangraph server with price rules, and the demo vendors that it syncs from.
type reseller struct {
	*rig.Server
	vendors *demo.Servers
	plans   int
}

// newReseller starts on an empty database, with vendors that list so many plans.
func newReseller(ctx context.Context, on *rig.Rig, database string, plans int) (*reseller, error) {
	if err := on.DB.Reset(ctx, database); err != nil {
		return nil, err
	}
	vendors, err := demo.Start(demo.NewCatalog(demo.Options{Plans: plans}))
	if err != nil {
		return nil, err
	}
	server, err := on.Plangraph(ctx, database, append(vendors.Env(), rig.CacheOff)...)
	if err != nil {
		vendors.Close()
		return nil, err
	}
	r := &reseller{server, vendors, plans}
	if _, err = r.setMarkup(ctx, "public", firstMarkup); err == nil {
		err = on.DB.Settle(ctx)
	}
	if err != nil {
		r.Stop()
		return nil, err
	}
	return r, nil
}

func (r *reseller) Stop() {
	r.Server.Stop()
	r.vendors.Close()
}

// setMarkup gives a rule to every provider that takes one, and returns how many prices moved.
func (r *reseller) setMarkup(ctx context.Context, priceList string, percent int) (moved int, err error) {
	for _, profile := range providers.BuiltIn() {
		provider := profile.Code
		if profile.Currency == "" {
			continue
		}
		variables := rig.Variables{"target": models.ProviderID(provider), "list": priceList, "percent": percent}
		payload, err := rig.Ask[struct {
			Affected int
			Errors   []struct{ Message string }
		}](ctx, r.Server, rig.Request{Query: setRuleQuery, Variables: variables, AsAdmin: true})
		if err != nil {
			return 0, err
		}
		if len(payload.Errors) > 0 {
			return 0, fmt.Errorf("set a rule for %s: %s", provider, payload.Errors[0].Message)
		}
		moved += payload.Affected
	}
	return moved, nil
}

// firstSync times a sync that must add every plan. The providers run side by side, as they do on schedule.
func (r *reseller) firstSync(ctx context.Context) (time.Duration, error) {
	began := time.Now()
	var added atomic.Int64
	syncs, ctx := errgroup.WithContext(ctx)
	for _, profile := range providers.BuiltIn() {
		provider := profile.Code
		syncs.Go(func() error {
			run, err := syncProvider(ctx, r.Server, provider)
			if err == nil && run.Status != models.SyncSucceeded {
				err = fmt.Errorf("the sync of %s ended as %q", provider, run.Status)
			}
			added.Add(run.Added)
			return err
		})
	}
	err := syncs.Wait()
	if err == nil && added.Load() != int64(r.plans) {
		err = fmt.Errorf("the sync added %d of %d plans", added.Load(), r.plans)
	}
	return time.Since(began), err
}

type syncRun struct {
	Status models.SyncStatus
	Added  int64
}

// syncProvider polls once the mutation has stopped waiting. Asking again could start a second run.
func syncProvider(ctx context.Context, server *rig.Server, provider models.ProviderCode) (syncRun, error) {
	start := rig.Request{Query: syncQuery, Variables: rig.Variables{"provider": provider}, AsAdmin: true}
	if !provider.IsBuiltIn() { // the enum is kept for the others, since release 2 knows nothing else
		start.Query, start.Variables = syncByIDQuery, rig.Variables{"id": models.ProviderID(provider)}
	}
	poll := rig.Request{Query: lastRunQuery, Variables: rig.Variables{"id": models.ProviderID(provider)}, AsAdmin: true}

	payload, err := rig.Ask[struct{ Run syncRun }](ctx, server, start)
	run := payload.Run
	for err == nil && run.Status == models.SyncRunning {
		time.Sleep(100 * time.Millisecond)
		var node struct{ SyncRuns [1]syncRun }
		node, err = rig.Ask[struct{ SyncRuns [1]syncRun }](ctx, server, poll)
		run = node.SyncRuns[0]
	}
	return run, err
}
