package api

import (
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
)

// The plans and targets of a desk.
const (
	indian     = "provider:digiledge"
	deskBiller = "operator:digiledge:B"
	// billPlan and otherBillPlan are for 1000, and smallBillPlan for 10. Their provider states no cost.
	billPlan, otherBillPlan, smallBillPlan = "plan:digiledge:B:1", "plan:digiledge:B:2", "plan:digiledge:B:3"
	// packPlan is for 1000, and rangePlan for 100 to 2000. Both cost 0.97.
	packPlan, rangePlan = topUp + "A", topUp + "RANGE"
)

var everyWarning = []string{"LARGE_MOVE", "AT_COST", "ABOVE_FACE_VALUE", "ABOVE_PUBLIC", "COST_UNKNOWN"}

const changesetPayload = `{
	changeset { id author note editCount } affected
	changes { plan { id } priceList before { amount } after { amount } }
	warnings { code count examples { id } message }
	errors { code field message }
}`

// desk is where an admin makes changesets: a server with a few plans, and a price list for agents.
type desk struct {
	*kit.Server
	db      *kit.Database
	vendors *kit.Vendors
	agents  kit.Client
}

func deskBillPlans() []object {
	return []object{kit.BillerPlan("B", "1", 1000), kit.BillerPlan("B", "2", 1000), kit.BillerPlan("B", "3", 10)}
}

func deskTopUps() []object {
	return changing([]object{kit.Fixed("A", 1000), kit.Dynamic("RANGE", 100, 2000), kit.Fixed("GETMENU_Mobilis", 0)}, 3, object{"cost": "0.97"})
}

func openDesk(t *testing.T, db *kit.Database, setup kit.Setup) desk {
	t.Helper()
	d := desk{db: db}
	d.Server, d.vendors = kit.StartWithVendors(t, db, setup)
	d.vendors.List(kit.TopUps, deskTopUps()...)
	d.vendors.List("B", deskBillPlans()...)
	d.vendors.List(kit.Subscriptions, kit.Subscription("club", 9900))
	d.SyncAll(t)
	d.agents, _ = d.NewPriceList(t, "agents", "Agents")
	return d
}

func atEachDesk(t *testing.T, test func(*testing.T, desk)) {
	t.Helper()
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) { test(t, openDesk(t, db, kit.Setup{})) })
}

// editing is the input of a changeset that accepts no warning.
func editing(edits ...object) object { return object{"edits": append([]object{}, edits...)} }

func acceptingAll(input object) object { return kit.With(input, object{"accept": everyWarning}) }

func ruleEdit(rule object) object { return object{"setRule": rule} }

func fixedPriceEdit(plan string, price int) object {
	return ruleEdit(object{"target": plan, "fixedPrice": price})
}

func onFaceValue(target string, percent int) object {
	return object{"target": target, "base": "FACE_VALUE", "percent": percent}
}

func commissionEdit(target string, percent int) object {
	return object{"setCommission": object{"target": target, "percent": percent}}
}

func promotionEdit(name string, terms object) object {
	return object{"setPromotion": promotion(name, terms)}
}

func (d desk) preview(t kit.T, input object) gjson.Result {
	t.Helper()
	return d.Admin().Data(t, `query($input: ChangesetInput!) { previewChangeset(input: $input) `+changesetPayload+` }`, object{"input": input}).Get("previewChangeset")
}

func (d desk) apply(t kit.T, input object) gjson.Result {
	t.Helper()
	return d.Admin().Data(t, `mutation($input: ChangesetInput!) { applyChangeset(input: $input) `+changesetPayload+` }`, object{"input": input}).Get("applyChangeset")
}

// commit applies edits that must change something, whatever their warnings, and returns the changeset's ID.
func (d desk) commit(t kit.T, edits ...object) string {
	t.Helper()
	return changesetOf(t, d.apply(t, acceptingAll(editing(edits...))))
}

func (d desk) previewUndo(t kit.T, id string) gjson.Result {
	t.Helper()
	return d.Admin().Data(t, `query($id: ID!) { previewUndo(id: $id) `+changesetPayload+` }`, object{"id": id}).Get("previewUndo")
}

func (d desk) undo(t kit.T, id string, accept ...string) gjson.Result {
	t.Helper()
	return d.Admin().Data(t, `mutation($id: ID!, $accept: [WarningCode!]!) { undoChangeset(id: $id, accept: $accept) `+changesetPayload+` }`,
		object{"id": id, "accept": append([]string{}, accept...)}).Get("undoChangeset")
}

// takeBack is an undo that must work. It returns the new changeset's ID.
func (d desk) takeBack(t kit.T, id string) string {
	t.Helper()
	return changesetOf(t, d.undo(t, id, everyWarning...))
}

func changesetOf(t kit.T, payload gjson.Result) string {
	t.Helper()
	if !payload.Get("changeset").IsObject() || payload.Get("errors.#").Int() > 0 {
		t.Fatalf("want a changeset, got %.2000s", payload.Raw)
	}
	return payload.Get("changeset.id").String()
}

// expectRefusal returns the first error.
func expectRefusal(t kit.T, payload gjson.Result, code string) gjson.Result {
	t.Helper()
	if payload.Get("errors.0.code").String() != code || payload.Get("changeset").IsObject() {
		t.Errorf("want %s and no changeset, got %.2000s", code, payload.Raw)
	}
	return payload.Get("errors.0")
}

// mutate sends one of the single mutations, which must be accepted.
func (d desk) mutate(t kit.T, mutation string) {
	t.Helper()
	kit.Equal(t, mutation, d.Admin().Data(t, `mutation { payload: `+mutation+` { errors { message } } }`, nil).Get("payload.errors").Raw, "[]")
}

func (d desk) checkpoint(t kit.T) string {
	return d.Admin().Data(t, `{ checkpoint }`, nil).Get("checkpoint").String()
}

// changesets gives the newest first.
func (d desk) changesets(t kit.T) []gjson.Result {
	return d.Admin().Data(t, `{ changesets(first: 250) { nodes { id at author note editCount undoneBy { id } } } }`, nil).Get("changesets.nodes").Array()
}

func (d desk) promotionID(t kit.T, name string) string {
	return d.Admin().Data(t, `{ promotions(first: 250) { nodes { id name } } }`, nil).Get(`promotions.nodes.#(name==` + kit.JSON(name) + `).id`).String()
}

// pricesOf gives a plan's price for the public, and then for agents.
func (d desk) pricesOf(t kit.T, plan string) string {
	return d.Price(t, plan) + " " + d.agents.Price(t, plan)
}

// costOf gives a plan's cost and its source, which must be the same on both lists.
func (d desk) costOf(t kit.T, plan string) string {
	t.Helper()
	onList := func(list string) string {
		breakdown := d.Admin().With(listHeader, list).Data(t, `query($id: ID!) { plan(id: $id) { breakdown { cost { amount } costSource } } }`, object{"id": plan}).Get("plan.breakdown")
		return strings.TrimSpace(breakdown.Get("cost.amount").String() + " " + breakdown.Get("costSource").String())
	}
	kit.Equal(t, "the agents' cost of "+plan, onList("agents"), onList("public"))
	return onList("public")
}

// shopWindow is all that an audience can see of the catalog, but for its times.
func shopWindow(t kit.T, c kit.Client) any {
	return c.Data(t, `query($filter: PlanFilter) {
		plans(first: 250, filter: $filter) {
			totalCount facets { operators { value label count } }
			nodes {
				id name french: name(locale: "fr") description availability price { amount } regularPrice { amount } promotion { name endsAt }
				... on DynamicPlan { maxPrice { amount } suggestedAmounts { price { amount } } }
			}
		}
		onPromotion: plans(filter: {onPromotion: true}) { totalCount }
		found: plans(filter: {search: "special"}) { nodes { id } }
		operators { nodes { id name french: name(locale: "fr") } }
	}`, object{"filter": object{"availability": publicAvailabilities}}).Value()
}

// settings is all that the admin has set and what follows from it, but for its times.
func (d desk) settings(t kit.T) []any {
	const rules = `{ nodes { id base percent fee roundUpTo fixedPrice fixedForFaceValue { amount } capAtFaceValue assumedCostMultiplier } }`
	own := d.Admin().Data(t, `{
		priceRules(first: 250) `+rules+` agents: priceRules(first: 250, priceList: "agents") `+rules+`
		commissions(first: 250) { nodes { id target { id } percent flat } }
		promotions(first: 250) { nodes { id name targets { id } priceLists { code } percentOff amountOff startsAt endsAt } }
		operators { nodes { id isHidden texts { locale name } } } providers { isHidden }
	}`, nil)
	return []any{own.Value(), shopWindow(t, d.Client), shopWindow(t, d.agents)}
}

// expectNoWrite fails if the work leaves any trace: in the settings, the history, the changesets or the feed.
func (d desk) expectNoWrite(t kit.T, what string, work func()) {
	t.Helper()
	traces := func() []any {
		records := d.Admin().Data(t, `{ checkpoint history(first: 1) { nodes { id } } changesets(first: 1) { nodes { id } } planChanges { cursor } }`, nil)
		return append(d.settings(t), records.Value())
	}
	before := traces()
	work()
	kit.Equal(t, "after "+what, traces(), before)
}
