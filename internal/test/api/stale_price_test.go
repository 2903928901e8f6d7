package api

import (
	"net/url"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestAWithdrawnPlanIsPricedOnlyWhenItReturnsOrAnAdminAsks(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		const gone = topUp + "P000"
		d.vendors.List(kit.TopUps, append(deskTopUps(), kit.FixedSeries(50)...)...)
		d.SyncAll(t)
		d.vendors.List(kit.TopUps, deskTopUps()...)
		expectRun(t, d.AcceptRemovals(t, models.OneClickDz), `{"withdrawn": 50}`)

		const stored = "SELECT CONCAT(revision, ' ', version) FROM offers WHERE plan_id LIKE '" + topUp + "P%' ORDER BY price_list, plan_id"
		offers := d.db.Column(t, stored)
		payload := d.apply(t, editing(ruleEdit(markup(algerian, 2))))
		kit.Equal(t, "plans affected", payload.Get("affected").Int(), 2)
		d.SetRule(t, markup(algerian, 1))
		kit.Equal(t, "offers", d.db.Column(t, stored), offers)
		kit.Equal(t, "prices in the history", historyOf(t, d.Server, object{"subject": gone, "fields": []string{"price"}}, "after"), nil)

		asked := d.Admin().Data(t, `{ plan(id: "`+gone+`") { price { amount } breakdown { rule { percent } } } }`, nil)
		kit.Equal(t, "for an admin", asked.Get("plan.[price.amount,breakdown.rule.percent]").Raw, `["96.96","1"]`)
		d.vendors.List(kit.TopUps, append(deskTopUps(), kit.FixedSeries(50)...)...)
		d.SyncAll(t)
		kit.Equal(t, "when it is back", []string{offerOf(t, d.Client, "P000"), offerOf(t, d.agents, "P000")}, []string{"96.96", "96.96"})
	})
}

// quoteDuringADeal starts a promotion that ends in an hour, and returns a way to ask for a quote that it lowers.
func (d desk) quoteDuringADeal(t *testing.T) (quote func() kit.Reply) {
	d.commit(t, promotionEdit("Deal", object{"percentOff": 2, "endsAt": kit.Epoch.Add(time.Hour)}))
	quote = func() kit.Reply {
		return d.Post(t, `{ quotes(items: [{planId: "`+packPlan+`"}, {planId: "`+rangePlan+`", budget: 490}]) { quote { faceValue { amount } price { amount } promotion { name } } } }`, nil)
	}
	for range 2 { // the second answer may come from a cache
		kit.Equal(t, "while it runs", quote().At("data.quotes.#.quote.[faceValue.amount,price.amount,promotion.name]").Raw, `[["1000.00","980.00","Deal"],["500.00","490.00","Deal"]]`)
	}
	return quote
}

// holdTheLock plays a long write, during which no promotion can be started or ended.
func (d desk) holdTheLock(t *testing.T) (release func()) {
	longWrite, err := d.db.SQL.BeginTx(t.Context(), nil)
	kit.Must(t, err)
	_, err = longWrite.Exec("UPDATE catalog SET revision = revision + 1")
	kit.Must(t, err)
	return func() { kit.Must(t, longWrite.Rollback()) }
}

func TestAPromotionThatHasJustEndedHidesNoMoveFromAChangeset(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, promotionEdit("Down to cost", object{"amountOff": 900, "priceLists": []string{"public", "agents"}, "endsAt": kit.Epoch.Add(time.Hour)}))
		typo := editing(ruleEdit(markup(packPlan, 50)))
		release := d.holdTheLock(t)
		d.Clock.Advance(time.Hour)
		preview := d.preview(t, typo)
		release()
		for _, payload := range []gjson.Result{preview, d.apply(t, acceptingAll(typo))} {
			kit.Equal(t, "the move", payload.Get("changes.0.[before.amount,after.amount]").Raw, `["1000.00","1455.00"]`)
			kit.Contains(t, "the warnings", payload.Get("warnings.#.code").Raw, "LARGE_MOVE")
		}
	})
}

func TestAPromotionIsNotQuotedAfterItsEndWhileALongWriteHoldsTheLock(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		quote := d.quoteDuringADeal(t)
		defer d.holdTheLock(t)()
		d.Clock.Advance(time.Hour)
		kit.Equal(t, "after its end", quote().At("data.quotes.#.quote.[faceValue.amount,price.amount,promotion.name]").Raw, `[["1000.00","1000.00"],["490.00","490.00"]]`)
	})
}

func TestAPromotionIsNotQuotedAfterItsEndWhileTheDatabaseIsAway(t *testing.T) {
	t.Parallel()
	db := kit.MySQL(t)
	address, err := url.Parse(db.Address)
	kit.Must(t, err)
	cable := kit.NewCable(t, address.Host)
	address.Host = cable.Host
	d := openDesk(t, &kit.Database{Address: address.String(), SQL: db.SQL}, kit.Setup{})
	quote := d.quoteDuringADeal(t)

	cable.Cut()
	d.Clock.Advance(time.Hour)
	expectNone(t, quote().Body, "980.00", "Deal")
	cable.Mend()
	kit.Eventually(t, "quotes are given again", func() bool {
		reply := quote()
		expectNone(t, reply.Body, "980.00", "Deal")
		return reply.At("data.quotes.0.quote.price.amount").String() == "1000.00"
	})
}
