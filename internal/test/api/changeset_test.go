package api

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"plangraph/internal/test/kit"
)

func TestOneBadEditRefusesItsWholeChangeset(t *testing.T) {
	const nothing = topUp + "NOTHING"
	atEachDesk(t, func(t *testing.T, d desk) {
		for _, row := range []struct {
			edit        object
			code, field string
		}{
			{fixedPriceEdit(nothing, 5), "NOT_FOUND", "setRule.target"},
			{fixedPriceEdit(rangePlan, 5), "INVALID_VALUE", "setRule.fixedPrice"},
			{ruleEdit(onList("nobody", markup(packPlan, 1))), "NOT_FOUND", "setRule.priceList"},
			{ruleEdit(onList("", markup(packPlan, 1))), "NOT_FOUND", "setRule.priceList"}, // as an empty form field sends it
			{object{"deleteRule": object{"target": algerian, "priceList": ""}}, "NOT_FOUND", "deleteRule.priceList"},
			{object{"deleteRule": object{"target": nothing}}, "NOT_FOUND", "deleteRule.target"},
			{commissionEdit(nothing, 1), "NOT_FOUND", "setCommission.target"},
			{object{"deleteCommission": nothing}, "NOT_FOUND", "deleteCommission"},
			{promotionEdit("Deal", object{"percentOff": 100}), "INVALID_VALUE", "setPromotion.percentOff"},
			{promotionEdit("Deal", object{"percentOff": 1, "priceLists": []string{""}}), "NOT_FOUND", "setPromotion.priceLists"},
			{object{"deletePromotion": "promotion:none"}, "NOT_FOUND", "deletePromotion"},
			{object{"setHidden": object{"target": nothing, "hidden": true}}, "NOT_FOUND", "setHidden.target"},
			{object{"setText": object{"target": packPlan, "locale": "not a locale", "name": "A"}}, "INVALID_VALUE", "setText.locale"},
		} {
			input := acceptingAll(editing(ruleEdit(markup(mobilis, 1)), commissionEdit(indian, 2), row.edit))
			d.expectNoWrite(t, kit.JSON(row.edit), func() {
				refusal := expectRefusal(t, d.apply(t, input), row.code)
				kit.Equal(t, "the path to "+kit.JSON(row.edit), regexp.MustCompile(`\w+`).FindAllString(refusal.Get("field").String(), -1), strings.Split("edits.2."+row.field, "."))
				kit.EqualJSON(t, d.preview(t, input).Get("errors"), "["+refusal.Raw+"]")
			})
		}
	})
}

func TestAnEditIsExactlyOneThing(t *testing.T) {
	t.Parallel()
	d := openDesk(t, kit.SQLite(t), kit.Setup{})
	const apply = `mutation($input: ChangesetInput!) { applyChangeset(input: $input) { errors { code } } }`
	for _, edit := range []object{{}, {"setRule": nil}, kit.With(commissionEdit(indian, 1), fixedPriceEdit(packPlan, 990))} {
		d.expectNoWrite(t, kit.JSON(edit), func() {
			reply := d.Admin().Post(t, apply, object{"input": editing(edit)})
			if code := reply.Code() + reply.At("data.applyChangeset.errors.0.code").String(); code == "" || strings.Contains(code, "INTERNAL") {
				t.Errorf("%s gave %s", kit.JSON(edit), reply.Body)
			}
		})
	}
}

func TestAnEmptyPriceListIsThePublicsInTheSingleMutations(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.SetRule(t, onList("", markup(packPlan, 1)))
		kit.Equal(t, "the price", d.Price(t, packPlan), "979.70")
		d.mutate(t, `deletePriceRule(target: "`+packPlan+`", priceList: "")`)
		kit.Equal(t, "the price", d.Price(t, packPlan), "1000.00")
	})
}

func TestAMixOfEditsPricesEachPlanOnceAndShowsNoPart(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		// Each part alone would give another price: 1030.00, 1000.00 or 988.80.
		mix := editing(ruleEdit(markup(billPlan, 3)), commissionEdit(billPlan, 4), promotionEdit("Deal", object{"targets": []string{billPlan}, "amountOff": 10}))
		preview := d.preview(t, mix)
		applied := d.apply(t, acceptingAll(kit.With(mix, object{"note": "Spring"})))
		id := changesetOf(t, applied)
		kit.Equal(t, "the preview", preview.Get("[changeset,affected,changes,warnings]").Raw, "[null,"+applied.Get("[affected,changes,warnings]").Raw[1:])
		kit.Equal(t, "the payload", applied.Get("[affected,changeset.note,changeset.editCount]").Raw, `[1,"Spring",3]`)
		kit.Equal(t, "the largest move first", applied.Get("changes.#.[priceList,before.amount,after.amount]").Raw, `[["public","1000.00","978.80"],["agents","1000.00","988.80"]]`)
		kit.Equal(t, "prices in the history", historyOf(t, d.Server, object{"fields": []string{"price"}, "priceList": "public"}, "[before,after]"), []string{`["1000.00","978.80"]`})
		entries := d.Admin().Data(t, `query($id: ID) { history(filter: {changeset: $id}) { nodes { field changeset { id } } } }`, object{"id": id}).Get("history.nodes")
		kit.Equal(t, "its entries", slices.Sorted(slices.Values(kit.Strings(entries.Get("#.field")))), []string{"commission", "price", "price", "promotion", "rule"})
		kit.Equal(t, "their changeset", slices.Compact(kit.Strings(entries.Get("#.changeset.id"))), []string{id})

		var reading sync.WaitGroup
		var isOver atomic.Bool
		defer reading.Wait()
		defer isOver.Store(true)
		replica := kit.Start(t, d.db, kit.Setup{Clock: d.Clock})
		reading.Go(func() {
			for !isOver.Load() {
				reply, err := replica.Try("POST", "/graphql", kit.Body(`{ quotes(items: {planId: "`+billPlan+`"}) { quote { price { amount } regularPrice { amount } } } }`, nil))
				if seen := reply.At("data.quotes.0.quote.[price.amount,regularPrice.amount]").Raw; err != nil || seen != `["1000.00"]` && seen != `["978.80","988.80"]` {
					t.Errorf("a reader saw %s, %v", reply.Body, err)
					return
				}
			}
		})
		for range 10 {
			id = d.takeBack(t, id)
		}
	})
}

func TestTheFeedReportsARenamedOperatorsPlansThatAnotherEditReachesToo(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		var app offlineCopy
		app.expectCaughtUp(t, d.Server)
		// Without a rule, the commission moves no price.
		d.commit(t, commissionEdit(indian, 4), object{"setText": object{"target": deskBiller, "name": "Renamed"}})
		app.expectCaughtUp(t, d.Server)
		kit.Contains(t, "the app's copy", app.plans[billPlan], "Renamed")
	})
}

func TestAPayloadListsTheHundredLargestMoves(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.vendors.List(kit.TopUps, append(deskTopUps(), kit.FixedSeries(120)...)...)
		d.SyncAll(t)
		payload := d.preview(t, editing(ruleEdit(onList("agents", onFaceValue(algerian, -1))), ruleEdit(onFaceValue(topUp+"P119", 15))))
		kit.Equal(t, "plans, each counted once", payload.Get("affected").Int(), 122)
		kit.Equal(t, "changes", payload.Get("[changes.#,changes.0.plan.id,changes.0.priceList]").Raw, `[100,"`+topUp+`P119","public"]`)
	})
}

func TestEachSingleMutationIsAChangesetThatAcceptsEveryWarning(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		expectUndoable := func(what string, change func()) {
			t.Helper()
			before, count := d.settings(t), len(d.changesets(t))
			change()
			made := d.changesets(t)
			kit.Equal(t, "changesets after "+what, len(made), count+1)
			kit.Equal(t, "edits of "+what, made[0].Get("editCount").Int(), 1)
			after := d.settings(t)
			undone := d.takeBack(t, made[0].Get("id").String())
			kit.Equal(t, "after undoing "+what, d.settings(t), before)
			d.takeBack(t, undone)
			kit.Equal(t, "after undoing that", d.settings(t), after)
		}
		for _, mutation := range []string{
			`setPriceRule(input: {target: "` + packPlan + `", fixedPrice: 10000})`,
			`deletePriceRule(target: "` + packPlan + `")`,
			`setPromotion(input: {name: "Half", targets: ["` + algerian + `"], percentOff: 50, endsAt: "2040-01-01"})`,
			`setHidden(target: "` + deskBiller + `", hidden: true)`,
			`setText(input: {target: "` + packPlan + `", locale: "fr", name: "Special"})`,
		} {
			expectUndoable(mutation, func() { d.mutate(t, mutation) })
		}
		expectUndoable("deletePromotion", func() { d.mutate(t, `deletePromotion(id: "`+d.promotionID(t, "Half")+`")`) })
		expectUndoable("a sheet", func() { applySheet(t, d.Server, "target,fixed_price\n"+packPlan+",9999\n") })
	})
}

func TestWhatIsSavedUnchangedIsNotWritten(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		rule := object{"target": indian, "base": "COST", "percent": "2.5", "fee": 1, "assumedCostMultiplier": "0.96"}
		others := []object{
			fixedPriceEdit(packPlan, 990), commissionEdit(billPlan, 3),
			{"setHidden": object{"target": otherBillPlan, "hidden": true}}, {"setText": object{"target": packPlan, "name": "Special"}},
		}
		d.commit(t, append(slices.Clone(others), ruleEdit(rule), promotionEdit("Deal", object{"percentOff": 1}))...)
		deal := promotion("Deal", object{"id": d.promotionID(t, "Deal"), "percentOff": "1.0"})
		d.Clock.Advance(time.Minute)

		const stored = "SELECT CONCAT(revision, ' ', version) FROM offers ORDER BY price_list, plan_id"
		offers := d.db.Column(t, stored)
		d.expectNoWrite(t, "saving all of it again", func() {
			respelt := kit.With(rule, object{"percent": "2.50", "fee": "1.00", "assumedCostMultiplier": "0.960", "priceList": "public", "capAtFaceValue": false})
			d.SetRule(t, respelt)
			d.SetPromotion(t, deal)
			d.SetHidden(t, billPlan, false)
			for _, input := range []object{editing(append(others, ruleEdit(respelt), object{"setPromotion": deal})...), editing()} {
				kit.EqualJSON(t, d.apply(t, input), `{"changeset": null, "affected": 0, "changes": [], "warnings": [], "errors": []}`)
			}
		})
		kit.Equal(t, "offers", d.db.Column(t, stored), offers)
		kit.Equal(t, "the rule's time", d.Admin().Data(t, `{ priceRules { nodes { updatedAt } } }`, nil).Get("priceRules.nodes.1.updatedAt").Time(), kit.Epoch)
	})
}

func TestReplacingAPromotionKeepsItsListsAndStartUnlessTheyAreGiven(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		nextWeek, end := kit.Epoch.AddDate(0, 0, 7), kit.Epoch.AddDate(0, 0, 14)
		d.commit(t, promotionEdit("Soon", object{"percentOff": 1, "priceLists": []string{"agents"}, "startsAt": nextWeek, "endsAt": end}))
		replacement := promotion("Soon", object{"id": d.promotionID(t, "Soon"), "percentOff": 2, "endsAt": end})
		expect := func(percentOff string) {
			t.Helper()
			stored := d.Admin().Data(t, `{ promotions { nodes { percentOff priceLists { code } startsAt } } }`, nil).Get("promotions.nodes")
			kit.Equal(t, "the promotion", stored.Get("#.[percentOff,priceLists.#.code,startsAt]").Raw, kit.JSON([]any{[]any{percentOff, []string{"agents"}, nextWeek}}))
			kit.Equal(t, "prices", d.pricesOf(t, packPlan), "1000.00 1000.00")
		}
		d.SetPromotion(t, replacement)
		expect("2")
		d.commit(t, object{"setPromotion": kit.With(replacement, object{"percentOff": 3})})
		expect("3")

		d.SetPromotion(t, kit.With(replacement, object{"priceLists": []string{"public"}, "startsAt": kit.Epoch}))
		kit.Equal(t, "prices when both are given", d.pricesOf(t, packPlan), "980.00 1000.00")
	})
}
