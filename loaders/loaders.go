// Package loaders batches the reads of one GraphQL response, and does identical work in it only once.
package loaders

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/mirror"
	"plangraph/internal/runlog"
	"plangraph/internal/store"
	"plangraph/internal/syncer"
	"plangraph/models"
)

// Sources are where a server's answers come from.
type Sources struct {
	Store  *store.Store
	Runs   *runlog.Log
	Mirror *mirror.Mirror
	Syncer *syncer.Syncer
}

// Set holds the loaders of one response, and whom and when that response is for.
type Set struct {
	View store.View
	Sources

	// ctx bounds all the response's work. A batch serves many fields, so it cannot use the context of one of them.
	ctx context.Context
	// state is the one from which this response's plans are chosen and counted, so that they agree.
	state atomic.Pointer[mirror.State]

	expecting   sync.Once
	expected    atomic.Pointer[map[string]dataloader.Thunk[*models.PlanRecord]]
	plans       lazyLoader[string, *models.PlanRecord]
	operators   lazyLoader[string, *models.Operator]
	runs        lazyLoader[runsKey, []*models.SyncRun]
	held        lazyLoader[models.ProviderCode, []*models.HeldChange]
	changesets  lazyLoader[string, *models.Changeset]
	commissions lazyLoader[string, *models.Commission]
	live        lazyLoader[*models.PlanRecord, *models.LiveCheck]
	// shared holds the work that several fields may ask for, by its arguments.
	shared sync.Map
}

type setKey struct{}

// Attach returns a context with a new Set.
func Attach(ctx context.Context, sources Sources, view store.View) context.Context {
	return context.WithValue(ctx, setKey{}, &Set{View: view, Sources: sources, ctx: ctx})
}

// Renew replaces the context's Set with one that remembers nothing, as each mutation field needs.
func Renew(ctx context.Context) context.Context {
	old := From(ctx)
	return context.WithValue(ctx, setKey{}, &Set{View: old.View, Sources: old.Sources, ctx: old.ctx})
}

// From returns the Set that Attach put into the context.
func From(ctx context.Context) *Set { return ctx.Value(setKey{}).(*Set) }

// Context carries the response's deadline. Use it for any work that does not go through a loader.
func (s *Set) Context() context.Context { return s.ctx }

// current also fails once the response's time is up, because work in memory would not notice that by itself.
func (s *Set) current() (*mirror.State, error) {
	if state := s.state.Load(); state != nil || s.ctx.Err() != nil {
		return state, s.ctx.Err()
	}
	state, err := s.Mirror.Current(s.ctx)
	if err != nil {
		return nil, err
	}
	s.state.CompareAndSwap(nil, state)
	return s.state.Load(), nil
}
