package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/internal/message"
	"plangraph/loaders"
	"plangraph/models"
)

func (m mutation) SyncProvider(ctx context.Context, builtIn *models.ProviderCode, id *string, acceptRemovals bool) (*models.SyncProviderPayload, error) {
	code, field, refusal := providerToSync(builtIn, id)
	if refusal != nil {
		return &models.SyncProviderPayload{Errors: []*models.UserError{refusal}}, nil
	}
	ctx = work(ctx)
	payload, err := m.syncer.Request(ctx, field, code, acceptRemovals)
	if err == nil && payload.Run != nil {
		m.logChange(ctx, "syncProvider", models.ProviderID(code), "accept_removals", acceptRemovals, "run", payload.Run.ID)
	}
	return payload, err
}

// providerToSync also returns the name of the argument that was given.
func providerToSync(builtIn *models.ProviderCode, id *string) (code models.ProviderCode, field string, refusal *models.UserError) {
	switch {
	case (builtIn == nil) == (id == nil):
		return "", "", message.Refuse(models.InvalidValue, "id", message.New("provider.idOrCode"))
	case id == nil && !builtIn.IsBuiltIn():
		return "", "", message.Refuse(models.InvalidValue, "provider", message.New("provider.otherNamesNone"))
	case id == nil:
		return *builtIn, "provider", nil
	}
	kind, code, _ := models.ParseID(*id)
	if kind != models.ProviderNode {
		return "", "", message.Refuse(models.NotFound, "id", message.New("provider.notAnId"))
	}
	return code, "id", nil
}

type syncRun struct{}

func (*root) SyncRun() graph.SyncRunResolver { return syncRun{} }

func (syncRun) Provider(ctx context.Context, run *models.SyncRun) (*models.Provider, error) {
	return loaders.From(ctx).Provider(run.Provider)()
}
