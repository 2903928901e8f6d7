// Package resolvers connects the schema's fields to the loaders, the store, the admin and the syncer.
package resolvers

import (
	"context"
	"log/slog"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/graph"
	"plangraph/internal/access"
	"plangraph/internal/admin"
	"plangraph/internal/mirror"
	"plangraph/internal/store"
	"plangraph/internal/syncer"
	"plangraph/loaders"
	"plangraph/models"
)

// NewSchema returns the executable schema. Queries and mutations need [loaders.Attach] on their context.
func NewSchema(sources loaders.Sources, log *slog.Logger) graphql.ExecutableSchema {
	return graph.NewExecutableSchema(graph.Config{
		Schema:     graph.Schema(),
		Resolvers:  &root{store: sources.Store, admin: admin.New(sources.Store), mirror: sources.Mirror, syncer: sources.Syncer, log: log},
		Directives: graph.DirectiveRoot{Admin: requireAdmin},
	})
}

func requireAdmin(ctx context.Context, _ any, next graphql.Resolver) (any, error) {
	field := graphql.GetFieldContext(ctx)
	if err := access.Check(access.PassOf(ctx), access.Field{Type: field.Object, Name: field.Field.Name}); err != nil {
		return nil, err
	}
	return next(ctx)
}

type root struct {
	store  *store.Store
	admin  *admin.Admin
	mirror *mirror.Mirror
	syncer *syncer.Syncer
	log    *slog.Logger
}

type (
	query        struct{ *root }
	mutation     struct{ *root }
	subscription struct{ *root }
)

func (r *root) Query() graph.QueryResolver               { return query{r} }
func (r *root) Mutation() graph.MutationResolver         { return mutation{r} }
func (r *root) Subscription() graph.SubscriptionResolver { return subscription{r} }

// work is the context for all that does not go through a loader. It has the response's deadline and its author.
func work(ctx context.Context) context.Context { return loaders.From(ctx).Context() }

func (r *root) rows(ctx context.Context) store.Reader { return r.store.Rows(work(ctx)) }

// What the admin is to do with some edits.
const (
	preview = true
	commit  = false
)

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}

func pointersTo[T any](values []T) []*T {
	pointers := make([]*T, len(values))
	for i := range values {
		pointers[i] = &values[i]
	}
	return pointers
}

func checkLength(argument string, length, most int) error {
	if length > most {
		return models.Errorf(models.CodeBadUserInput, "%s holds at most %d items, not %d", argument, most, length)
	}
	return nil
}
