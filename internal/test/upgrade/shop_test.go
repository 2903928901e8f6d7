package upgrade

import (
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// These lie far ahead, because the tests that run a binary go by the real clock.
var (
	agentsPromotionStart = time.Date(2080, time.January, 1, 0, 0, 0, 0, time.UTC)
	promotionsEnd        = time.Date(2085, time.January, 1, 0, 0, 0, 0, time.UTC)
)

func syncLists(t *testing.T, c kit.Client, vendors *kit.Vendors, l lists) {
	l.serveFrom(vendors)
	for _, provider := range []models.ProviderCode{models.OneClickDz, models.Digiledge, models.PineLabs} {
		c.Sync(t, provider)
	}
}

// runShop does what a reseller and its apps would, and notes what they were told.
func (f fixture) runShop(t *testing.T, c kit.Client, vendors *kit.Vendors) recording {
	r := recording{Cursors: map[string][]place{}, Feeds: map[string]feedClient{}}
	syncLists(t, c, vendors, firstLists(f.release))
	r.Feeds["behind"] = feedClient{}.catchUp(t, c)

	for _, rule := range []object{
		{"target": "provider:oneclickdz", "base": "COST", "percent": "5"},
		{"target": "provider:digiledge", "base": "FACE_VALUE", "percent": "-1.5", "assumedCostMultiplier": "0.97"},
		{"target": "operator:oneclickdz:Mobilis", "base": "COST", "percent": "7.25", "fee": "2", "roundUpTo": "5"},
		{"target": "operator:oneclickdz:Djezzy", "base": "FACE_VALUE", "percent": "-10"},
		{"target": "plan:oneclickdz:MIX500", "fixedPrice": "499"},
		{"target": "plan:oneclickdz:OLD", "fixedPrice": "333"},
	} {
		c.SetRule(t, rule)
	}
	c.SetHidden(t, "plan:oneclickdz:MIX100", true)
	c.SetHidden(t, "operator:oneclickdz:Pixx", true)
	if f.release.Number >= 2 {
		r.addLists(t, c)
		addPromotions(t, c)
		addTexts(t, c)
	}
	syncLists(t, c, vendors, f.lastLists)

	r.Feeds["midway"], _ = feedClient{}.poll(t, c)
	for _, list := range pagedLists(f.release) {
		r.Cursors[list.name] = list.walk(t, c)
	}
	return r
}

// mutate sends one mutation, which must be accepted.
func mutate(t *testing.T, c kit.Client, mutation string) {
	t.Helper()
	kit.EqualJSON(t, c.Admin().Data(t, `mutation { payload: `+mutation+` { errors { message } } }`, nil).Get("payload.errors"), "[]")
}

func (r *recording) addAgentsAndKiosks(t *testing.T, c kit.Client) {
	agent, _ := c.NewPriceList(t, "agents", "Agents · وكلاء")
	kiosk, _ := c.NewPriceList(t, "kiosks", "Kiosks")
	r.Keys = map[string]string{"agents": agent.Authorization(), "kiosks": kiosk.Authorization()}
}

// addLists gives the agents rules of their own, whose assumed costs agree with the public's. The kiosks have one rule.
func (r *recording) addLists(t *testing.T, c kit.Client) {
	r.addAgentsAndKiosks(t, c)
	r.Feeds["behind on agents"] = feedClient{PriceList: "agents"}.catchUp(t, r.audience(c, "agents"))
	formerKiosk, keyID := c.NewPriceList(t, "kiosks", "Kiosks")
	r.RevokedKey = formerKiosk.Authorization()
	mutate(t, c, `revokePriceListKey(id: `+kit.JSON(keyID)+`)`)
	c.NewPriceList(t, "gone", "A list that was deleted")

	for _, rule := range []object{
		{"priceList": "agents", "target": "provider:oneclickdz", "base": "COST", "percent": "2", "capAtFaceValue": true},
		{"priceList": "agents", "target": "provider:digiledge", "base": "COST", "percent": "0.5", "assumedCostMultiplier": "0.97"},
		{"priceList": "kiosks", "target": "plan:oneclickdz:MIX1000", "fixedPrice": "990"},
		{"priceList": "gone", "target": "plan:oneclickdz:MIX50", "base": "COST", "percent": "1"},
		// The last sync changes this plan's face value, which suspends the price.
		{"target": "plan:digiledge:TEL:1", "fixedPrice": "16"},
	} {
		c.SetRule(t, rule)
	}
	mutate(t, c, `deletePriceList(code: "gone")`)
}

// addPromotions leaves one running, one to come and one that is over.
func addPromotions(t *testing.T, c kit.Client) {
	c.SetPromotion(t, object{
		"name": "Semaine d'été", "targets": []string{"plan:oneclickdz:MIX1000", "plan:oneclickdz:PREPAID", "operator:digiledge:TEL"},
		"priceLists": []string{"public", "kiosks"}, "percentOff": "1", "endsAt": promotionsEnd,
	})
	c.SetPromotion(t, object{
		"name": "Agents' days", "targets": []string{"operator:oneclickdz:Mobilis"}, "priceLists": []string{"agents"},
		"amountOff": "5", "startsAt": agentsPromotionStart, "endsAt": promotionsEnd,
	})
	over := object{"name": "Over", "targets": []string{"plan:oneclickdz:MIX50"}, "percentOff": "3", "startsAt": "2020-01-01", "endsAt": promotionsEnd}
	id := c.SetPromotion(t, over).Get("promotion.id").String()
	c.SetPromotion(t, kit.With(over, object{"id": id, "endsAt": "2021-01-01"}))
}

func addTexts(t *testing.T, c kit.Client) {
	mutate(t, c, `setText(input: { target: "plan:oneclickdz:MIX500", name: "Star pack", description: "Calls, \"SMS\" & data" })`)
	mutate(t, c, `setText(input: { target: "plan:oneclickdz:MIX500", locale: "fr", name: "Offre vedette ⭐" })`)
	mutate(t, c, `setText(input: { target: "operator:oneclickdz:Djezzy", locale: "ar", name: "جازي" })`)
}
