package api

import (
	"strings"
	"testing"
	"time"

	"plangraph/internal/test/kit"
)

func TestAPlanHasOneCost(t *testing.T) {
	withFlat := func(target string, percent int, flat string) object {
		return object{"setCommission": object{"target": target, "percent": percent, "flat": flat}}
	}
	rows := map[string]struct {
		edits              []object
		plan, cost, prices string
	}{
		"every list's rule works on it": {
			[]object{commissionEdit(indian, 4), ruleEdit(markup(indian, 3)), ruleEdit(onList("agents", markup(indian, 1)))},
			billPlan, "960.00 COMMISSION", "988.80 969.60",
		},
		"a surcharge beats a fixed price":     {[]object{commissionEdit(indian, -2), fixedPriceEdit(billPlan, 1005)}, billPlan, "1020.00 COMMISSION", "1020.00 1020.00"},
		"the operator's beats the provider's": {[]object{commissionEdit(indian, 1), commissionEdit(deskBiller, 3)}, billPlan, "970.00 COMMISSION", "1000.00 1000.00"},
		"the plan's beats a larger one":       {[]object{commissionEdit(deskBiller, 3), commissionEdit(billPlan, 0)}, billPlan, "1000.00 COMMISSION", "1000.00 1000.00"},
		"percent and flat":                    {[]object{withFlat(indian, 2, "1.50"), ruleEdit(markup(indian, 0))}, billPlan, "978.50 COMMISSION", "978.50 978.50"},
		"a flat surcharge":                    {[]object{withFlat(indian, 0, "-2.25")}, smallBillPlan, "12.25 COMMISSION", "12.25 12.25"},
		"never below half":                    {[]object{withFlat(indian, 0, "8"), ruleEdit(markup(indian, 0))}, smallBillPlan, "5.00 COMMISSION", "5.00 5.00"},
		"a discount without a commission":     {[]object{ruleEdit(onFaceValue(indian, -2))}, billPlan, "UNKNOWN", "1000.00 1000.00"},
		"the provider's word comes first":     {[]object{commissionEdit(packPlan, 10), ruleEdit(markup(algerian, 0))}, packPlan, "970.00 PROVIDER", "970.00 970.00"},
	}
	atEachDesk(t, func(t *testing.T, d desk) {
		for name, row := range rows {
			id := d.commit(t, row.edits...)
			kit.Equal(t, name, []string{d.costOf(t, row.plan), d.pricesOf(t, row.plan)}, []string{row.cost, row.prices})
			d.takeBack(t, id)
		}
	})
}

func TestASheetCannotSetAPriceBelowTheCostThatACommissionGives(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, commissionEdit(indian, -2), ruleEdit(markup(indian, 1)))
		result := applySheet(t, d.Server, "target,fixed_price\n"+billPlan+",1005\n")
		kit.Equal(t, "prices", d.pricesOf(t, billPlan), "1020.00 1020.00")
		kit.Equal(t, "raised to cost", result.Get("raisedToCost").Int(), 1)
	})
}

func TestACommissionReachesLaterPlansAndLaterLists(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, commissionEdit(deskBiller, 4), ruleEdit(markup(indian, 1)))
		d.vendors.List("B", append(deskBillPlans(), kit.BillerPlan("B", "4", 500))...)
		d.SyncAll(t)
		kiosks, _ := d.NewPriceList(t, "kiosks", "Kiosks")
		kit.Equal(t, "prices", d.pricesOf(t, "plan:digiledge:B:4")+" "+kiosks.Price(t, "plan:digiledge:B:4"), "484.80 484.80 484.80")

		const commission = `{ costSource commission { target { id } percent } }`
		got := d.Admin().Data(t, `{ plan(id: "`+billPlan+`") { breakdown `+commission+` } quotes(items: {planId: "`+billPlan+`"}) { quote { breakdown `+commission+` } } }`, nil)
		want := `{"costSource": "COMMISSION", "commission": {"target": {"id": "` + deskBiller + `"}, "percent": "4"}}`
		kit.EqualJSON(t, got.Get("plan.breakdown"), want)
		kit.EqualJSON(t, got.Get("quotes.0.quote.breakdown"), want)

		d.commit(t, object{"deleteCommission": deskBiller})
		kit.Equal(t, "without it", []string{d.costOf(t, billPlan), d.pricesOf(t, billPlan)}, []string{"UNKNOWN", "1010.00 1010.00"})
	})
}

func TestCommissionsAreListedInPages(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, commissionEdit(indian, 1), commissionEdit(deskBiller, 2), commissionEdit(billPlan, 3))
		var listed []string
		for after, hasMore := "", true; hasMore; {
			page := d.Admin().Data(t, `query($after: String) { commissions(first: 2, after: $after) {
				totalCount edges { node { target { id } percent updatedAt } } pageInfo { hasNextPage endCursor } } }`, object{"after": after}).Get("commissions")
			kit.Equal(t, "totalCount", page.Get("totalCount").Int(), 3)
			kit.Equal(t, "updatedAt", page.Get("edges.0.node.updatedAt").Time(), kit.Epoch)
			listed = append(listed, kit.Strings(page.Get("edges.#.node.[target.id,percent]|@flatten"))...)
			after, hasMore = page.Get("pageInfo.endCursor").String(), page.Get("pageInfo.hasNextPage").Bool()
		}
		kit.Equal(t, "commissions", listed, []string{deskBiller, "2", billPlan, "3", indian, "1"})
	})
}

func TestABadCommissionIsRefused(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		for _, row := range []struct {
			input       object
			code, field string
		}{
			{object{"target": indian, "percent": "50.000001"}, "INVALID_VALUE", "percent"},
			{object{"target": indian, "percent": "-50.01"}, "INVALID_VALUE", "percent"},
			{object{"target": indian, "flat": "999999999999999"}, "INVALID_VALUE", "flat"},
			{object{"target": indian, "flat": "-999999999999999"}, "INVALID_VALUE", "flat"},
			{object{"target": indian}, "INVALID_VALUE", "percent"},
			{object{"target": "operator:digiledge:b", "percent": 1}, "NOT_FOUND", "target"},
			{object{"target": "provider:pinelabs", "percent": 1}, "NOT_PRICEABLE", "target"},
			{object{"target": topUp + "GETMENU_Mobilis", "percent": 1}, "NOT_PRICEABLE", "target"},
		} {
			d.expectNoWrite(t, kit.JSON(row.input), func() {
				refusal := expectRefusal(t, d.apply(t, acceptingAll(editing(object{"setCommission": row.input}))), row.code)
				kit.Contains(t, "the field for "+kit.JSON(row.input), refusal.Get("field").String(), row.field)
			})
		}
		d.commit(t, commissionEdit(billPlan, 50), commissionEdit(otherBillPlan, -50))
		kit.Equal(t, "at the bounds", []string{d.costOf(t, billPlan), d.costOf(t, otherBillPlan)}, []string{"500.00 COMMISSION", "1500.00 COMMISSION"})
	})
}

func TestAnAssumedCostMultiplierIsTheCommissionOfItsTarget(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		expect := func(when, cost, readBack string) {
			t.Helper()
			rules := d.Admin().Data(t, `{ priceRulesOf(targets: ["`+deskBiller+`"]) { assumedCostMultiplier } }`, nil)
			kit.Equal(t, when, []string{d.costOf(t, billPlan), strings.Join(kit.Strings(rules.Get("priceRulesOf.#.assumedCostMultiplier")), " ")},
				[]string{cost + " COMMISSION", readBack})
		}
		d.SetRule(t, markup(deskBiller, 3))
		d.SetRule(t, kit.With(onList("agents", markup(deskBiller, 1)), object{"assumedCostMultiplier": "0.96"}))
		expect("given on the agents' list", "960.00", "0.96 0.96")
		kit.Equal(t, "prices", d.pricesOf(t, billPlan), "988.80 969.60")
		kit.EqualJSON(t, d.Admin().Data(t, `{ commissions { nodes { target { id } percent } } }`, nil).Get("commissions.nodes.#.[target.id,percent]"), `[["`+deskBiller+`", "4"]]`)

		d.SetRule(t, onList("agents", markup(deskBiller, 2)))
		expect("left out of a rule", "960.00", "0.96 0.96")
		applySheet(t, d.Server, "target,base,percent,assumed_cost_multiplier\n"+deskBiller+",cost,3,0.95\n")
		expect("given in a sheet", "950.00", "0.95 0.95")
		applySheet(t, d.Server, "target,base,percent\n"+deskBiller+",cost,2\n")
		expect("left out of a sheet", "950.00", "0.95 0.95")
		d.commit(t, ruleEdit(kit.With(markup(deskBiller, 2), object{"assumedCostMultiplier": "0.93"})))
		expect("given in a changeset, with the rule unchanged", "930.00", "0.93 0.93")
		d.commit(t, commissionEdit(deskBiller, 6))
		expect("set as a commission", "940.00", "0.94 0.94")

		d.mutate(t, `deletePriceRule(target: "`+deskBiller+`")`)
		d.mutate(t, `deletePriceList(code: "agents")`)
		d.agents, _ = d.NewPriceList(t, "agents", "Agents")
		expect("after the rules are gone", "940.00", "")
	})
}

// A program of release 2 reads a rule and saves it with one change. It knows nothing of flat commissions.
func TestSavingARuleAsItWasReadKeepsAFlatCommission(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, object{"setCommission": object{"target": deskBiller, "percent": 2, "flat": "-1.50"}}, ruleEdit(markup(deskBiller, 1)))
		read := d.Admin().Data(t, `{ priceRules { nodes { base assumedCostMultiplier } } }`, nil).Get("priceRules.nodes.0").Value().(object)
		d.SetRule(t, kit.With(read, object{"target": deskBiller, "percent": 2}))
		kit.Equal(t, "the cost", d.costOf(t, billPlan), "981.50 COMMISSION")
	})
}

func TestACommissionIsInTheHistoryWithThePricesThatItMoved(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, ruleEdit(markup(billPlan, 0)))
		id := d.commit(t, commissionEdit(billPlan, 4))
		kit.Equal(t, "entries", historyOf(t, d.Server, object{"changeset": id, "priceList": "public"}, "[cause,subject.id,field]"), []string{
			`["COMMISSION","` + billPlan + `","price"]`, `["COMMISSION","` + billPlan + `","commission"]`,
		})
	})
}

func TestCommissionsAndChangesetsAreForAdmins(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		// The rule is on face value, so the commission moves no price, and nothing public may tell of it.
		d.commit(t, ruleEdit(onFaceValue(indian, 1)))
		const public = `{ planChanges { cursor changes { plan { updatedAt price { amount } } } } }`
		before := d.Data(t, public, nil).Raw + d.agents.Data(t, public, nil).Raw
		d.Clock.Advance(time.Minute)
		secret := editing(object{"setCommission": object{"target": indian, "percent": "3.14159", "flat": "2.71"}})
		id := changesetOf(t, d.apply(t, kit.With(secret, object{"note": "hush-note"})))
		kit.Equal(t, "the feeds", d.Data(t, public, nil).Raw+d.agents.Data(t, public, nil).Raw, before)

		const input = `(input: {edits: [{deleteCommission: "` + indian + `"}]}) { affected }`
		d.expectNoWrite(t, "what others tried", func() {
			for _, operation := range []string{
				`{ checkpoint }`, `{ commissions { nodes { percent flat } } }`, `{ changesets { nodes { note } } }`,
				`{ previewChangeset` + input + ` }`, `mutation { applyChangeset` + input + ` }`,
				`{ previewUndo(id: "` + id + `") { affected } }`, `mutation { undoChangeset(id: "` + id + `") { affected } }`,
				`{ plan(id: "` + billPlan + `") { breakdown { costSource commission { percent flat } } } }`,
			} {
				for _, caller := range []kit.Client{d.Client, d.agents} {
					reply := caller.Post(t, operation, nil)
					expectError(t, reply, "UNAUTHENTICATED", "admin")
					expectNone(t, reply.Body, "3.14159", "2.71", "hush-note", "COMMISSION")
				}
			}
		})
		expectNone(t, d.Log.String(), "3.14159", `"2.71`, "0.9685841")
	})
}
