package mirror

import (
	"context"
	"time"

	"plangraph/internal/index"
	"plangraph/internal/store"
	"plangraph/models"
)

// State is the catalog as of one moment. It never changes.
type State struct {
	// Generation identifies this state within this process. Cached answers are valid until it changes.
	Generation uint64
	Index      *index.Index
	Directory

	mark store.Mark
	// validUntil is when the clock alone changes some answer, in microseconds.
	validUntil int64
	// replaced is closed when the next state is there.
	replaced chan struct{}
}

// nextBoundary is the first instant after now at which a plan starts or ends, or a provider turns stale.
// It is in the past while a promotion is overdue, so that no answer is kept or served from a cache until that has been seen to.
func (s *State) nextBoundary(now time.Time) int64 {
	next := s.Index.NextBoundary(now)
	for _, provider := range s.Providers {
		if provider.StaleAt.After(now) {
			next = min(next, provider.StaleAt.UnixMicro())
		}
	}
	for _, dueAt := range s.PromotionsDue {
		next = min(next, dueAt.UnixMicro())
	}
	return next
}

// publish makes a state the current one. Only the follower calls it.
func (m *Mirror) publish(next State) {
	next.validUntil, next.replaced = next.nextBoundary(m.options.Now()), make(chan struct{})
	previous := m.state.Load()
	if previous != nil {
		next.Generation = previous.Generation + 1
		defer close(previous.replaced)
	}
	m.state.Store(&next)
}

// Changes delivers the changes that any replica makes to a price list from now on, until ctx ends.
// A slow reader skips to the latest, and so costs no memory and holds nobody up.
func (m *Mirror) Changes(ctx context.Context, priceList string) <-chan *models.CatalogChange {
	changes, state := make(chan *models.CatalogChange), m.state.Load()
	latest, replaced := new(state.Editions[priceList]), state.replaced
	go func() {
		defer close(changes)
		var due chan<- *models.CatalogChange // nil, and so never ready, while there is nothing to send
		for {
			select {
			case <-ctx.Done():
				return
			case <-replaced:
				next := m.state.Load()
				if edition, exists := next.Editions[priceList]; exists && edition.Revision != latest.Revision {
					latest, due = &edition, changes
				}
				replaced = next.replaced
			case due <- latest:
				due = nil
			}
		}
	}()
	return changes
}
