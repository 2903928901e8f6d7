// Package terms reads a plan's terms as vendors word them: how long it lasts, where it is sold, and how often it is debited.
package terms

import (
	"cmp"

	"plangraph/models"
	"plangraph/providers/internal/wire"
)

var frequencies = map[string]models.BillingFrequency{
	"day": models.FrequencyDaily, "daily": models.FrequencyDaily,
	"week": models.FrequencyWeekly, "weekly": models.FrequencyWeekly,
	"month": models.FrequencyMonthly, "monthly": models.FrequencyMonthly,
	"year": models.FrequencyYearly, "yearly": models.FrequencyYearly,
	"bimonthly":     models.FrequencyBiMonthly,
	"quarterly":     models.FrequencyQuarterly,
	"halfyearly":    models.FrequencyHalfYearly,
	"as":            models.FrequencyAsPresented,
	"ot":            models.FrequencyOneTime,
	"aspresented":   models.FrequencyAsPresented,
	"onetime":       models.FrequencyOneTime,
	"annual":        models.FrequencyYearly,
	"notapplicable": models.FrequencyNotApplicable,
}

// FrequencyOf gives [models.FrequencyOther] for a word that it does not know.
func FrequencyOf(word string) models.BillingFrequency {
	return cmp.Or(frequencies[wire.Fold(word)], models.FrequencyOther)
}
