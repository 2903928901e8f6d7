package engine

import (
	"context"
	"encoding/json"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"plangraph/internal/store"
	"plangraph/loaders"
	"plangraph/models"
)

// operate gives a query or mutation its deadline and its loaders. They end with its last response,
// so nothing is shared between the operations of one websocket. The transport must read all responses.
func (e *Engine) operate(ctx context.Context, next graphql.OperationHandler) graphql.ResponseHandler {
	if graphql.GetOperationContext(ctx).Operation.Operation == ast.Subscription {
		return next(ctx)
	}
	view := store.View{IsAdmin: callerOf(ctx).IsAdmin, Now: e.options.Now()}
	work, release := e.bound(ctx, view.IsAdmin)
	// Only the loaders and the store see the deadline. Cancelled itself, gqlgen can wait for ever on a deferred fragment.
	ctx = context.WithoutCancel(loaders.Attach(work, e.options.Store, e.options.Syncer, view))
	responses := next(ctx)

	isDone := false
	return func(context.Context) (response *graphql.Response) {
		if isDone {
			return nil
		}
		defer func() {
			if cause := recover(); cause != nil {
				response = &graphql.Response{Data: json.RawMessage("null"), Errors: gqlerror.List{e.present(ctx, recovered(ctx, cause))}}
			}
			if isDone = response == nil || response.HasNext == nil || !*response.HasNext; isDone {
				release()
			}
		}()
		return responses(ctx)
	}
}

// interruptionKey finds why an operation's work was cut short.
type interruptionKey struct{}

// bound ends the work at the time limit, or as soon as the database is known to be away.
func (e *Engine) bound(ctx context.Context, isAdmin bool) (context.Context, func()) {
	limit := e.options.PublicTimeout
	if isAdmin {
		limit = AdminTimeout
	}
	work, cancel := context.WithCancelCause(ctx)
	timer := time.AfterFunc(limit, func() {
		cancel(models.Errorf(models.CodeUnavailable, "the request took longer than the time limit of %s", limit))
	})
	stopWatching := e.options.Store.OnOutage(func() { cancel(nil) })
	return context.WithValue(work, interruptionKey{}, work), func() {
		timer.Stop()
		stopWatching()
		cancel(nil)
	}
}

// interruption returns nil if the operation's work is still going on.
func interruption(ctx context.Context) error {
	if work, ok := ctx.Value(interruptionKey{}).(context.Context); ok {
		return context.Cause(work)
	}
	return nil
}
