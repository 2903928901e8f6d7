package pricing

import (
	"slices"
	"strings"

	"plangraph/internal/message"
	"plangraph/internal/phone"
	"plangraph/internal/search"
	"plangraph/models"
)

// CheckRecipient checks a quote's phone number and circle, and returns the number as an order needs it.
// The country is that of the plan's operator, and empty if it has none.
func CheckRecipient(plan *models.PlanRecord, country string, input *models.QuoteInput, numbers phone.Reader) (models.OptionalText, *models.UserError) {
	msisdn, refusal := checkPhoneNumber(plan, country, input.PhoneNumber, numbers)
	if refusal == nil && !isSoldIn(plan, input.Circle) {
		refusal = message.Refuse(models.CircleMismatch, "circle", message.New("quote.otherCircle").List("circles", plan.Circles))
	}
	return msisdn, refusal
}

func checkPhoneNumber(plan *models.PlanRecord, country, typed string, numbers phone.Reader) (models.OptionalText, *models.UserError) {
	// Clients may send anything with a built-in provider's biller plan, such as the number of an account.
	if plan.Kind == models.KindBiller && plan.Provider.IsBuiltIn() || strings.TrimSpace(typed) == "" {
		return "", nil
	}
	number, ok := phone.ReadIn(country, typed)
	if !ok && numbers.IsWorldwide { // without a provider file, a foreign number keeps its older error code
		number, ok = numbers.Read(typed)
	}
	switch {
	case !ok && country == "DZ":
		return "", message.Refuse(models.InvalidPhoneNumber, "phoneNumber", message.New("quote.notAlgerianNumber"))
	case !ok:
		return "", message.Refuse(models.InvalidPhoneNumber, "phoneNumber", message.New("provider.notAMobileNumber"))
	case country != "" && number.Country != country:
		return "", message.Refuse(models.OperatorMismatch, "phoneNumber",
			message.New("provider.numberOfOtherCountry").Text("numberCountry", number.Country).Text("planCountry", country))
	case plan.Network != "" && plan.Network != number.Network:
		return "", message.Refuse(models.OperatorMismatch, "phoneNumber",
			message.New("quote.otherNetwork").Text("numberNetwork", string(number.Network)).Text("planNetwork", string(plan.Network)))
	}
	return models.OptionalText(number.MSISDN), nil
}

func isSoldIn(plan *models.PlanRecord, circle string) bool {
	wanted := search.Key(circle)
	return wanted == "" || plan.BillerTerms == nil || len(plan.Circles) == 0 ||
		slices.ContainsFunc(plan.Circles, func(sold string) bool { return search.Key(sold) == wanted })
}
