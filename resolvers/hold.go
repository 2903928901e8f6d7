package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/loaders"
	"plangraph/models"
)

func (provider) HeldChanges(ctx context.Context, p *models.Provider) ([]*models.HeldChange, error) {
	return loaders.From(ctx).HeldChanges(p.Code)()
}

func (m mutation) AcceptHeldChange(ctx context.Context, id string) (*models.SyncProviderPayload, error) {
	ctx = work(ctx)
	payload, err := m.syncer.RequestAccept(ctx, id)
	if err == nil && payload.Run != nil && len(payload.Errors) == 0 {
		m.logChange(ctx, "acceptHeldChange", id, "run", payload.Run.ID)
	}
	return payload, err
}

type heldChange struct{}

func (*root) HeldChange() graph.HeldChangeResolver { return heldChange{} }

func (heldChange) Provider(ctx context.Context, held *models.HeldChange) (*models.Provider, error) {
	return loaders.From(ctx).Provider(held.Provider)()
}

func (heldChange) Operator(ctx context.Context, held *models.HeldChange) (*models.Operator, error) {
	return loaders.From(ctx).Operator(held.OperatorID)()
}
