// Package engine runs GraphQL operations. Every transport goes through it, so all get the same limits, errors and loaders.
package engine

import (
	"cmp"
	"context"
	"log/slog"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/executor"
	"github.com/99designs/gqlgen/graphql/handler/extension"
	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/internal/access"
	"plangraph/internal/fastpath"
	"plangraph/internal/metrics"
	"plangraph/loaders"
	"plangraph/resolvers"
)

const (
	defaultPublicTimeout = 10 * time.Second
	// AdminTimeout lets a rule reprice a provider with a million plans.
	AdminTimeout = 10 * time.Minute
)

// Options configure an Engine.
type Options struct {
	loaders.Sources
	Metrics *metrics.Metrics
	Log     *slog.Logger
	Now     func() time.Time
	// PublicTimeout bounds an operation without an admin token. Zero means ten seconds.
	PublicTimeout time.Duration
	// HeavySlots is how many heavy operations of the public may run at once. Zero means one for every two cores, and at least two.
	HeavySlots int
	// WithoutFastPath leaves every field to gqlgen's own executor.
	WithoutFastPath bool
}

// Engine implements [graphql.GraphExecutor].
type Engine struct {
	*executor.Executor
	schema    *ast.Schema
	options   Options
	documents documentCache
	persisted extension.AutomaticPersistedQuery
	heavy     *slots
}

// Caller is what a transport knows about the sender of an operation.
type Caller struct {
	// Pass is nil for the public, and for the holder of a price list's key.
	Pass *access.Pass
	// PriceList is the code of the list whose prices the caller gets. Empty means the public list.
	PriceList string
	// TakesDeferred is set if the transport can deliver an answer in parts. Otherwise @defer is ignored.
	TakesDeferred bool
}

func (c Caller) isAdmin() bool { return c.Pass != nil }

type callerKey struct{}

// WithCaller attaches the caller. Without one, an operation is the public's.
func WithCaller(ctx context.Context, caller Caller) context.Context {
	return context.WithValue(ctx, callerKey{}, caller)
}

func callerOf(ctx context.Context) Caller {
	caller, _ := ctx.Value(callerKey{}).(Caller)
	return caller
}

// New returns an Engine for the whole schema.
func New(options Options) *Engine {
	options.PublicTimeout = cmp.Or(options.PublicTimeout, defaultPublicTimeout)
	executable := resolvers.NewSchema(options.Sources, options.Log)
	e := &Engine{
		Executor:  executor.New(executable),
		schema:    executable.Schema(),
		options:   options,
		documents: newDocumentCache(),
		persisted: extension.AutomaticPersistedQuery{Cache: newPersistedQueries()},
		heavy:     newSlots(options.HeavySlots, options.Metrics),
	}
	options.Metrics.ExpectErrors(errorCodes...)
	e.SetQueryCache(e.documents)
	e.SetErrorPresenter(e.present)
	e.SetRecoverFunc(recovered)
	e.Use(extension.Introspection{})
	e.Use(gate{e})
	e.AroundOperations(e.operate)
	e.AroundRootFields(func(ctx context.Context, next graphql.RootResolver) graphql.Marshaler {
		if graphql.GetOperationContext(ctx).Operation.Operation == ast.Mutation {
			ctx = loaders.Renew(ctx)
		}
		return next(ctx)
	})
	e.AroundRootFields(inLentMemory)
	if !options.WithoutFastPath {
		e.AroundFields(fastpath.Middleware(options.Metrics.CountPlanList))
	}
	return e
}
