package upgrade

import (
	"maps"
	"strings"
	"testing"

	"plangraph/internal/test/kit"
)

// caughtUp begins the names of the recorded apps that had every change.
const caughtUp = "caught up"

// feedClient is an app that keeps its own copy of the catalog.
type feedClient struct {
	// PriceList is the list that its key selects. Without a key it is empty.
	PriceList string `json:",omitempty"`
	Cursor    string
	// Prices are by plan ID.
	Prices map[string]string
}

// poll applies one page, which must not start over.
func (f feedClient) poll(t kit.T, c kit.Client) (next feedClient, hasMore bool) {
	page := c.Data(t, `query($after: String) {
		planChanges(after: $after, first: 7) { reset cursor hasMore changes { planId plan { price { amount } } } }
	}`, object{"after": f.Cursor}).Get("planChanges")
	kit.Equal(t, "reset", page.Get("reset").Bool(), false)
	next = feedClient{PriceList: f.PriceList, Cursor: page.Get("cursor").String(), Prices: map[string]string{}}
	maps.Copy(next.Prices, f.Prices)
	for _, change := range page.Get("changes").Array() {
		if id := change.Get("planId").String(); change.Get("plan").IsObject() {
			next.Prices[id] = change.Get("plan.price.amount").String()
		} else {
			delete(next.Prices, id)
		}
	}
	return next, page.Get("hasMore").Bool()
}

func (f feedClient) catchUp(t kit.T, c kit.Client) feedClient {
	for hasMore := true; hasMore; {
		f, hasMore = f.poll(t, c)
	}
	return f
}

// onSale gives the prices that a whole copy holds.
func onSale(t kit.T, c kit.Client) map[string]string {
	prices := map[string]string{}
	for _, plan := range c.AllPlans(t, object{"availability": []string{"EXPIRED", "DISABLED", "SCHEDULED", "AVAILABLE"}}, "id price { amount }") {
		prices[plan.Get("id").String()] = plan.Get("price.amount").String()
	}
	return prices
}

func (u upgraded) expectAppsToCatchUp(t *testing.T) {
	for name, app := range u.before.Feeds {
		c := u.before.audience(u.Client, app.PriceList)
		kit.Equal(t, "the copy of an app that was "+name, app.catchUp(t, c).Prices, onSale(t, c))
	}
}

func (u upgraded) expectFeedsToGoOn(t *testing.T) {
	u.expectAppsToCatchUp(t)
	for name, app := range u.before.Feeds {
		if strings.HasPrefix(name, caughtUp) {
			c := u.before.audience(u.Client, app.PriceList)
			kit.Equal(t, "prices of an app that was "+name, onSale(t, c), app.Prices)
			kit.Equal(t, "plans that the upgrade sends again to an app that was "+name, feedClient{Cursor: app.Cursor}.catchUp(t, c).Prices, nil)
		}
	}
}

func TestAFeedCursorOfAReleaseGoesOnWithoutAReset(t *testing.T) {
	onEachUpgradedDatabase(t, func(t *testing.T, u upgraded) {
		u.expectFeedsToGoOn(t)

		u.changeCatalog(t)
		kit.Equal(t, "the new price", u.Price(t, "plan:oneclickdz:MIX50"), "900.00")
		u.expectAppsToCatchUp(t)
	})
}
