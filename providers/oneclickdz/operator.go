package oneclickdz

import (
	"strings"

	"plangraph/models"
	"plangraph/providers/internal/wire"
)

type operator struct {
	code        string
	network     models.Network
	isWholesale bool
}

var knownOperators = []operator{
	{code: "Mobilis", network: models.Mobilis},
	{code: "Djezzy", network: models.Djezzy},
	{code: "Ooredoo", network: models.Ooredoo},
	{code: "GMobilis", network: models.Mobilis, isWholesale: true},
	{code: "GDjezzy", network: models.Djezzy, isWholesale: true},
	{code: "GOoredoo", network: models.Ooredoo, isWholesale: true},
	{code: "Pixx"},
}

// operatorByCode gives a known operator its usual spelling, so that its ID and price rule outlast a change of case.
func operatorByCode(code string) operator {
	for _, known := range knownOperators {
		if strings.EqualFold(known.code, code) {
			return known
		}
	}
	return operator{code: code}
}

func (o operator) id() string { return models.OperatorID(models.OneClickDz, o.code) }

func describeOperator(id string) models.Operator {
	code := strings.TrimPrefix(id, models.OperatorID(models.OneClickDz, ""))
	return models.Operator{
		ID:          id,
		Provider:    models.OneClickDz,
		Code:        code,
		Name:        wire.Shown(code),
		Country:     "DZ",
		IsWholesale: operatorByCode(code).isWholesale,
	}
}
