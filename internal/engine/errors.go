package engine

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"

	"github.com/99designs/gqlgen/graphql/errcode"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"plangraph/internal/database"
	"plangraph/internal/logging"
	"plangraph/models"
)

// errorCodes are all that an error's extensions.code can be.
var errorCodes = []models.ErrorCode{
	models.CodeBadUserInput, models.CodeUnauthenticated, models.CodeForbidden, models.CodeQueryTooComplex, models.CodeRateLimited,
	models.CodeUnavailable, models.CodeInternal, errcode.ParseFailed, errcode.ValidationFailed, CodePersistedQueryNotFound,
}

// CodePersistedQueryNotFound asks the client to send the query along with its hash.
const CodePersistedQueryNotFound = "PERSISTED_QUERY_NOT_FOUND"

// Refusal turns an error from before execution into what the client gets. It is never left out.
func (e *Engine) Refusal(ctx context.Context, err error) gqlerror.List {
	return gqlerror.List{e.present(withExecution(ctx, nil), err)}
}

// present lets only coded errors through. Any other may hold SQL or a cost, and is logged and masked.
// It returns nil for an error that the answer has no room for.
func (e *Engine) present(ctx context.Context, err error) *gqlerror.Error {
	shown := &gqlerror.Error{}
	if located, ok := errors.AsType[*gqlerror.Error](err); ok {
		if CodeOf(located) != "" {
			return located // already presented, or gqlgen's own
		}
		shown.Path, shown.Locations = located.Path, located.Locations
	}
	running := executionOf(ctx)
	coded := classify(err, running.interruption())
	isMasked := coded == nil
	if isMasked {
		coded = &models.Error{Code: models.CodeInternal, Message: "internal error; its request ID is " + logging.RequestID(ctx)}
	}
	if !running.admitError(coded.Code) {
		return nil
	}
	if isMasked {
		e.options.Log.ErrorContext(ctx, "internal error", slog.Any("error", err))
	}
	shown.Message, shown.Extensions = coded.Message, extensionsFor(coded.Code)
	e.options.Metrics.CountError(string(coded.Code))
	return shown
}

func classify(err, interruption error) *models.Error {
	if coded, ok := errors.AsType[*models.Error](errors.Join(err, interruption)); ok {
		return coded
	}
	if tooLarge, ok := errors.AsType[database.TooLargeError](err); ok {
		return &models.Error{Code: models.CodeBadUserInput, Message: tooLarge.Error()}
	}
	if interruption != nil || database.IsUnavailable(err) {
		return &models.Error{Code: models.CodeUnavailable, Message: "the catalog is unavailable for the moment; try again"}
	}
	return nil
}

func extensionsFor(code models.ErrorCode) map[string]any { return map[string]any{"code": string(code)} }

// CodeOf returns an error's extensions.code.
func CodeOf(err *gqlerror.Error) string {
	code, _ := err.Extensions["code"].(string)
	return code
}

func recovered(_ context.Context, cause any) error {
	return fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
}
