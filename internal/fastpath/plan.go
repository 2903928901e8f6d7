package fastpath

import (
	"maps"
	"slices"
	"time"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/internal/allowance"
	"plangraph/internal/pricing"
	"plangraph/models"
)

type record = *models.PlanRecord

func anyPlan(c *compilation, field graphql.CollectedField) writer[models.Plan] {
	writers := make([]writer[record], len(c.kinds))
	for i, kind := range c.kinds {
		writers[i] = planTypes[kind].compile(c, field)
	}
	return func(out *output, plan models.Plan) {
		if plan == nil {
			out.raw("null")
		} else {
			writers[slices.Index(c.kinds, plan.Record().Kind)](out, plan.Record())
		}
	}
}

func planType(name string, own fields[record]) object[record] {
	all := fields[record]{
		"id":             via(text, record.NodeID),
		"kind":           via(text, func(p record) string { return string(p.Kind) }),
		"code":           via(text, func(p record) string { return p.Code }),
		"name":           viaLocale(text, record.NameIn),
		"description":    viaLocale(optionalText, record.DescriptionIn),
		"provider":       via(providerByCode, func(p record) models.ProviderCode { return p.Provider }),
		"operator":       via(operatorByID, func(p record) string { return p.OperatorID }),
		"faceValue":      faceValue,
		"receives":       via(money, func(p record) *models.Money { return p.Receives }),
		"price":          via(money, func(p record) *models.Money { return p.Price }),
		"regularPrice":   via(money, func(p record) *models.Money { return p.RegularPrice }),
		"promotion":      via(nullable(promotionType.compile), func(p record) *models.PlanPromotion { return p.Promotion }),
		"availability":   viaOutput(text, func(out *output, p record) string { return string(p.AvailabilityAt(out.now)) }),
		"availableFrom":  via(instant, func(p record) *time.Time { return p.AvailableFrom }),
		"availableUntil": via(instant, func(p record) *time.Time { return p.AvailableUntil }),
		"updatedAt":      via(instant, func(p record) *time.Time { return &p.UpdatedAt }),
	}
	maps.Copy(all, own)
	return object[record]{[]string{name, "Plan", "Node"}, all}
}

var (
	faceValue      = via(money, func(p record) *models.Money { return p.FaceValue })
	isEnabled      = via(boolean, func(p record) bool { return p.IsEnabled })
	providerStatus = via(text, func(p record) string { return p.ProviderStatus })
)

var planTypes = map[models.PlanKind]object[record]{
	models.KindDynamic: planType("DynamicPlan", fields[record]{
		"isEnabled":        isEnabled,
		"minAmount":        faceValue,
		"maxAmount":        via(money, func(p record) *models.Money { return p.MaxAmount }),
		"maxPrice":         via(money, func(p record) *models.Money { return p.MaxPrice }),
		"suggestedAmounts": via(listOf(pricedAmountType.compile), pricing.SuggestedAmounts),
	}),
	models.KindFixed: planType("FixedPlan", fields[record]{
		"isEnabled": isEnabled,
		"isMenu":    via(boolean, record.IsMenu),
	}),
	models.KindBiller: planType("BillerPlan", fields[record]{
		"billerId":       via(text, func(p record) string { return p.BillerID }),
		"category":       via(optionalText, func(p record) models.OptionalText { return p.Category }),
		"subcategories":  via(listOf(text), func(p record) []string { return p.Subcategories }),
		"circles":        via(listOf(text), func(p record) []string { return p.Circles }),
		"validity":       via(nullable(validityType.compile), func(p record) *models.Validity { return p.Validity }),
		"data":           allowanceField(allowance.Data),
		"sms":            allowanceField(allowance.SMS),
		"calls":          allowanceField(allowance.Calls),
		"talkTime":       via(money, func(p record) *models.Money { return allowance.TalkTime(&p.Listing) }),
		"pricePerDay":    via(money, allowance.PricePerDay),
		"pricePerGB":     via(money, allowance.PricePerGB),
		"tags":           via(listOf(attributeType.compile), func(p record) []models.Attribute { return p.Tags }),
		"providerStatus": providerStatus,
	}),
	models.KindSubscription: planType("SubscriptionPlan", fields[record]{
		"frequency":          via(text, func(p record) string { return string(p.Frequency) }),
		"trialDays":          via(integer, func(p record) int { return p.TrialDays }),
		"maxLimitAmount":     via(money, func(p record) *models.Money { return p.MaxLimitAmount }),
		"initialDebitAmount": via(money, func(p record) *models.Money { return p.InitialDebitAmount }),
		"autoDebitOneTime":   via(boolean, func(p record) bool { return p.AutoDebitOneTime }),
		"providerStatus":     providerStatus,
		"providerCreatedAt":  via(instant, func(p record) *time.Time { return p.ProviderCreatedAt }),
		"providerModifiedAt": via(instant, func(p record) *time.Time { return p.ProviderModifiedAt }),
	}),
}
