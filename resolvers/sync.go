package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/loaders"
	"plangraph/models"
)

func (m mutation) SyncProvider(ctx context.Context, code models.ProviderCode, acceptRemovals bool) (*models.SyncProviderPayload, error) {
	ctx = work(ctx)
	payload, err := m.syncer.Request(ctx, code, acceptRemovals)
	if err == nil && payload.Run != nil {
		m.logChange(ctx, "syncProvider", models.ProviderID(code), "accept_removals", acceptRemovals, "run", payload.Run.ID)
	}
	return payload, err
}

type syncRun struct{}

func (*root) SyncRun() graph.SyncRunResolver { return syncRun{} }

func (syncRun) Provider(ctx context.Context, run *models.SyncRun) (*models.Provider, error) {
	return loaders.From(ctx).Provider(run.Provider)()
}
