package upgrade

import (
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
)

var twoCostsPriceLists = []string{"public", "agents", "kiosks"}

// oneCost gives each plan's cost after the upgrade of twoCosts, and its price on each of those lists.
var oneCost = map[string]string{
	"plan:digiledge:REST:1":   "970.00 999.10 979.70 999.10",
	"plan:digiledge:ONE:1":    "960.00 988.80 969.60 988.80",
	"plan:digiledge:SAME:1":   "980.00 999.60 989.80 999.60",
	"plan:digiledge:BARE:1":   "970.00 980.00 979.70 980.00",
	"plan:digiledge:SPLIT:1":  "990.00 1039.50 999.90 1009.80",
	"plan:digiledge:SPLIT:2":  "920.00 950.00 930.00 938.40",
	"plan:digiledge:SPLIT:3":  "1020.00 1020.00 1020.00 1040.40",
	"plan:digiledge:SPLIT:4":  "990.00 990.00 999.90 1009.80",
	"plan:oneclickdz:MIX1000": "960.00 988.80 988.80 988.80",
	"plan:oneclickdz:GROS":    "980.00 999.60 989.80 999.60",
}

// oneCostOfWithdrawn is for the plans that were withdrawn at the upgrade.
var oneCostOfWithdrawn = map[string]string{
	"plan:digiledge:SPLIT:5": "990.00 1039.50 999.90 1009.80",
	"plan:digiledge:SPLIT:6": "930.00 948.60 939.30 948.60",
}

// droppedCosts holds the assumed costs that were lower than another of the same target.
var droppedCosts = []string{
	"operator:digiledge:SPLIT kiosks 0.96", "operator:digiledge:SPLIT public 0.94", "operator:oneclickdz:GMobilis agents 0.97",
	"plan:digiledge:SPLIT:2 public 0.9", "plan:digiledge:SPLIT:6 public 0.91", "provider:digiledge public 0.95",
}

func (u upgraded) expectCostsAndPrices(t *testing.T, want map[string]string) {
	t.Helper()
	for id, figures := range want {
		var costs, prices []string
		for _, list := range twoCostsPriceLists {
			plan := u.Admin().With("Plangraph-Price-List", list).Data(t, `query($id: ID!) { plan(id: $id) { price { amount } breakdown { cost { amount } } } }`, object{"id": id})
			costs, prices = append(costs, plan.Get("plan.breakdown.cost.amount").String()), append(prices, plan.Get("plan.price.amount").String())
		}
		kit.Equal(t, id, strings.Join(append(slices.Compact(costs), prices...), " "), figures)
	}
}

func (u upgraded) expectCommissions(t *testing.T) {
	commissions := u.Admin().Data(t, `{ commissions { nodes { target { id } percent } } }`, nil).Get("commissions.nodes")
	got := map[string]float64{}
	for _, commission := range commissions.Array() {
		got[commission.Get("target.id").String()] = commission.Get("percent").Float()
	}
	kit.Equal(t, "commissions", got, map[string]float64{
		"provider:digiledge": 3, "operator:digiledge:ONE": 4, "operator:digiledge:SAME": 2, "operator:digiledge:SPLIT": 1,
		"plan:digiledge:SPLIT:2": 8, "plan:digiledge:SPLIT:3": -2, "plan:digiledge:SPLIT:6": 7,
		"operator:oneclickdz:Mobilis": 10, "operator:oneclickdz:GMobilis": 2,
	})
}

// movedPrices compares plans' prices with what the release answered. Each is a plan, a list, and the price before and after.
func (u upgraded) movedPrices(plans ...map[string]string) (moves []string) {
	for i, list := range twoCostsPriceLists {
		recorded := u.recorded(strings.TrimSuffix("PricesOnEachList on "+list, " on public")).Get("plans.nodes")
		for _, some := range plans {
			for id, figures := range some {
				before, after := recorded.Get(`#(id=="`+id+`").price.amount`).String(), strings.Fields(figures)[1+i]
				if after != before {
					moves = append(moves, strings.Join([]string{id, list, before, after}, " "))
				}
			}
		}
	}
	return slices.Sorted(slices.Values(moves))
}

// historyOfTheUpgrade gives the entries of one field as their subject, their list and the values that paths name.
func (u upgraded) historyOfTheUpgrade(t *testing.T, field, paths string) (entries []string) {
	history := u.Admin().Data(t, `query($field: String!) { history(first: 250, filter: {causes: [COMMISSION], fields: [$field]}) {
		nodes { subject { id } priceList before after changeset { author } } } }`, object{"field": field})
	for _, entry := range history.Get("history.nodes").Array() {
		kit.Equal(t, "the author of "+entry.Raw, entry.Get("changeset.author").String(), "the upgrade")
		entries = append(entries, strings.Join(kit.Strings(entry.Get("[subject.id,priceList,"+paths+"]")), " "))
	}
	return slices.Sorted(slices.Values(entries))
}

func (u upgraded) expectOneCost(t *testing.T) {
	u.expectCommissions(t)
	u.expectCostsAndPrices(t, oneCost)
	u.expectCostsAndPrices(t, oneCostOfWithdrawn)
	kit.Equal(t, "prices in the history", u.historyOfTheUpgrade(t, "price", "before,after"), u.movedPrices(oneCost, oneCostOfWithdrawn))
	kit.Equal(t, "dropped costs in the history", u.historyOfTheUpgrade(t, "assumedCostMultiplier", "before"), droppedCosts)

	u.expectAppsToCatchUp(t)
	var sentAgain []string
	for _, app := range u.before.Feeds {
		for id := range (feedClient{Cursor: app.Cursor}.catchUp(t, u.before.audience(u.Client, app.PriceList)).Prices) {
			sentAgain = append(sentAgain, id)
		}
	}
	kit.Equal(t, "plans sent to apps again", len(sentAgain), len(u.movedPrices(oneCost)))
}

func TestTheUpgradeGivesEachPlanItsHighestCostAndSaysWhatMoved(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		twoCosts.load(t, db)
		u := twoCosts.startToday(t, db)
		u.expectOneCost(t)
		logged := u.Log.Lines("commissions")
		if len(logged) != 1 {
			t.Fatalf("want one line about commissions in:\n%s", u.Log)
		}
		kit.Equal(t, "the log's counts", gjson.Get(logged[0], "[dropped,moved]").Raw, kit.JSON([]int{len(droppedCosts), len(u.movedPrices(oneCost, oneCostOfWithdrawn))}))
		u.Stop()

		u = twoCosts.startToday(t, db)
		u.expectOneCost(t)
		kit.Equal(t, "the log of a second start", u.Log.Lines("commissions"), nil)

		syncLists(t, u.Client, u.vendors, twoCostsLists(6))
		u.expectCostsAndPrices(t, oneCostOfWithdrawn)
		kit.Equal(t, "a plan that came back", u.before.audience(u.Client, "kiosks").Price(t, "plan:digiledge:SPLIT:6"), "948.60")
	})
}

func TestAnUpgradeOfTwoCostsThatIsKilledAgainAndAgainEndsWhole(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) { twoCosts.killUntilUpgraded(t, db).expectOneCost(t) })
}

func TestABackupOfOwnTablesWithTwoCostsGivesOne(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		twoCosts.loadOwnTables(t, db)
		u := twoCosts.startToday(t, db)
		syncLists(t, u.Client, u.vendors, twoCostsLists(6))
		u.expectCommissions(t)
		u.expectCostsAndPrices(t, oneCost)
	})
}

func TestASheetWithTwoCostsForOneTargetKeepsTheHigher(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		twoCosts.load(t, db)
		u := twoCosts.startToday(t, db)
		for _, format := range sheetFormats {
			u.SetRule(t, object{"target": "operator:digiledge:SPLIT", "base": "COST", "assumedCostMultiplier": "0.8"})
			importSheet(t, u.Client, twoCosts.read(t, "prices."+format))
			u.expectCommissions(t)
			u.expectCostsAndPrices(t, oneCost)
		}
	})
}
