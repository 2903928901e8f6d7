package engine

import (
	"context"
	"errors"
	"unicode/utf8"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"plangraph/internal/limits"
	"plangraph/models"
)

// maxRequestErrors keeps a small invalid query from drawing a huge answer.
const maxRequestErrors = 20

// CreateOperationContext checks, parses and validates a request. All its errors have codes.
func (e *Engine) CreateOperationContext(ctx context.Context, params *graphql.RawParams) (operation *graphql.OperationContext, errs gqlerror.List) {
	defer func() {
		if cause := recover(); cause != nil {
			operation, errs = &graphql.OperationContext{}, e.Refusal(ctx, recovered(ctx, cause))
		}
	}()
	operation, errs = e.Executor.CreateOperationContext(ctx, params)
	// Only variables can fail between picking the operation and setting them. Requests that pass pay nothing for this.
	if len(errs) > 0 && operation.Operation != nil && operation.Variables == nil {
		switch hasChanged, err := respellVariables(e.schema, operation.Operation, params.Variables); {
		case err != nil:
			errs = gqlerror.List{err}
		case hasChanged:
			operation, errs = e.Executor.CreateOperationContext(ctx, params)
		}
	}
	errs = errs[:min(len(errs), maxRequestErrors)]
	for _, err := range errs {
		if CodeOf(err) == "" {
			err.Extensions = extensionsFor(models.CodeBadUserInput)
		}
		e.options.Metrics.CountError(CodeOf(err))
	}
	return operation, errs
}

// gate is the gqlgen extension that applies the limits, before and after validation.
type gate struct{ *Engine }

func (gate) ExtensionName() string                   { return "gate" }
func (gate) Validate(graphql.ExecutableSchema) error { return nil }

func (g gate) MutateOperationParameters(ctx context.Context, params *graphql.RawParams) *gqlerror.Error {
	if err := g.persisted.MutateOperationParameters(ctx, params); err != nil {
		return err
	}
	if err := limits.CheckVariables(params.Variables, callerOf(ctx).isAdmin()); err != nil {
		return withCode(err)
	}
	if _, hasPassed := g.documents.Get(ctx, params.Query); hasPassed {
		return nil
	}
	if !utf8.ValidString(params.Query) {
		return gqlerror.Errorf("the query is not valid UTF-8")
	}
	return withCode(limits.CheckDocument(params.Query))
}

func (gate) MutateOperationContext(ctx context.Context, operation *graphql.OperationContext) *gqlerror.Error {
	isHeavy, err := limits.CheckCost(operation.Operation, operation.Variables, callerOf(ctx).isAdmin())
	if err != nil {
		return withCode(err)
	}
	if isHeavy {
		markHeavy(operation)
	}
	// Validation counts neither aliases nor @skip, and gqlgen would report the rest as the server's fault.
	if op := operation.Operation; op.Operation == ast.Subscription && len(graphql.CollectFields(operation, op.SelectionSet, nil)) != 1 {
		return gqlerror.Errorf("a subscription selects exactly one field")
	}
	return nil
}

func withCode(err error) *gqlerror.Error {
	if coded, ok := errors.AsType[*models.Error](err); ok {
		return &gqlerror.Error{Message: coded.Message, Extensions: extensionsFor(coded.Code)}
	}
	return gqlerror.WrapIfUnwrapped(err)
}
