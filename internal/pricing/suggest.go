package pricing

import (
	"slices"

	"plangraph/models"
)

const maxSuggestions = 6

// SuggestedAmounts returns up to six round amounts of a dynamic plan, with their prices.
func SuggestedAmounts(plan *models.PlanRecord) []models.PricedAmount {
	if plan.Kind != models.KindDynamic {
		return nil
	}
	var suggestions []models.PricedAmount
	for _, amount := range roundAmounts(wholeRange(plan)) {
		face := wholeAmount(plan, amount)
		suggestions = append(suggestions, models.PricedAmount{FaceValue: face, Price: priceAt(plan, face).price})
	}
	return suggestions
}

// LooksAlike compares all that customers see of two versions of a plan, so that neither updatedAt nor the feed tells of a change of cost.
func LooksAlike(a, b *models.PlanRecord) bool {
	return a.IsWithdrawn == b.IsWithdrawn && SamePrices(a, b) && SameMoney(a.RegularPrice, b.RegularPrice) && sameLabel(a.Promotion, b.Promotion) &&
		!slices.ContainsFunc(a.ChangedFields(&b.Listing), models.IsPublicField)
}

// SamePrices reports whether two versions of a plan show customers the same prices.
func SamePrices(a, b *models.PlanRecord) bool {
	return SameMoney(a.Price, b.Price) && SameMoney(a.MaxPrice, b.MaxPrice) &&
		slices.Equal(SuggestedAmounts(a), SuggestedAmounts(b))
}

func sameLabel(a, b *models.PlanPromotion) bool {
	return a == b || a != nil && b != nil && a.Name == b.Name && a.EndsAt.Equal(b.EndsAt)
}

// SameMoney compares two amounts, either of which may be absent.
func SameMoney(a, b *models.Money) bool { return a == b || a != nil && b != nil && *a == *b }

// roundAmounts follows banknotes (50, 100, 200, 500 …), or in a range too narrow for that, its roundest multiples.
func roundAmounts(lowest, highest int64) []int64 {
	var notes []int64
	power := int64(1)
	for ; power <= highest; power *= 10 {
		for _, note := range [...]int64{power, 2 * power, 5 * power} {
			if lowest <= note && note <= highest {
				notes = append(notes, note)
			}
		}
	}
	for step := power; len(notes) < 2 && step > 0; step /= 10 {
		notes = notes[:0]
		for amount := roundUp(lowest, step); amount <= highest; amount += step {
			notes = append(notes, amount)
		}
	}
	return notes[:min(len(notes), maxSuggestions)]
}

// wholeRange is a dynamic plan's range in whole major units.
func wholeRange(plan *models.PlanRecord) (lowest, highest int64) {
	return plan.FaceValue.Amount().Ceil(), plan.MaxAmount.Amount().Floor()
}

func wholeAmount(plan *models.PlanRecord, amount int64) models.Money {
	digits, _ := models.MinorDigits(plan.FaceValue.Currency)
	return models.Money{Minor: models.NewDecimal(amount, digits).Floor(), Currency: plan.FaceValue.Currency}
}
