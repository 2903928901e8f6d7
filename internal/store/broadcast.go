package store

import (
	"context"
	"sync"

	"plangraph/models"
)

// broadcast keeps only the latest change, so a slow listener costs no memory and holds nobody up.
type broadcast struct {
	mu     sync.Mutex
	latest *models.CatalogChange
	// replaced is closed when latest is.
	replaced chan struct{}
}

func (b *broadcast) announce(change *models.CatalogChange) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.latest != nil {
		if b.latest.Revision == change.Revision {
			return
		}
		close(b.replaced)
	}
	b.latest, b.replaced = change, make(chan struct{})
}

func (b *broadcast) current() (*models.CatalogChange, <-chan struct{}) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.latest, b.replaced
}

// Changes delivers the changes made from now on by any replica, until ctx ends. A slow reader skips to the latest.
func (s *Store) Changes(ctx context.Context) <-chan *models.CatalogChange {
	changes := make(chan *models.CatalogChange)
	_, replaced := s.watcher.changes.current()
	go func() {
		defer close(changes)
		var next *models.CatalogChange
		var due chan<- *models.CatalogChange // nil, and so never ready, while there is nothing to send
		for {
			select {
			case <-ctx.Done():
				return
			case <-replaced:
				next, replaced = s.watcher.changes.current()
				due = changes
			case due <- next:
				due = nil
			}
		}
	}()
	return changes
}
