package engine

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/internal/access"
	"plangraph/internal/store"
	"plangraph/loaders"
	"plangraph/models"
)

// operate gives a query or mutation its deadline and its loaders. They end with its last response,
// so nothing is shared between the operations of one websocket. The transport must read all responses.
func (e *Engine) operate(ctx context.Context, next graphql.OperationHandler) graphql.ResponseHandler {
	operation := graphql.GetOperationContext(ctx)
	caller := callerOf(ctx)
	view := store.View{IsAdmin: caller.isAdmin(), PriceList: cmp.Or(caller.PriceList, models.PublicPriceList), Now: e.options.Now()}
	if operation.Operation.Operation == ast.Subscription {
		return next(loaders.Attach(ctx, e.options.Sources, view))
	}
	if caller.isAdmin() {
		ctx = access.WithPass(ctx, caller.Pass)
	}
	running := e.begin(ctx, operation, view.IsAdmin)
	// gqlgen must not see the deadline. Cancelled itself, it can wait for ever on a deferred fragment.
	ctx = context.WithoutCancel(loaders.Attach(running.work, e.options.Sources, view))
	responses := next(ctx)

	isDone := false
	respond := func(context.Context) (response *graphql.Response) {
		if isDone {
			return nil
		}
		defer func() {
			if cause := recover(); cause != nil {
				response = &graphql.Response{Data: json.RawMessage("null"), Errors: e.Refusal(ctx, recovered(ctx, cause))}
			}
			if isDone = response == nil || response.HasNext == nil || !*response.HasNext; isDone {
				running.end(response)
			}
		}()
		return responses(ctx)
	}
	// Admins never wait, and never hold a slot for the minutes that they are allowed.
	if isHeavy(operation) && !view.IsAdmin {
		return e.heavy.run(running.work, respond)
	}
	return respond
}
