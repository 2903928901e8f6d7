package resolvers

import (
	"context"

	"plangraph/graph"
	"plangraph/loaders"
	"plangraph/models"
)

func (query) PhoneNumber(ctx context.Context, typed string) (*models.PhoneNumber, error) {
	numbers, err := loaders.From(ctx).PhoneNumbers()
	if err != nil {
		return nil, err
	}
	if number, ok := numbers.Read(typed); ok {
		return &number, nil
	}
	return nil, nil
}

type phoneNumber struct{}

func (*root) PhoneNumber() graph.PhoneNumberResolver { return phoneNumber{} }

func (phoneNumber) Operator(ctx context.Context, number *models.PhoneNumber) (*models.Operator, error) {
	return loaders.From(ctx).OperatorOf(number)()
}
