package alerts

import (
	"context"
	"slices"

	"plangraph/internal/catalog"
	"plangraph/internal/store"
	"plangraph/models"
)

// HeldChanges lists each provider's, oldest first.
func HeldChanges(ctx context.Context, s *store.Store, providers []models.ProviderCode) (map[models.ProviderCode][]*models.HeldChange, error) {
	scopes, err := s.Rows(ctx).WatchedScopes()
	held := make(map[models.ProviderCode][]*models.HeldChange, len(providers))
	for _, provider := range providers {
		held[provider] = []*models.HeldChange{}
	}
	for _, scope := range scopes {
		for _, hold := range scope.Holds() {
			held[scope.Provider] = append(held[scope.Provider], heldChange(scope, hold))
		}
	}
	for _, changes := range held {
		slices.SortStableFunc(changes, func(a, b *models.HeldChange) int { return a.Since.Compare(b.Since) })
	}
	return held, err
}

func heldChange(s store.Scope, hold *catalog.Hold) *models.HeldChange {
	held := &models.HeldChange{
		ID: hold.ID, Provider: s.Provider, Reason: hold.Reason, Since: hold.Since,
		Added: hold.Added, Changed: hold.Changed, Removed: hold.Removed, Examples: hold.Examples,
	}
	for _, example := range hold.ExampleMessages {
		held.TranslatableExamples = append(held.TranslatableExamples, example)
	}
	if s.Key != "" {
		held.OperatorID = models.OperatorID(s.Provider, s.Key)
	}
	if !hold.ReleasesAt.IsZero() {
		held.ReleasesAt = &hold.ReleasesAt
	}
	return held
}
