package api

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
)

// oddAmount is within each range of the world, and is no round number.
const oddAmount = 137

// pricedFields selects every price of a plan, each with its face value.
const pricedFields = `id name faceValue { amount } price { amount } regularPrice { amount }
	... on DynamicPlan { maxAmount { amount } maxPrice { amount } suggestedAmounts { faceValue { amount } price { amount } } }`

// shownPrices gives a plan's prices by face value.
func shownPrices(plan gjson.Result) map[string]string {
	prices := map[string]string{}
	for _, priced := range append(plan.Get("suggestedAmounts").Array(), plan) {
		prices[priced.Get("faceValue.amount").String()] = priced.Get("price.amount").String()
	}
	if plan.Get("maxAmount").Exists() {
		prices[plan.Get("maxAmount.amount").String()] = plan.Get("maxPrice.amount").String()
	}
	return prices
}

// differences compares what the server shows on every list with the model, and words each difference.
func (w *world) differences() (found []string) {
	for _, list := range worldLists {
		expect := func(what string, got, want any) {
			if fmt.Sprint(got) != fmt.Sprint(want) {
				found = append(found, fmt.Sprintf("%s on %s is %v, and should be %v", what, list, got, want))
			}
		}
		w.compareAdminsView(list, expect)
		w.compareCustomersView(list, expect)
	}
	return found
}

type expectation func(what string, got, want any)

func (w *world) comparePrices(list string, plan modelPlan, shown gjson.Result, expect expectation) {
	expect("the face value of "+plan.id, shown.Get("faceValue.amount"), whole(plan.face).FloatString(2))
	for face, got := range shownPrices(shown) {
		price, _ := w.model.price(plan, list, exact(face), w.Clock.Now())
		expect("the price of "+face+" of "+plan.id, got, price.FloatString(2))
	}
	want := ""
	if price, regular := w.model.price(plan, list, whole(plan.face), w.Clock.Now()); price.Cmp(regular) != 0 {
		want = regular.FloatString(2)
	}
	expect("the regular price of "+plan.id, shown.Get("regularPrice.amount"), want)
}

// compareAdminsView looks up every plan, hidden and withdrawn ones too.
func (w *world) compareAdminsView(list string, expect expectation) {
	var ids []string
	for _, plan := range w.plans {
		ids = append(ids, plan.id)
	}
	nodes := w.Admin().With(listHeader, list).Data(w.t, `query($ids: [ID!]!) {
		nodes(ids: $ids) { ... on Plan { `+pricedFields+` breakdown { cost { amount } costSource } } } }`, object{"ids": ids}).Get("nodes").Array()
	for i, plan := range w.plans {
		cost, source := w.model.cost(plan, whole(plan.face))
		want := []string{upTo(cost, cent).FloatString(2), source}
		if source == "UNKNOWN" {
			want = want[1:]
		}
		expect("the cost of "+plan.id, kit.Strings(nodes[i].Get("breakdown.[cost.amount,costSource]")), want)
		if plan.isWithdrawn { // which no promotion reaches
			_, regular := w.model.price(plan, list, whole(plan.face), w.Clock.Now())
			expect("the price of the withdrawn "+plan.id, nodes[i].Get("price.amount"), regular.FloatString(2))
		} else {
			w.comparePrices(list, plan, nodes[i], expect)
		}
	}
}

// compareCustomersView reads a page, which goes by the index and the caches, and quotes, which go to the database.
func (w *world) compareCustomersView(list string, expect expectation) {
	onSale := slices.DeleteFunc(slices.Clone(w.plans), func(plan modelPlan) bool { return plan.isWithdrawn || w.model.isHidden(plan) })
	amountOf := func(plan modelPlan) int {
		if plan.highest > 0 {
			return oddAmount
		}
		return plan.face
	}
	items := []object{}
	for _, plan := range onSale {
		items = append(items, object{"planId": plan.id, "amount": amountOf(plan)})
	}
	got := w.audiences[list].Data(w.t, `query($items: [QuoteInput!]!) { plans { nodes { `+pricedFields+` } } quotes(items: $items) { quote { price { amount } } } }`, object{"items": items})
	expect("the number of plans", got.Get("plans.nodes.#"), len(onSale))
	for i, plan := range onSale {
		shown := got.Get(`plans.nodes.#(id=="` + plan.id + `")`)
		w.comparePrices(list, plan, shown, expect)
		price, _ := w.model.price(plan, list, whole(amountOf(plan)), w.Clock.Now())
		expect("the quote of "+plan.id, got.Get(fmt.Sprint("quotes.", i, ".quote.price.amount")), price.FloatString(2))

		name, _ := w.model[settingKey{"name", plan.id, ""}].(modelName)
		expect("the name of "+plan.id, shown.Get("name"), cmp.Or(string(name), w.providersNames[plan.id]))
	}
}

// expectMoves compares a payload with the prices that differ between two states of the model.
func (w *world) expectMoves(payload gjson.Result, before, after modelSettings) {
	var want []string
	moved, isLarge := map[string]bool{}, false
	for _, plan := range slices.DeleteFunc(slices.Clone(w.plans), func(plan modelPlan) bool { return plan.isWithdrawn }) {
		for _, list := range worldLists {
			pricesOf := func(face *big.Rat) (from, to *big.Rat) {
				from, _ = before.price(plan, list, face, w.Clock.Now())
				to, _ = after.price(plan, list, face, w.Clock.Now())
				return from, to
			}
			faces := append([]string{fmt.Sprint(plan.face)}, w.rangeAmounts[plan.id]...)
			if !slices.ContainsFunc(faces, func(face string) bool { from, to := pricesOf(exact(face)); return from.Cmp(to) != 0 }) {
				continue
			}
			from, to := pricesOf(whole(plan.face))
			want = append(want, strings.Join([]string{plan.id, list, from.FloatString(2), to.FloatString(2)}, " "))
			moved[plan.id] = true
			isLarge = isLarge || new(big.Rat).Abs(difference(to, from)).Cmp(percentOf(from, "20")) > 0 && !after.isHidden(plan)
		}
	}
	var got []string
	for _, change := range payload.Get("changes.#.[plan.id,priceList,before.amount,after.amount]").Array() {
		got = append(got, strings.Join(kit.Strings(change), " "))
	}
	kit.Equal(w.t, "changes", slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
	kit.Equal(w.t, fmt.Sprint("affected: ", slices.Sorted(maps.Keys(moved))), int(payload.Get("affected").Int()), len(moved))
	if isLarge {
		kit.Contains(w.t, "the warnings", payload.Get("warnings.#.code").Raw, "LARGE_MOVE")
	}
}
