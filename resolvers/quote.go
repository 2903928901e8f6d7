package resolvers

import (
	"context"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/phone"
	"plangraph/internal/pricing"
	"plangraph/loaders"
	"plangraph/models"
)

const maxQuotes = 100

func (query) Quotes(ctx context.Context, items []*models.QuoteInput) ([]*models.QuoteResult, error) {
	if err := checkLength("items", len(items), maxQuotes); err != nil {
		return nil, err
	}
	set := lookups(ctx)
	plans, err := loaders.All(items, func(item *models.QuoteInput) dataloader.Thunk[*models.PlanRecord] { return set.Plan(item.PlanID) })
	if err != nil {
		return nil, err
	}
	results := make([]models.QuoteResult, len(items))
	for i, item := range items {
		if results[i], err = quoteOne(set, plans[i], item); err != nil {
			return nil, err
		}
	}
	return pointersTo(results), nil
}

func quoteOne(set *loaders.Set, plan *models.PlanRecord, item *models.QuoteInput) (models.QuoteResult, error) {
	quote, refusal := pricing.Quote(plan, item, set.View.Now)
	if refusal != nil {
		return models.QuoteResult{Error: refusal}, nil
	}
	var operator *models.Operator
	var numbers phone.Reader
	if item.PhoneNumber != "" {
		var err error
		if operator, err = set.Operator(plan.OperatorID)(); err != nil {
			return models.QuoteResult{}, err
		}
		if numbers, err = set.PhoneNumbers(); err != nil {
			return models.QuoteResult{}, err
		}
	}
	if quote.MSISDN, refusal = pricing.CheckRecipient(plan, orZero(operator).Country, item, numbers); refusal != nil {
		return models.QuoteResult{Error: refusal}, nil
	}
	return models.QuoteResult{Quote: quote}, nil
}
