package upgrade

import (
	"path/filepath"
	"strconv"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

// twoCosts is a database of release 2, in which each rule had an assumed cost of its own, so that a plan could have several.
var twoCosts = fixture{release: release.Numbered(2), folder: filepath.Join("testdata", "release2", "two-costs"), lastLists: twoCostsLists(4)}

// twoCostsLists has plans of 1000. The biller SPLIT had six, and withdrew the last two.
func twoCostsLists(plansOfSplit int) lists {
	l := lists{kit.TopUps: {
		pack("MIX1000", "MIX 1000", "Mobilis", 1000),
		kit.With(kit.Dynamic("GROS", 1000, 10_000), object{"operator": "GMobilis", "cost": nil}),
	}}
	for biller, plans := range map[string]int{"REST": 1, "ONE": 1, "SAME": 1, "BARE": 1, "SPLIT": plansOfSplit} {
		for i := 1; i <= plans; i++ {
			l[biller] = append(l[biller], kit.BillerPlan(biller, strconv.Itoa(i), 1000))
		}
	}
	return l
}

func runShopWithTwoCosts(t *testing.T, c kit.Client, vendors *kit.Vendors) recording {
	r := recording{Feeds: map[string]feedClient{}}
	syncLists(t, c, vendors, twoCostsLists(6))
	r.addAgentsAndKiosks(t, c)
	onCost := func(percent int) object { return object{"base": "COST", "percent": percent} }
	for _, rule := range []struct {
		target, priceList, assumedCost string
		price                          object
	}{
		{"provider:digiledge", "public", "0.95", onCost(3)},
		{"provider:digiledge", "agents", "0.97", onCost(1)},
		{"operator:digiledge:ONE", "public", "0.96", onCost(3)},
		{"operator:digiledge:ONE", "agents", "", onCost(1)},
		{"operator:digiledge:SAME", "public", "0.98", onCost(2)},
		{"operator:digiledge:SAME", "agents", "0.980", onCost(1)},
		{"operator:digiledge:BARE", "public", "", object{"base": "FACE_VALUE", "percent": -2}},
		{"operator:digiledge:SPLIT", "public", "0.94", onCost(5)},
		{"operator:digiledge:SPLIT", "agents", "0.99", onCost(1)},
		{"operator:digiledge:SPLIT", "kiosks", "0.96", onCost(2)},
		{"plan:digiledge:SPLIT:2", "public", "0.9", object{"fixedPrice": 950}},
		{"plan:digiledge:SPLIT:2", "agents", "0.92", object{"fixedPrice": 930}},
		{"plan:digiledge:SPLIT:3", "public", "", object{"fixedPrice": 1005}},
		{"plan:digiledge:SPLIT:3", "agents", "1.02", onCost(0)},
		{"plan:digiledge:SPLIT:6", "public", "0.91", onCost(2)},
		{"plan:digiledge:SPLIT:6", "agents", "0.93", onCost(1)},
		{"operator:oneclickdz:Mobilis", "public", "0.9", onCost(3)}, // whose provider states 0.96
		{"operator:oneclickdz:GMobilis", "public", "0.98", onCost(2)},
		{"operator:oneclickdz:GMobilis", "agents", "0.97", onCost(1)},
	} {
		input := kit.With(rule.price, object{"target": rule.target, "priceList": rule.priceList})
		if rule.assumedCost != "" {
			input["assumedCostMultiplier"] = rule.assumedCost
		}
		c.SetRule(t, input)
	}
	c.SetPromotion(t, object{"name": "Down to cost", "targets": []string{"plan:digiledge:SPLIT:4"}, "percentOff": 50, "endsAt": promotionsEnd})
	syncLists(t, c, vendors, twoCostsLists(4))
	return r
}
