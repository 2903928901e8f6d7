package syncer

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"

	"plangraph/models"
	"plangraph/providers"
)

const (
	liveTimeout = 20 * time.Second
	liveReuse   = 5 * time.Second
)

// liveFetches are a provider's recent and running fetches for live checks, by scope.
type liveFetches struct {
	mu      sync.Mutex
	byScope map[string]*liveFetch
	slots   chan struct{}
}

func newLiveFetches() liveFetches {
	return liveFetches{byScope: map[string]*liveFetch{}, slots: make(chan struct{}, scopesAtOnce)}
}

// forget drops what is older than the sync that just ended.
func (f *liveFetches) forget() {
	f.mu.Lock()
	defer f.mu.Unlock()
	clear(f.byScope)
}

// liveFetch is one scope as the provider listed it. Its other fields may be read once done is closed.
type liveFetch struct {
	done chan struct{}
	at   time.Time
	// listings holds nil for a row that was rejected.
	listings   map[string]*models.Listing
	isComplete bool
}

// Check compares plans with what their providers list now, with one fetch for each scope.
// It writes nothing, but a difference asks for a sync.
func (s *Syncer) Check(ctx context.Context, plans []*models.PlanRecord) (map[*models.PlanRecord]*models.LiveCheck, error) {
	fetches := make([]*liveFetch, len(plans))
	for i, plan := range plans {
		if src := s.sources[plan.Provider]; src != nil {
			fetches[i] = s.shareFetch(src, scopeOf(plan))
		}
	}
	checks := make(map[*models.PlanRecord]*models.LiveCheck, len(plans))
	for i, plan := range plans {
		if fetches[i] == nil {
			checks[plan] = &models.LiveCheck{Result: models.LiveUnreachable, CheckedAt: s.options.Now()}
			continue
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-fetches[i].done:
		}
		check := fetches[i].compare(plan)
		if check.Result == models.LiveChanged || check.Result == models.LiveGone && !plan.IsWithdrawn {
			s.Nudge(plan.Provider)
		}
		checks[plan] = check
	}
	return checks, nil
}

// scopeOf is the inverse of models.PlanID.
func scopeOf(plan *models.PlanRecord) string {
	scope := strings.TrimSuffix(strings.TrimPrefix(plan.ID, models.PlanID(plan.Provider, "", "")), plan.Code)
	return strings.TrimSuffix(scope, ":")
}

func (s *Syncer) shareFetch(src *source, scope string) *liveFetch {
	src.live.mu.Lock()
	fetch, isShared := src.live.byScope[scope]
	if !isShared {
		fetch = &liveFetch{done: make(chan struct{})}
		src.live.byScope[scope] = fetch
	}
	src.live.mu.Unlock()
	if isShared {
		return fetch
	}

	s.spawn(func(ctx context.Context) {
		if batch, err := s.fetchLive(ctx, src, scope); err == nil {
			fetch.index(&batch)
		} else {
			s.options.Log.Warn("live check failed", "provider", src.Code().Slug(), "scope", scope, "error", err)
		}
		fetch.at = s.options.Now()
		close(fetch.done)
		time.AfterFunc(liveReuse, func() {
			src.live.mu.Lock()
			defer src.live.mu.Unlock()
			if src.live.byScope[scope] == fetch {
				delete(src.live.byScope, scope)
			}
		})
	})
	return fetch
}

func (s *Syncer) fetchLive(ctx context.Context, src *source, scope string) (models.Batch, error) {
	select {
	case src.live.slots <- struct{}{}:
		defer func() { <-src.live.slots }()
	case <-ctx.Done():
		return models.Batch{}, ctx.Err()
	}
	ctx, cancel := context.WithTimeout(ctx, liveTimeout)
	defer cancel()

	state, err := s.runs.State(ctx, src.Code())
	if err != nil {
		return models.Batch{}, err
	}
	if s.wasJustRefused(src, state) {
		return models.Batch{}, errors.New("not asking again with credentials that were just refused")
	}
	batch, err := src.fetch(ctx, providers.Scope{Key: scope})
	if errors.Is(err, providers.ErrRefused) {
		src.refusedAt.Store(new(s.options.Now()))
	}
	return batch, err
}

func (f *liveFetch) index(batch *models.Batch) {
	f.isComplete = batch.Incomplete == ""
	f.listings = make(map[string]*models.Listing, len(batch.Listings))
	for _, rejection := range batch.Rejected {
		f.listings[rejection.PlanID] = nil
	}
	for i := range batch.Listings {
		f.listings[batch.Listings[i].ID] = &batch.Listings[i]
	}
}

func (f *liveFetch) compare(plan *models.PlanRecord) *models.LiveCheck {
	check := &models.LiveCheck{Result: models.LiveUnreachable, CheckedAt: f.at}
	switch listing, isListed := f.listings[plan.ID]; {
	case listing != nil:
		check.Result, check.ChangedFields = models.LiveUnchanged, plan.ChangedFields(listing)
		if plan.IsWithdrawn {
			check.ChangedFields = append(check.ChangedFields, "availability")
		}
		if len(check.ChangedFields) > 0 {
			check.Result = models.LiveChanged
		}
	case !isListed && f.isComplete:
		check.Result = models.LiveGone
	}
	return check
}
