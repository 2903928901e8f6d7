// Package fastpath writes lists of plans and of facet values without gqlgen's field-by-field executor, which spends a
// goroutine on each item and several allocations on each field.
//
// A selection is compiled into plain functions over the plan's struct. If any part of it is not
// in this package's tables, such as an admin field or a nested page, gqlgen resolves the whole list.
// Both ways give the same bytes.
package fastpath

import (
	"context"
	"io"
	"sync"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/loaders"
	"plangraph/models"
)

// Middleware runs each field's resolver as usual, and takes over only the writing.
// It tells count of every list of plans, and whether it covered that list.
func Middleware(count func(isCovered bool)) graphql.FieldMiddleware {
	return func(ctx context.Context, next graphql.Resolver) (any, error) {
		result, err := next(ctx)
		if err != nil {
			return result, err
		}
		var fast graphql.Marshaler
		switch items := result.(type) {
		case []models.Plan:
			fast = prepare(ctx, items, func(plan models.Plan) models.Plan { return plan }, anyPlan)
		case []*models.PlanEdge:
			fast = prepare(ctx, items, func(edge *models.PlanEdge) models.Plan { return edge.Node }, edgeType.compile)
		case []models.PlanChange:
			fast = prepare(ctx, items, func(change models.PlanChange) models.Plan { return change.Plan }, changeType.compile)
		case []*models.FacetValue: // which holds no plan, and is not counted
			if fast = prepare(ctx, items, func(*models.FacetValue) models.Plan { return nil }, facetValueType.compile); fast != nil {
				return fast, nil
			}
			return result, nil
		default:
			return result, nil
		}
		count(fast != nil)
		if fast == nil {
			return result, nil
		}
		return fast, nil
	}
}

// prepare returns nil if gqlgen has to write the list.
func prepare[Item any](ctx context.Context, items []Item, planOf func(Item) models.Plan, item compiler[Item]) graphql.Marshaler {
	set := loaders.From(ctx)
	c := &compilation{operation: graphql.GetOperationContext(ctx)}
	plans := make([]*models.PlanRecord, 0, len(items))
	for _, it := range items {
		if plan := planOf(it); plan != nil {
			plans = append(plans, plan.Record())
			c.noteKind(plan.Record().Kind)
		}
	}
	write := listOf(item)(c, graphql.GetFieldContext(ctx).Field)
	if c.isUncovered {
		return nil
	}
	related, ok := loadRelated(set, c, plans)
	if !ok {
		return nil // gqlgen reports the error at each field that it concerns
	}
	return graphql.WriterFunc(func(w io.Writer) {
		buffer := buffers.Get().(*[]byte)
		out := &output{bytes: (*buffer)[:0], now: set.View.Now, related: related}
		write(out, items)
		_, _ = w.Write(out.bytes)
		if *buffer = out.bytes; cap(out.bytes) <= maxPooledBytes {
			buffers.Put(buffer)
		}
	})
}

const maxPooledBytes = 1 << 20

var buffers = sync.Pool{New: func() any { return new([]byte) }}
