package fastpath

import (
	"time"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/models"
)

var edgeType = object[*models.PlanEdge]{[]string{"PlanEdge"}, fields[*models.PlanEdge]{
	"cursor": via(text, func(e *models.PlanEdge) string { return e.Cursor }),
	"node":   via(anyPlan, func(e *models.PlanEdge) models.Plan { return e.Node }),
}}

var changeType = object[models.PlanChange]{[]string{"PlanChange"}, fields[models.PlanChange]{
	"planId": via(text, func(c models.PlanChange) string { return c.PlanID }),
	"plan":   via(anyPlan, func(c models.PlanChange) models.Plan { return c.Plan }),
}}

var facetValueType = object[*models.FacetValue]{[]string{"FacetValue"}, fields[*models.FacetValue]{
	"value": via(text, func(v *models.FacetValue) string { return v.Value }),
	"label": via(text, func(v *models.FacetValue) string { return v.Label }),
	"count": via(integer, func(v *models.FacetValue) int { return v.Count }),
}}

var money = nullable(object[*models.Money]{[]string{"Money"}, fields[*models.Money]{
	"amount":    leaf(func(out *output, m *models.Money) { out.bytes = append(m.AppendAmount(append(out.bytes, '"')), '"') }),
	"currency":  via(text, func(m *models.Money) string { return m.Currency }),
	"formatted": formatted,
}}.compile)

func formatted(c *compilation, field graphql.CollectedField) writer[*models.Money] {
	locale, ok := field.ArgumentMap(c.operation.Variables)["locale"].(string)
	c.isUncovered = c.isUncovered || !ok
	format := models.MoneyFormatter(locale)
	return func(out *output, m *models.Money) { out.text(format(*m)) }
}

var pricedAmountType = object[models.PricedAmount]{[]string{"PricedAmount"}, fields[models.PricedAmount]{
	"faceValue": via(money, func(a models.PricedAmount) *models.Money { return &a.FaceValue }),
	"price":     via(money, func(a models.PricedAmount) *models.Money { return &a.Price }),
}}

var promotionType = object[*models.PlanPromotion]{[]string{"PlanPromotion"}, fields[*models.PlanPromotion]{
	"name":   via(text, func(p *models.PlanPromotion) string { return p.Name }),
	"endsAt": via(instant, func(p *models.PlanPromotion) *time.Time { return &p.EndsAt }),
}}

var validityType = object[*models.Validity]{[]string{"Validity"}, fields[*models.Validity]{
	"count": via(integer, func(v *models.Validity) int { return v.Count }),
	"unit":  via(text, func(v *models.Validity) string { return string(v.Unit) }),
	"days":  via(integer, (*models.Validity).Days),
	"text":  via(text, func(v *models.Validity) string { return v.Text }),
}}

var attributeType = object[models.Attribute]{[]string{"Attribute"}, fields[models.Attribute]{
	"name":  via(text, func(a models.Attribute) string { return a.Name }),
	"value": via(text, func(a models.Attribute) string { return a.Value }),
}}

var providerType = object[*models.Provider]{[]string{"Provider", "Node"}, fields[*models.Provider]{
	"id":           via(text, (*models.Provider).NodeID),
	"code":         via(text, func(p *models.Provider) string { return string(p.Code.Enum()) }),
	"slug":         via(text, (*models.Provider).Slug),
	"name":         via(text, (*models.Provider).Name),
	"lastSyncedAt": via(instant, func(p *models.Provider) *time.Time { return p.LastSyncedAt }),
	"isStale":      viaOutput(boolean, func(out *output, p *models.Provider) bool { return p.IsStaleAt(out.now) }),
}}

func providerByCode(c *compilation, field graphql.CollectedField) writer[models.ProviderCode] {
	c.needsProviders = true
	loaded := func(out *output, code models.ProviderCode) *models.Provider { return out.providers[code] }
	return repeating(viaOutput(providerType.compile, loaded)(c, field))
}

var operatorType = object[*models.Operator]{[]string{"Operator", "Node"}, fields[*models.Operator]{
	"id":          via(text, (*models.Operator).NodeID),
	"code":        via(text, func(o *models.Operator) string { return o.Code }),
	"name":        viaLocale(text, (*models.Operator).NameIn),
	"provider":    via(providerByCode, func(o *models.Operator) models.ProviderCode { return o.Provider }),
	"country":     via(text, func(o *models.Operator) string { return o.Country }),
	"isWholesale": via(boolean, func(o *models.Operator) bool { return o.IsWholesale }),
}}

func operatorByID(c *compilation, field graphql.CollectedField) writer[string] {
	c.needsOperators = true
	loaded := func(out *output, id string) *models.Operator { return out.operators[id] }
	return repeating(viaOutput(nullable(operatorType.compile), loaded)(c, field))
}
