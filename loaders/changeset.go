package loaders

import (
	"context"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/store"
	"plangraph/models"
)

// Changeset gives nil for an empty ID, and for one that is not kept.
func (s *Set) Changeset(id string) dataloader.Thunk[*models.Changeset] {
	if id == "" {
		return ready[*models.Changeset](nil)
	}
	return s.changesets.start(s.ctx, id, func(ctx context.Context, ids []string) (map[string]*models.Changeset, error) {
		numbers := make([]int64, len(ids))
		for i, id := range ids {
			numbers[i] = store.ChangesetNumber(id)
		}
		found, err := s.Store.Rows(ctx).Changesets(numbers...)
		return byKey(found, func(c *models.Changeset) string { return c.ID }), err
	})
}

// Commission gives a target's own, or nil.
func (s *Set) Commission(targetID string) dataloader.Thunk[*models.Commission] {
	return s.commissions.start(s.ctx, targetID, func(ctx context.Context, ids []string) (map[string]*models.Commission, error) {
		found, err := s.Store.Rows(ctx).CommissionsOf(ids)
		return byKey(found, func(c *models.Commission) string { return c.TargetID }), err
	})
}

func byKey[Value any](values []Value, keyOf func(Value) string) map[string]Value {
	found := make(map[string]Value, len(values))
	for _, value := range values {
		found[keyOf(value)] = value
	}
	return found
}
