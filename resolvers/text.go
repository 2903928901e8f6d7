package resolvers

import (
	"context"

	"plangraph/loaders"
	"plangraph/models"
)

func (m mutation) SetText(ctx context.Context, input models.TextInput) (*models.SetTextPayload, error) {
	refusals, err := m.admin.EditShown(work(ctx), models.Edit{SetText: &input})
	if err != nil || len(refusals) > 0 {
		return &models.SetTextPayload{Errors: refusals}, err
	}
	m.logChange(ctx, "setText", input.Target, "locale", input.Locale)
	node, err := loaders.From(ctx).Node(input.Target)()
	return &models.SetTextPayload{Target: node}, err
}

func (plan[P]) Texts(_ context.Context, p P) ([]*models.Text, error) {
	return pointersTo(p.Record().Texts.All()), nil
}

func (operator) Texts(_ context.Context, o *models.Operator) ([]*models.Text, error) {
	return pointersTo(o.Texts.All()), nil
}
