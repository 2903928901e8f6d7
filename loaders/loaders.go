// Package loaders batches the reads of one GraphQL response.
package loaders

import (
	"context"
	"sync"

	"plangraph/internal/store"
	"plangraph/internal/syncer"
	"plangraph/models"
)

// Set holds the loaders of one response, and whom and when that response is for.
type Set struct {
	View store.View

	// ctx bounds all the response's work. A batch serves many fields, so it cannot use the context of one of them.
	ctx    context.Context
	store  *store.Store
	syncer *syncer.Syncer

	plans     lazyLoader[string, *models.PlanRecord]
	operators lazyLoader[string, *models.Operator]
	providers lazyLoader[string, *models.Provider]
	runs      lazyLoader[runsKey, []*models.SyncRun]
	live      lazyLoader[*models.PlanRecord, *models.LiveCheck]
	// byArguments holds a loader for each distinct set of arguments that Operator.plans is given.
	byArguments sync.Map
}

type setKey struct{}

// Attach returns a context with a new Set.
func Attach(ctx context.Context, s *store.Store, sy *syncer.Syncer, view store.View) context.Context {
	return context.WithValue(ctx, setKey{}, &Set{View: view, ctx: ctx, store: s, syncer: sy})
}

// Renew replaces the context's Set with one that remembers nothing, as each mutation field needs.
func Renew(ctx context.Context) context.Context {
	old := From(ctx)
	return context.WithValue(ctx, setKey{}, &Set{View: old.View, ctx: old.ctx, store: old.store, syncer: old.syncer})
}

// From returns the Set that Attach put into the context.
func From(ctx context.Context) *Set { return ctx.Value(setKey{}).(*Set) }

// Context carries the response's deadline. Use it for any work that does not go through a loader.
func (s *Set) Context() context.Context { return s.ctx }
