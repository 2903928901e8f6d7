package api

import (
	"strings"
	"testing"

	"plangraph/internal/test/kit"
)

func TestQuotes(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Dynamic("FLEXY", 40, 3999), kit.Fixed("PACK", 500), kit.Fixed("GETMENU_Mobilis", 0),
			kit.With(kit.Fixed("OFF", 500), object{"isEnabled": false}), kit.With(kit.Fixed("PIXX", 500), object{"operator": "Pixx"}),
			kit.With(kit.Dynamic("GROS", 5000, 9000), object{"operator": "GMobilis", "cost": nil}))
		vendors.List("B1", kit.BillerPlan("B1", "local", 99, "Circle", "Kerala"), kit.BillerPlan("B1", "national", 99))
		vendors.List(kit.Subscriptions, kit.Subscription("S", 100))
		s.SyncAll(t)
		s.SetRule(t, markup(algerian, 5))

		const flexy, pack, mobilisNumber, djezzyNumber = topUp + "FLEXY", topUp + "PACK", "+213 661 23 45 67", "0771234567"
		cases := []struct {
			item object
			want string
		}{
			{object{"planId": flexy, "amount": 1000, "phoneNumber": mobilisNumber}, "1000.00 1008.00 0661234567"},
			{object{"planId": flexy, "amount": "40.00"}, "40.00 40.32"},
			{object{"planId": flexy, "budget": 1008}, "1000.00 1008.00"},
			{object{"planId": flexy, "budget": "1007.999"}, "999.00 1006.99"},
			{object{"planId": flexy, "budget": "999999999999999"}, "3999.00 4030.99"},
			{object{"planId": flexy, "budget": "40.31"}, "OVER_BUDGET budget"},
			{object{"planId": flexy, "amount": 1000, "budget": 1000}, "OVER_BUDGET budget"},
			{object{"planId": flexy}, "AMOUNT_REQUIRED amount"},
			{object{"planId": flexy, "amount": 39}, "AMOUNT_OUT_OF_RANGE amount"},
			{object{"planId": flexy, "amount": 4000}, "AMOUNT_OUT_OF_RANGE amount"},
			{object{"planId": flexy, "amount": "100.5"}, "INVALID_VALUE amount"},
			{object{"planId": pack, "amount": 500, "phoneNumber": " ", "circle": "Kerala"}, "500.00 504.00"},
			{object{"planId": pack, "amount": 504}, "AMOUNT_OUT_OF_RANGE amount"},
			{object{"planId": pack, "budget": 503}, "OVER_BUDGET budget"},
			{object{"planId": pack, "phoneNumber": "066123456"}, "INVALID_PHONE_NUMBER phoneNumber"},
			{object{"planId": pack, "phoneNumber": "+91 98765 43210"}, "INVALID_PHONE_NUMBER phoneNumber"},
			{object{"planId": pack, "phoneNumber": djezzyNumber}, "OPERATOR_MISMATCH phoneNumber"},
			{object{"planId": topUp + "PIXX", "phoneNumber": djezzyNumber}, "500.00 504.00 0771234567"},
			{object{"planId": topUp + "GROS", "amount": 5000, "phoneNumber": mobilisNumber}, "5000.00 5250.00 0661234567"},
			{object{"planId": topUp + "GROS", "amount": 5000, "phoneNumber": djezzyNumber}, "OPERATOR_MISMATCH phoneNumber"},
			{object{"planId": "plan:digiledge:B1:local", "circle": " KERALA", "phoneNumber": "+91 98765 43210"}, "99.00 99.00"},
			{object{"planId": "plan:digiledge:B1:local", "circle": "Punjab"}, "CIRCLE_MISMATCH circle"},
			{object{"planId": "plan:digiledge:B1:national", "circle": "Punjab"}, "99.00 99.00"},
			{object{"planId": topUp + "OFF"}, "NOT_AVAILABLE planId"},
			{object{"planId": topUp + "GETMENU_Mobilis"}, "NOT_PRICEABLE planId"},
			{object{"planId": "plan:pinelabs:S"}, "NOT_PRICEABLE planId"},
			{object{"planId": mobilis}, "NOT_FOUND planId"},
		}
		var items []object
		for _, c := range cases {
			items = append(items, c.item)
		}
		results := s.Data(t, `query($items: [QuoteInput!]!) { quotes(items: $items) { quote { faceValue { amount } price { amount } msisdn } error { code field } } }`,
			object{"items": items}).Get("quotes").Array()
		kit.Equal(t, "results", len(results), len(cases))
		for i, result := range results {
			got := kit.Strings(result.Get("[quote.faceValue.amount,quote.price.amount,quote.msisdn,error.code,error.field]"))
			kit.Equal(t, kit.JSON(cases[i].item), strings.TrimSpace(strings.Join(got, " ")), cases[i].want)
		}

		got := s.Admin().Data(t, `{
			quotes(items: {planId: "plan:oneclickdz:FLEXY", amount: 1000}) { quote { breakdown { cost { amount } margin { amount } } } }
			plan(id: "plan:oneclickdz:FLEXY") { ... on DynamicPlan { maxPrice { amount } suggestedAmounts { price { amount } } } } }`, nil)
		kit.EqualJSON(t, got.Get("quotes.0.quote.breakdown"), `{"cost": {"amount": "960.00"}, "margin": {"amount": "48.00"}}`)
		kit.EqualJSON(t, got.Get("plan.[maxPrice.amount,suggestedAmounts.#.price.amount]"), `["4030.99", ["50.40", "100.80", "201.60", "504.00", "1008.00", "2016.00"]]`)
	})
}
