package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/loaders"
	"plangraph/models"
)

func (query) PhoneNumber(_ context.Context, typed string) (*models.PhoneNumber, error) {
	if number, ok := models.ParsePhoneNumber(typed); ok {
		return &number, nil
	}
	return nil, nil
}

type phoneNumber struct{}

func (*root) PhoneNumber() graph.PhoneNumberResolver { return phoneNumber{} }

func (phoneNumber) Operator(ctx context.Context, number *models.PhoneNumber) (*models.Operator, error) {
	return loaders.From(ctx).VisibleOperator(number.OperatorID())()
}
