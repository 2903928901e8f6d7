package pricing

import (
	"sort"
	"time"

	"plangraph/internal/message"
	"plangraph/models"
)

// Quote checks and prices one purchase of a plan, which is nil if there is no such plan. [CheckRecipient] checks the rest.
func Quote(plan *models.PlanRecord, input *models.QuoteInput, now time.Time) (*models.Quote, *models.UserError) {
	if refusal := checkOnSale(plan, now); refusal != nil {
		return nil, refusal
	}
	face, refusal := chooseAmount(plan, input)
	if refusal != nil {
		return nil, refusal
	}
	priced := priceAt(plan, face)
	price := priced.price
	if input.Budget != nil && price.Amount().Cmp(*input.Budget) > 0 {
		return nil, message.Refuse(models.OverBudget, "budget", message.New("quote.overBudget").Amount("price", price))
	}
	quote := &models.Quote{Plan: plan.Typed(), FaceValue: face, Price: price, Breakdown: priced.breakdown(plan)}
	quote.RegularPrice, quote.Promotion = priced.promotion()
	return quote, nil
}

func checkOnSale(plan *models.PlanRecord, now time.Time) *models.UserError {
	if plan == nil {
		return message.Refuse(models.NotFound, "planId", message.New("quote.noSuchPlan"))
	}
	if availability := plan.AvailabilityAt(now); availability != models.Available {
		return message.Refuse(models.NotAvailable, "planId",
			message.New("quote.notAvailable").Part("availability", message.New("quote.availability_"+string(availability))))
	}
	if !plan.IsPriceable() {
		return message.Refuse(models.NotPriceable, "planId", message.New("quote.notPriceable"))
	}
	return nil
}

func chooseAmount(plan *models.PlanRecord, input *models.QuoteInput) (models.Money, *models.UserError) {
	amount := input.Amount
	if plan.Kind != models.KindDynamic {
		if amount != nil && amount.Cmp(plan.FaceValue.Amount()) != 0 {
			return models.Money{}, message.Refuse(models.AmountOutOfRange, "amount", message.New("quote.otherAmount").Amount("amount", *plan.FaceValue))
		}
		return *plan.FaceValue, nil
	}

	lowest, highest := wholeRange(plan)
	switch {
	case amount == nil && input.Budget == nil:
		return models.Money{}, message.Refuse(models.AmountRequired, "amount", message.New("quote.amountRequired"))
	case amount != nil && !amount.IsInteger():
		return models.Money{}, message.Refuse(models.InvalidValue, "amount", message.New("quote.wholeAmount").Text("currency", plan.FaceValue.Currency))
	case lowest > highest, amount != nil && (amount.Floor() < lowest || amount.Floor() > highest):
		return models.Money{}, message.Refuse(models.AmountOutOfRange, "amount",
			message.New("quote.outOfRange").Amount("min", *plan.FaceValue).Amount("max", *plan.MaxAmount))
	case amount != nil:
		return wholeAmount(plan, amount.Floor()), nil
	default:
		return largestWithin(plan, *input.Budget), nil
	}
}

// largestWithin relies on prices never falling as the amount rises. If nothing fits, it returns the minimum.
func largestWithin(plan *models.PlanRecord, budget models.Decimal) models.Money {
	lowest, highest := wholeRange(plan)
	affordableSteps := sort.Search(int(highest-lowest), func(i int) bool {
		return priceAt(plan, wholeAmount(plan, lowest+int64(i)+1)).price.Amount().Cmp(budget) > 0
	})
	return wholeAmount(plan, lowest+int64(affordableSteps))
}
