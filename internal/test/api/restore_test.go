package api

import (
	"slices"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/app"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestARestoreUnderRunningServers(t *testing.T) {
	tables := []string{"catalog", "editions", "hidden_targets", "listings", "offers", "operators", "price_rules"}
	backwards := slices.Clone(tables)
	slices.Reverse(backwards)
	for name, order := range map[string][]string{"as a dump has them": tables, "backwards": backwards, "only the plans": {"offers", "listings"}} {
		t.Run(name, func(t *testing.T) {
			kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) { restoreWhileServing(t, db, order) })
		})
	}
}

func restoreWhileServing(t *testing.T, db *kit.Database, tables []string) {
	const auditEvery = 100 * time.Millisecond
	setup := kit.Setup{Tuning: app.Tuning{AuditEvery: auditEvery}}
	one, vendors := kit.StartWithVendors(t, db, setup)
	other := kit.Start(t, db, setup)
	vendors.List(kit.TopUps, kit.FixedSeries(3)...)
	one.SyncAll(t)
	for _, table := range tables {
		db.CopyTable(t, table, "backup_"+table)
	}
	vendors.List(kit.TopUps, kit.FixedSeries(5)...)
	one.Sync(t, models.OneClickDz)
	one.SetRule(t, markup(algerian, 50))
	client := &offlineCopy{}
	client.expectCaughtUp(t, one)

	// The client keeps polling, and the servers look at the tables, in every state that they pass through.
	for _, table := range tables {
		for _, statement := range []string{"DELETE FROM " + table, "INSERT INTO " + table + " SELECT * FROM backup_" + table} {
			db.Exec(t, statement)
			other.AwaitRounds(t, "poll", 1)
			client.readPage(t, other, 2)
		}
	}

	const query = `{ plans { nodes { price { amount } } } quotes(items: {planId: "plan:oneclickdz:P000"}) { quote { price { amount } } } }`
	for _, s := range []*kit.Server{one, other} {
		kit.Eventually(t, "pages and quotes give the restored prices", func() bool {
			return s.Post(t, query, nil).At("data.[plans.nodes.#.price.amount,quotes.0.quote.price.amount]").Raw == `[["100.00","101.00","102.00"],"100.00"]`
		})
	}
	kit.Eventually(t, "the client has the restored plans", func() bool {
		hasMore := client.readPage(t, other, 2)
		return !hasMore && len(client.plans) == 3 && gjson.Get(client.plans[topUp+"P000"], "price.amount").String() == "100.00"
	})
	client.expectCaughtUp(t, other)
	kit.Equal(t, "the client was told to reset", client.resets > 0, true)

	one.SetRule(t, markup(algerian, 25))
	client.expectCaughtUp(t, one)
	kit.Equal(t, "the price after a new rule", one.Price(t, topUp+"P000"), "120.00")
}

func TestOffersWithoutTheirListDoNotLookLikeAnEndlessRestore(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{Tuning: app.Tuning{AuditEvery: 100 * time.Millisecond}})
		vendors.List(kit.TopUps, kit.FixedSeries(3)...)
		s.SyncAll(t)
		s.NewPriceList(t, "agents", "Agents")
		client := &offlineCopy{}
		client.expectCaughtUp(t, s)
		db.Exec(t, "DELETE FROM price_lists")
		kit.Eventually(t, "the restore is found to be over", func() bool { return !client.readPage(t, s, 7) && client.resets > 0 })
	})
}
