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
)

const (
	setRuleQuery = `mutation ($target: ID!) {
  setPriceRule(input: {target: $target, base: FACE_VALUE, percent: "2.5", fee: "1"}) { errors { message } }
}`
	syncQuery    = `mutation ($provider: ProviderCode!) { syncProvider(provider: $provider) { run { status added } } }`
	lastRunQuery = `query ($id: ID!) { node(id: $id) { ... on Provider { syncRuns(first: 1) { status added } } } }`
)

// reseller is a plangraph server with price rules, and the demo vendors that it syncs from.
type reseller struct {
	*rig.Server
	vendors *demo.Servers
}

// newReseller starts on an empty database.
func (b *bench) newReseller(ctx context.Context, database string, settings ...string) (*reseller, error) {
	if err := b.rig.DB.Reset(ctx, database); err != nil {
		return nil, err
	}
	vendors, err := demo.Start(demo.NewCatalog(demo.Options{}))
	if err != nil {
		return nil, err
	}
	server, err := b.rig.Plangraph(ctx, database, append(vendors.Env(), settings...)...)
	if err != nil {
		vendors.Close()
		return nil, err
	}
	r := &reseller{server, vendors}
	if err = r.setRules(ctx); err == nil {
		err = b.rig.DB.Settle(ctx)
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

func (r *reseller) setRules(ctx context.Context) error {
	for _, provider := range models.ProviderCodes() {
		if _, isPriceable := provider.RuleCurrency(); !isPriceable {
			continue
		}
		request := rig.Request{Query: setRuleQuery, Variables: rig.Variables{"target": models.ProviderID(provider)}, AsAdmin: true}
		payload, err := rig.Ask[struct{ Errors []struct{ Message string } }](ctx, r.Server, request)
		if err != nil {
			return err
		}
		if len(payload.Errors) > 0 {
			return fmt.Errorf("set a rule for %s: %s", provider, payload.Errors[0].Message)
		}
	}
	return nil
}

// firstSync times a sync that must add every plan.
func (r *reseller) firstSync(ctx context.Context, plans int) (time.Duration, error) {
	began := time.Now()
	added, err := r.sync(ctx, plans)
	if err == nil && added != plans {
		err = fmt.Errorf("the sync added %d of %d plans", added, plans)
	}
	return time.Since(began), err
}

// sync has the vendors list a catalog of that size, and syncs them side by side, as the schedule would.
func (r *reseller) sync(ctx context.Context, plans int) (added int, err error) {
	r.vendors.Replace(demo.NewCatalog(demo.Options{Plans: plans}))
	var total atomic.Int64
	syncs, ctx := errgroup.WithContext(ctx)
	for _, provider := range models.ProviderCodes() {
		syncs.Go(func() error {
			run, err := r.syncProvider(ctx, provider)
			if err == nil && run.Status != models.SyncSucceeded {
				err = fmt.Errorf("the sync of %s ended as %q", provider, run.Status)
			}
			total.Add(run.Added)
			return err
		})
	}
	err = syncs.Wait()
	return int(total.Load()), err
}

type syncRun struct {
	Status models.SyncStatus
	Added  int64
}

// syncProvider polls once the mutation has stopped waiting. Asking again could start a second run.
func (r *reseller) syncProvider(ctx context.Context, provider models.ProviderCode) (syncRun, error) {
	start := rig.Request{Query: syncQuery, Variables: rig.Variables{"provider": provider}, AsAdmin: true}
	poll := rig.Request{Query: lastRunQuery, Variables: rig.Variables{"id": models.ProviderID(provider)}, AsAdmin: true}

	payload, err := rig.Ask[struct{ Run syncRun }](ctx, r.Server, start)
	run := payload.Run
	for err == nil && run.Status == models.SyncRunning {
		time.Sleep(100 * time.Millisecond)
		var node struct{ SyncRuns [1]syncRun }
		node, err = rig.Ask[struct{ SyncRuns [1]syncRun }](ctx, r.Server, poll)
		run = node.SyncRuns[0]
	}
	return run, err
}
