package upgrade

import (
	"net/http"
	"strings"
	"testing"

	"plangraph/internal/test/kit"
)

func TestAnOldServerOnAnUpgradedDatabaseCommitsNoChangeAndQuotesNoOldPrice(t *testing.T) {
	onEachShop(t, func(t *testing.T, shop fixture, db *kit.Database) {
		const quote = `{ quotes(items: [{ planId: "plan:oneclickdz:MIX500" }]) { quote { price { amount } } } }`
		const quotedPrice = "data.quotes.0.quote.price.amount"
		shop.load(t, db)
		skipIfInTodaysFormat(t, db)
		binary, vendors := buildRelease(t, shop.release), startVendors(t, firstLists(shop.release))
		old := binary.Launch(t, db.Address, append(vendors.Env(), keepAllHistory)).Client(t)
		kit.Equal(t, "the old server's quote before", old.Post(t, quote, nil).At(quotedPrice).String(), "499.00")

		u := shop.startToday(t, db)
		changes := []string{
			`setPriceRule(input: { target: "plan:oneclickdz:MIX500", fixedPrice: 777 })`,
			`setPriceRule(input: { target: "operator:oneclickdz:Pixx", base: COST, percent: 50 })`,
			`setPriceRule(input: { target: "provider:digiledge", base: COST, percent: 50 })`,
			`deletePriceRule(target: "operator:oneclickdz:Mobilis")`,
			`setHidden(target: "plan:oneclickdz:MIX50", hidden: true)`,
			`setHidden(target: "operator:oneclickdz:Pixx", hidden: false)`,
			`setHidden(target: "provider:pinelabs", hidden: true)`,
		}
		if shop.release.Number >= 2 {
			changes = append(changes,
				`setPriceRule(input: { target: "provider:digiledge", priceList: "agents", base: COST, assumedCostMultiplier: 0.6 })`,
				`setPromotion(input: { name: "Late", targets: ["provider:oneclickdz"], percentOff: 1, endsAt: "2099-01-01" })`,
				`setText(input: { target: "plan:oneclickdz:MIX50", name: "Late" })`,
				`setPriceList(code: "late", name: "Late")`,
				`deletePriceList(code: "kiosks")`)
		}
		for _, change := range changes {
			reply := old.Admin().Post(t, "mutation { "+change+" { errors { code } } }", nil)
			kit.Equal(t, change+" fails", reply.Code() != "", true)
		}
		u.expectSameAnswers(t)

		// Its vendors list other plans than the database holds. It may record runs that failed, and nothing more.
		vendors.List(kit.Subscriptions, kit.Subscription("new", 100))
		output := syncRegardless(t, old)
		kit.Equal(t, "a sync succeeded", strings.Contains(output, "SUCCEEDED"), false)
		kit.Equal(t, "plans", u.ask(t, u.Client, "AdminPlans").Value(), u.recorded("AdminPlans").Value())

		u.SetRule(t, object{"target": "plan:oneclickdz:MIX500", "fixedPrice": "600"})
		kit.Equal(t, "today's quote", u.Post(t, quote, nil).At(quotedPrice).String(), "600.00")
		kit.Equal(t, "the old server's quote", old.Post(t, quote, nil).At(quotedPrice).String(), "")
		kit.Eventually(t, "the old server is not ready", func() bool { return old.Do(t, http.MethodGet, "/readyz", "").Status != http.StatusOK })

		restarted := binary.Launch(t, db.Address, nil)
		kit.Equal(t, "the exit status of a new start", restarted.Wait(), 1)
		kit.Contains(t, "its message", restarted.Log.String(), "from a newer plangraph")
	})
}

func syncRegardless(t *testing.T, old kit.Client) (replies string) {
	for _, provider := range kit.BuiltInProviders {
		replies += old.Admin().Post(t, `mutation($provider: ProviderCode!) {
			syncProvider(provider: $provider, acceptRemovals: true) { run { status } }
		}`, object{"provider": provider}).Body
	}
	return replies
}

// Going back is restoring the backup, which leaves the newer release's tables in place.
func TestAnUpgradeCanBeUndoneByARestoreAndDoneAgain(t *testing.T) {
	forEachRelease(t, func(t *testing.T, shop fixture) {
		db := kit.MySQL(t)
		shop.load(t, db)
		u := shop.startToday(t, db)
		u.changeCatalog(t)
		u.Stop()

		shop.load(t, db)
		u = shop.startToday(t, db)
		u.expectSameAnswers(t)
		u.expectFeedsToGoOn(t)
	})
}
