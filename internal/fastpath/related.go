package fastpath

import (
	"maps"
	"slices"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/loaders"
	"plangraph/models"
)

// related holds the operators and providers of a list's plans. They are loaded first, so that writing cannot fail.
type related struct {
	operators map[string]*models.Operator
	providers map[models.ProviderCode]*models.Provider
}

func loadRelated(set *loaders.Set, c *compilation, plans []*models.PlanRecord) (related, bool) {
	var operatorIDs []string
	var providerCodes []models.ProviderCode
	for _, plan := range plans {
		if c.needsOperators {
			operatorIDs = append(operatorIDs, plan.OperatorID)
		}
		if c.needsProviders {
			providerCodes = append(providerCodes, plan.Provider)
		}
	}
	awaitOperators, awaitProviders := startAll(operatorIDs, set.Operator), startAll(providerCodes, set.Provider)
	operators, hasOperators := awaitOperators()
	providers, hasProviders := awaitProviders()
	return related{operators, providers}, hasOperators && hasProviders && !slices.Contains(slices.Collect(maps.Values(providers)), nil)
}

func startAll[K comparable, V any](keys []K, start func(K) dataloader.Thunk[V]) func() (map[K]V, bool) {
	thunks := map[K]dataloader.Thunk[V]{}
	for _, key := range keys {
		if thunks[key] == nil {
			thunks[key] = start(key)
		}
	}
	return func() (map[K]V, bool) {
		values := make(map[K]V, len(thunks))
		for key, thunk := range thunks {
			var err error
			if values[key], err = thunk(); err != nil {
				return nil, false
			}
		}
		return values, true
	}
}
