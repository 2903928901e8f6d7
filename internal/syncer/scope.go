package syncer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"plangraph/internal/catalog"
	"plangraph/models"
	"plangraph/providers"
)

const scopesAtOnce = 4

// syncAll fetches and commits the job's scopes. A scope that is no longer listed counts as one that came back empty.
func (r *run) syncAll(ctx context.Context) {
	listed, vanished, err := r.findScopes(ctx)
	if err != nil {
		r.tally.failRun(err)
		return
	}
	vanishedPlans := sync.OnceValues(func() ([][]*models.Listing, error) { return r.listingsOf(ctx, vanished) })
	toFetch, toEmpty := r.choose(listed, vanished)
	r.total.Store(int64(len(toFetch)))

	var fetches errgroup.Group
	fetches.SetLimit(scopesAtOnce)
	for i, scope := range toFetch {
		// Failures may come back faster than plans, so the fetches under way get their say first.
		if r.tally.isHopeless() && fetches.Wait() == nil && r.tally.isHopeless() {
			r.tally.noteProblem(fmt.Sprintf("%d more scopes were not asked for, after so many failures without a success", len(toFetch)-i))
			break
		}
		fetches.Go(func() error {
			r.syncScope(ctx, scope, vanishedPlans)
			return nil // one scope's failure is in the tally, and stops no other
		})
	}
	_ = fetches.Wait()

	widespread := catalog.Widespread(r.tally.signs)
	for _, fetched := range r.tally.waiting {
		fetched.Widespread, fetched.MayWait = widespread, false
		r.commit(ctx, fetched)
	}
	if ctx.Err() == nil && !r.tally.hasOnlyFailed() {
		for _, key := range toEmpty {
			r.commit(ctx, fetchedScope{Scope: key, Batch: &models.Batch{}})
		}
	}
}

// findScopes returns what the provider lists, and the scopes with plans here that it certainly does not.
func (r *run) findScopes(ctx context.Context) (listed []providers.Scope, vanished []string, err error) {
	if r.stocked, err = r.store.StockedScopes(ctx, r.source.Code()); err != nil {
		return nil, nil, databaseError{err}
	}
	list, err := guarded(func() (providers.ScopeList, error) { return r.source.Scopes(ctx) })
	if err != nil {
		return nil, nil, err
	}
	r.isDiscovered = list.IsDiscovered
	r.names = make(map[string]string, len(list.Scopes))
	for _, scope := range list.Scopes {
		r.names[scope.Key] = scope.Name
	}
	switch {
	case list.Incomplete != "":
		r.tally.gap = incomplete(list.Incomplete)
		r.tally.noteProblem(list.Incomplete)
		return list.Scopes, nil, nil
	case len(list.Scopes)+len(r.stocked) == 0 && list.IfEmpty != "":
		return nil, nil, errors.New(list.IfEmpty)
	}
	return list.Scopes, slices.DeleteFunc(slices.Clone(r.stocked), func(key string) bool {
		_, isListed := r.names[key]
		return isListed
	}), nil
}

// choose narrows the scopes to the job's. Billers that failed before come last, and of those the ones tried last:
// a run that gives up must not always do so before it reaches the same ones.
func (r *run) choose(listed []providers.Scope, vanished []string) (toFetch []providers.Scope, toEmpty []string) {
	only := slices.Sorted(slices.Values(r.only))
	isSkipped := func(key string) bool {
		_, isChosen := slices.BinarySearch(only, key)
		return len(only) > 0 && !isChosen
	}
	toFetch = slices.DeleteFunc(slices.Clone(listed), func(scope providers.Scope) bool { return isSkipped(scope.Key) })
	toEmpty = slices.DeleteFunc(slices.Clone(vanished), isSkipped)
	r.isWhole = len(toFetch) == len(listed) && len(toEmpty) == len(vanished)

	faults := r.before.Backlog.Billers
	slices.SortStableFunc(toFetch, func(a, b providers.Scope) int { return faults[a.Key].TriedAt.Compare(faults[b.Key].TriedAt) })
	return toFetch, toEmpty
}

func (r *run) listingsOf(ctx context.Context, scopes []string) (listings [][]*models.Listing, err error) {
	listings = make([][]*models.Listing, len(scopes))
	for i, key := range scopes {
		plans, err := r.store.Rows(ctx).ScopePlans(r.source.Code(), key, nil)
		if err != nil {
			return nil, databaseError{err}
		}
		for _, id := range slices.Sorted(maps.Keys(plans)) {
			listings[i] = append(listings[i], plans[id].Listing)
		}
	}
	return listings, nil
}

func (r *run) syncScope(ctx context.Context, scope providers.Scope, vanishedPlans func() ([][]*models.Listing, error)) {
	if ctx.Err() != nil {
		return
	}
	if err := r.fetchAndCommit(ctx, scope, vanishedPlans); err != nil {
		r.tally.failScope(scope.Key, err)
	}
	if done := r.done.Add(1); r.options.OnProgress != nil {
		r.options.OnProgress(r.source.Code(), int(done), int(r.total.Load()))
	}
}

func (r *run) fetchAndCommit(ctx context.Context, scope providers.Scope, vanishedPlans func() ([][]*models.Listing, error)) error {
	batch, err := r.source.fetch(ctx, scope)
	if err != nil {
		return err
	}
	fetched := fetchedScope{Scope: scope.Key, Batch: &batch, MayWait: r.total.Load() > 1}
	if _, isStocked := slices.BinarySearch(r.stocked, scope.Key); !isStocked && len(batch.Listings) > 0 {
		vanished, err := vanishedPlans()
		if err != nil {
			return err
		}
		fetched.Takeovers = catalog.RespelledBiller(vanished, &batch)
		if fetched.Takeovers == nil && r.isDiscovered && !r.consent.AnyRemoval && catalog.AreMostBillersGone(vanished, len(r.stocked)) {
			r.tally.postpone(scope.Key, "most known billers are no longer listed, so this new one waits until they return or their removal is accepted")
			return nil
		}
	}
	r.commit(ctx, fetched)
	return nil
}

func (r *run) commit(ctx context.Context, fetched fetchedScope) {
	result, err := r.commitScope(ctx, fetched)
	if err != nil {
		r.tally.failScope(fetched.Scope, fmt.Errorf("not stored: %w", databaseError{err}))
		return
	}
	if fetched.MayWait {
		r.tally.noteSigns(fetched, result)
	}
	if !result.IsWaiting {
		r.tally.record(fetched.Scope, fetched.Batch, result)
	}
}

func (src *source) fetch(ctx context.Context, scope providers.Scope) (models.Batch, error) {
	return guarded(func() (models.Batch, error) { return src.Fetch(ctx, scope) })
}

// guarded makes a client's panic a failed fetch. No reply may bring the server down.
func guarded[T any](call func() (T, error)) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the provider's client crashed: %v", cause)
		}
	}()
	return call()
}
