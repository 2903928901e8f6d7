// Package mirror keeps what a server holds in memory in step with the database: the index, the small tables,
// and a cache of plans. The database stays the only state, and all of this can be read from it again.
package mirror

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"plangraph/internal/background"
	"plangraph/internal/reprice"
	"plangraph/internal/store"
	"plangraph/models"
)

const pollEvery = 250 * time.Millisecond

var errUnavailable = models.Errorf(models.CodeUnavailable, "the catalog is unavailable for the moment; try again")

// Options configure a Mirror.
type Options struct {
	// RowCacheBytes bounds the cache of plans.
	RowCacheBytes int
	// AuditEvery is how often to look for rows that changed without a revision, as in a restore. Zero means five seconds.
	AuditEvery time.Duration
	OnRound    background.Observer
	Now        func() time.Time
	Log        *slog.Logger
}

// Mirror is safe for concurrent use.
type Mirror struct {
	store   *store.Store
	options Options
	state   atomic.Pointer[State]
	// isBehind is set while the database is known to hold changes that could not be read.
	isBehind atomic.Bool
	rows     *slotCache[cachedPlan]

	// catchUps carries the wishes to look at the database now. Each is answered on its own channel.
	catchUps chan chan error
	life     context.Context
	stop     func()
}

// Start reads the whole catalog, and follows its changes until Close.
func Start(ctx context.Context, s *store.Store, options Options) (*Mirror, error) {
	m := &Mirror{store: s, options: options, rows: newSlotCache[cachedPlan](options.RowCacheBytes), catchUps: make(chan chan error)}
	f := newFollower(m)
	if err := f.read(ctx, false); err != nil {
		return nil, fmt.Errorf("read the catalog: %w", err)
	}
	m.state.Load().Index.Prepare(models.PublicPriceList)

	life, end := context.WithCancel(context.WithoutCancel(ctx))
	var following sync.WaitGroup
	m.life, m.stop = life, func() { end(); following.Wait() }
	s.OnChange(func(ctx context.Context) {
		if _, err := m.CatchUp(ctx); err != nil {
			m.isBehind.Store(true)
		}
	})
	following.Go(func() { f.follow(life) })
	if err := reprice.AdvancePromotions(ctx, s); err != nil { // reading a large catalog takes a while, and one may have fallen due
		m.Close()
		return nil, err
	}
	following.Go(func() { m.keepPromotionsOnTime(life) })
	return m, nil
}

// Close stops following.
func (m *Mirror) Close() { m.stop() }

// Latest returns the last state that could be read, however old. Plans must not be chosen from it.
func (m *Mirror) Latest() *State { return m.state.Load() }

// Current returns a state from which plans may be chosen. Without the database it fails,
// because another replica may have changed a price in the meantime.
func (m *Mirror) Current(ctx context.Context) (*State, error) {
	switch {
	case !m.store.IsReachable():
		return nil, errUnavailable
	case m.isBehind.Load():
		return m.CatchUp(ctx)
	default:
		return m.state.Load(), nil
	}
}

// Cacheable returns the state under whose generation answers may be cached, or nil if none may be for the moment.
func (m *Mirror) Cacheable() *State {
	state := m.state.Load()
	if m.isBehind.Load() || m.options.Now().UnixMicro() >= state.validUntil {
		return nil
	}
	return state
}

// CatchUp returns a state that has every change committed before the call.
func (m *Mirror) CatchUp(ctx context.Context) (*State, error) {
	done := make(chan error, 1)
	select {
	case m.catchUps <- done:
	case <-m.life.Done():
		return nil, errUnavailable
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	select {
	case err := <-done:
		return m.state.Load(), err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
