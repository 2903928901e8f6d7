package upgrade

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestADatabaseOfAReleaseGivesTheSameAnswers(t *testing.T) {
	onEachShop(t, func(t *testing.T, shop fixture, db *kit.Database) {
		shop.load(t, db)
		for range 2 { // the upgrade, and then a plain start
			u := shop.startToday(t, db)
			u.expectSameAnswers(t)
			u.Stop()
		}
	})
}

func (u upgraded) syncCounts(t *testing.T, provider models.ProviderCode) string {
	return u.Sync(t, provider).Get("[status,added,updated,withdrawn,held]").Raw
}

func TestTheFirstSyncAfterAnUpgradeChangesNothingAndTheHoldRunsOn(t *testing.T) {
	onEachUpgradedDatabase(t, func(t *testing.T, u upgraded) {
		heldMoves := len(u.lastLists["RADIO"])
		kit.Equal(t, "held plans", u.Metric(t, `plangraph_sync_held_plans{provider="digiledge"}`), float64(heldRemovals+heldMoves))
		u.Clock.Advance(23 * time.Hour)
		kit.Equal(t, "OneClickDz", u.syncCounts(t, models.OneClickDz), `["SUCCEEDED",0,0,0,0]`)
		kit.Equal(t, "Pine Labs", u.syncCounts(t, models.PineLabs), `["SUCCEEDED",0,0,0,0]`)
		kit.Equal(t, "Digiledge", u.syncCounts(t, models.Digiledge), kit.JSON([]any{"HELD", 0, 0, 0, heldRemovals + heldMoves}))

		// A hold's 24 hours count from the release's run, not from the upgrade.
		u.Clock.Advance(2 * time.Hour)
		kit.Equal(t, "Digiledge after a day", u.Sync(t, models.Digiledge).Get("[added,updated,withdrawn,held]").Raw, kit.JSON([]int{0, 0, heldRemovals, heldMoves}))
	})
}

func TestAHoldOfAReleaseCanBeAccepted(t *testing.T) {
	onEachUpgradedDatabase(t, func(t *testing.T, u upgraded) {
		holds := u.Admin().Data(t, `{ providers { heldChanges { id reason operator { code } removed since releasesAt } } }`, nil).Get("providers.1.heldChanges")
		removal := holds.Get(`#(reason=="MASS_REMOVAL")`)
		kit.Equal(t, "the hold", removal.Get("[operator.code,removed]").Raw, kit.JSON([]any{"TV", heldRemovals}))
		kit.Equal(t, "its wait", removal.Get("releasesAt").Time().Sub(removal.Get("since").Time()), 24*time.Hour)

		var updated, withdrawn int64
		for _, id := range kit.Strings(holds.Get("#.id")) {
			payload := u.Admin().Data(t, `mutation($id: ID!) { acceptHeldChange(id: $id) { run { status updated withdrawn } errors { code } } }`, object{"id": id}).Get("acceptHeldChange")
			kit.Equal(t, "accepting "+id, payload.Get("[run.status,errors]").Raw, `["SUCCEEDED",[]]`)
			updated, withdrawn = updated+payload.Get("run.updated").Int(), withdrawn+payload.Get("run.withdrawn").Int()
		}
		kit.Equal(t, "updated and withdrawn", []int64{updated, withdrawn}, []int64{int64(len(u.lastLists["RADIO"])), heldRemovals})
	})
}

func TestKeysAndPromotionsOfAReleaseGoOn(t *testing.T) {
	onEachShopSince(t, 2, func(t *testing.T, shop fixture, db *kit.Database) {
		shop.load(t, db)
		u := shop.startToday(t, db)
		revoked := u.With("Authorization", u.before.RevokedKey)
		kit.Equal(t, "a revoked key", revoked.Post(t, "{ priceList { code } }", nil).Status, http.StatusUnauthorized)

		const id = "plan:oneclickdz:MIX1000"
		agent := u.before.audience(u.Client, "agents")
		kit.Equal(t, "before the agents' promotion", agent.Price(t, id), "979.20")
		u.Clock.Advance(agentsPromotionStart.Sub(u.Clock.Now()))
		kit.Eventually(t, "it starts", func() bool { return agent.Price(t, id) == "974.20" })
		u.Clock.Advance(promotionsEnd.Sub(u.Clock.Now()))
		kit.Eventually(t, "both promotions end", func() bool { return agent.Price(t, id) == "979.20" && u.Price(t, id) == "1035.00" })
	})
}

func TestAFixedPriceOfAReleaseIsForTheFaceValueThatItsPlanHad(t *testing.T) {
	onEachUpgradedDatabase(t, func(t *testing.T, u upgraded) {
		const id = "plan:oneclickdz:MIX500"
		rows := lastLists(u.release)[kit.TopUps]
		for i, row := range rows {
			if row["code"] == "MIX500" {
				rows[i] = kit.With(row, object{"amount": 50})
			}
		}
		u.vendors.List(kit.TopUps, rows...)
		u.Sync(t, models.OneClickDz)
		alert := u.Admin().Data(t, `{ alerts { id plans { id } } }`, nil).Get(`alerts.#(id=="alert:oneclickdz:FIXED_PRICE_SUSPENDED")`)
		kit.Equal(t, "suspended", kit.Strings(alert.Get("plans.#.id")), []string{id})

		u.vendors.List(kit.TopUps, lastLists(u.release)[kit.TopUps]...)
		u.Sync(t, models.OneClickDz)
		kit.Equal(t, "with the face value back", u.Price(t, id), "499.00")
	})
}

func TestABackupOfTheResellersOwnTablesGivesItsPricesAfterASync(t *testing.T) {
	onEachShop(t, func(t *testing.T, shop fixture, db *kit.Database) {
		shop.loadOwnTables(t, db)
		shop.startToday(t, db).expectRestoredPrices(t)
	})
}

func (u upgraded) expectRestoredPrices(t *testing.T) {
	u.SyncAll(t)

	const sale = "[availability,price,breakdown]"
	recorded := u.recorded("AdminPlans").Get("plans.nodes")
	restored := u.ask(t, u.Client, "AdminPlans").Get("plans.nodes").Array()
	const withdrawnPlans = 1
	kit.Equal(t, "plans", len(restored), len(recorded.Array())-heldRemovals-withdrawnPlans)
	for _, plan := range restored {
		id := plan.Get("id")
		if strings.Contains(id.String(), ":RADIO:") {
			continue // an empty database has no earlier amounts to hold on to
		}
		kit.Equal(t, id.String(), plan.Get(sale).Value(), recorded.Get("#(id=="+id.Raw+")").Get(sale).Value())
	}

	for list := range u.before.Keys {
		kit.Equal(t, "a price on "+list, u.before.audience(u.Client, list).Price(t, "plan:oneclickdz:MIX1000"), u.before.Feeds[caughtUp+" on "+list].Prices["plan:oneclickdz:MIX1000"])
	}

	// The rule of a plan that was withdrawn at the time of the backup waits for it.
	u.vendors.List(kit.TopUps, firstLists(u.release)[kit.TopUps]...)
	u.Sync(t, models.OneClickDz)
	kit.Equal(t, "a plan that came back", u.Price(t, "plan:oneclickdz:OLD"), "333.00")
}
