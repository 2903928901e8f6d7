package loaders

import (
	"context"
	"encoding/json"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/store"
	"plangraph/models"
)

// Operator gives nil for an empty or unknown ID. It gives hidden operators too.
func (s *Set) Operator(id string) dataloader.Thunk[*models.Operator] {
	if operator, ok := s.store.KnownOperator(id); ok || id == "" {
		return ready(operator)
	}
	return s.operators.start(s.ctx, id, s.store.Operators)
}

// OperatorPlans gives a page of one operator's plans.
func (s *Set) OperatorPlans(id string, query *store.PlanQuery) dataloader.Thunk[*models.PlanConnection] {
	return startWith(s, query, id, func(ctx context.Context, ids []string) (map[string]*models.PlanConnection, error) {
		return s.store.OperatorPlanPages(ctx, s.View, query, ids)
	})
}

// OperatorPlanCount counts one operator's plans.
func (s *Set) OperatorPlanCount(id string, filter *models.PlanFilter) dataloader.Thunk[int] {
	return startWith(s, filter, id, func(ctx context.Context, ids []string) (map[string]int, error) {
		return s.store.CountOperatorPlans(ctx, s.View, filter, ids)
	})
}

// argumentsKey is generic so that loaders of different values never share a key.
type argumentsKey[V any] string

// startWith queues an operator with the others that were asked the same thing.
func startWith[Arguments, V any](s *Set, arguments Arguments, id string, f fetch[string, V]) dataloader.Thunk[V] {
	encoded, err := json.Marshal(arguments)
	if err != nil {
		return func() (none V, _ error) { return none, err }
	}
	loader, _ := s.byArguments.LoadOrStore(argumentsKey[V](encoded), &lazyLoader[string, V]{})
	return loader.(*lazyLoader[string, V]).start(s.ctx, id, f)
}
