package loaders

import (
	"cmp"
	"context"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/alerts"
	"plangraph/models"
)

// Provider gives the state of a provider that some stored row names.
func (s *Set) Provider(code models.ProviderCode) dataloader.Thunk[*models.Provider] {
	provider, err := s.findProvider(code)
	if provider != nil {
		return ready(provider)
	}
	return failed[*models.Provider](cmp.Or(err, errRowsChanged))
}

// findProvider gives nil if there is no such provider.
func (s *Set) findProvider(code models.ProviderCode) (*models.Provider, error) {
	id := models.ProviderID(code)
	state, err := s.Mirror.Current(s.ctx)
	if err != nil {
		return nil, err
	}
	if provider := state.Providers[id]; provider != nil {
		return provider, nil
	}
	// Another replica may have added it a moment ago.
	stored, err := once(s, nil, "providers", func() (map[string]*models.Provider, error) { return s.Store.Lookups(s.ctx).Providers() })
	return stored[id], err
}

type runsKey struct {
	provider models.ProviderCode
	limit    int
}

// SyncRuns gives a provider's latest runs.
func (s *Set) SyncRuns(code models.ProviderCode, limit int) dataloader.Thunk[[]*models.SyncRun] {
	return s.runs.start(s.ctx, runsKey{code, limit}, func(ctx context.Context, keys []runsKey) (map[runsKey][]*models.SyncRun, error) {
		runs := make(map[runsKey][]*models.SyncRun, len(keys))
		for _, key := range keys {
			var err error
			if runs[key], err = s.Runs.Latest(ctx, key.provider, key.limit); err != nil {
				return nil, err
			}
		}
		return runs, nil
	})
}

// HeldChanges gives a provider's changes that wait for an admin.
func (s *Set) HeldChanges(code models.ProviderCode) dataloader.Thunk[[]*models.HeldChange] {
	return s.held.start(s.ctx, code, func(ctx context.Context, codes []models.ProviderCode) (map[models.ProviderCode][]*models.HeldChange, error) {
		return alerts.HeldChanges(ctx, s.Store, codes)
	})
}

// SyncRun gives nil for an empty ID, and for a run that has been pruned.
func (s *Set) SyncRun(id string) (*models.SyncRun, error) {
	if id == "" {
		return nil, nil
	}
	return once(s, nil, id, func() (*models.SyncRun, error) { return s.Runs.Run(s.ctx, id) })
}
