package api

import (
	"strings"
	"sync"
	"testing"
	"time"

	"plangraph/internal/app"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

// promotion runs on all top-ups for a day, unless the terms say otherwise.
func promotion(name string, terms object) object {
	return kit.With(object{"name": name, "targets": []string{algerian}, "endsAt": kit.Epoch.Add(24 * time.Hour)}, terms)
}

// offerOf gives "price", or "price, regular price" during a promotion, if a page, a lookup and a quote all agree on that.
func offerOf(t kit.T, c kit.Client, code string) string {
	const fields = `price { amount } regularPrice { amount }`
	got := c.Data(t, `query($code: String!, $id: ID!) { plans(filter: {codes: [$code]}) { nodes { `+fields+` } }
		plan(id: $id) { `+fields+` } quotes(items: {planId: $id}) { quote { `+fields+` } } }`, object{"code": code, "id": topUp + code})
	if plan := got.Get("plan").Raw; got.Get("plans.nodes.0").Raw != plan || got.Get("quotes.0.quote").Raw != plan {
		return "they disagree: " + got.Raw
	}
	return strings.Join(kit.Strings(got.Get("plan.[price.amount,regularPrice.amount]")), ", regular ")
}

func TestTheTableOfOffers(t *testing.T) {
	onCost, agentsOnCost := markup(algerian, 5), onList("agents", markup(algerian, 1))
	capped, upToTen := kit.With(onCost, object{"capAtFaceValue": true}), object{"target": algerian, "base": "FACE_VALUE", "roundUpTo": 10}
	percentOff := func(percent string) []object { return []object{{"percentOff": percent}} }
	for name, row := range map[string]struct {
		cost              string
		rules, promotions []object
		public, agents    string
	}{
		"a list follows the public": {"0.96", []object{onCost}, nil, "1008.00", "1008.00"},
		"a cap":                     {"0.96", []object{capped}, nil, "1000.00", "1000.00"},
		"cost beats the cap":        {"1.02", []object{capped}, nil, "1020.00", "1020.00"},
		"any own rule comes first":  {"0.96", []object{{"target": topUp + "A", "fixedPrice": 995}, agentsOnCost}, nil, "995.00", "969.60"},
		"only the named list":       {"0.96", []object{agentsOnCost}, percentOff("2"), "980.00, regular 1000.00", "969.60"},
		"both lists": {
			"0.96", []object{agentsOnCost}, []object{{"percentOff": 2, "priceLists": []string{"public", "agents"}}}, "980.00, regular 1000.00", "960.00, regular 969.60",
		},
		"the lowest wins":                 {"0.96", nil, []object{{"percentOff": 2}, {"amountOff": 25}}, "975.00, regular 1000.00", "1000.00"},
		"never below cost":                {"0.96", nil, percentOff("50"), "960.00, regular 1000.00", "1000.00"},
		"rounded by the rule":             {"0.96", []object{upToTen}, percentOff("2.5"), "980.00, regular 1000.00", "1000.00"},
		"rounded away":                    {"0.96", []object{upToTen}, percentOff("0.5"), "1000.00", "1000.00"},
		"only markup, if cost is unknown": {"", []object{onCost}, percentOff("50"), "1000.00, regular 1050.00", "1050.00"},
	} {
		t.Run(name, func(t *testing.T) {
			kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
				s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
				vendors.List(kit.TopUps, kit.With(kit.Fixed("A", 1000), object{"cost": row.cost}))
				s.Sync(t, models.OneClickDz)
				agents, _ := s.NewPriceList(t, "agents", "Agents")
				for _, rule := range row.rules {
					s.SetRule(t, rule)
				}
				for _, terms := range row.promotions {
					s.SetPromotion(t, promotion("Deal", terms))
				}
				kit.Equal(t, "offers", []string{offerOf(t, s.Client, "A"), offerOf(t, agents, "A")}, []string{row.public, row.agents})
			})
		})
	}
}

func TestAPromotionStartsAndEndsByItself(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 1000))
		s.SyncAll(t)
		planner := kit.Start(t, db, kit.Setup{Clock: s.Clock})
		hours := func(n int) time.Time { return kit.Epoch.Add(time.Duration(n) * time.Hour) }
		planned := planner.SetPromotion(t, promotion("Weekend", object{"percentOff": 2, "startsAt": hours(1), "endsAt": hours(2)}))
		kit.Equal(t, "prices that will move", planned.Get("affected").Int(), 1)
		planner.SetPromotion(t, promotion("While all are down", object{"percentOff": 3, "startsAt": hours(3), "endsAt": hours(5)}))
		planner.Stop()
		client := &offlineCopy{}
		client.expectCaughtUp(t, s)

		s.Clock.Advance(time.Hour - 3500*time.Millisecond)
		kit.Eventually(t, "a CDN may keep answers only until the start", func() bool {
			return s.Get(t, `{ plans { totalCount } }`, nil).Header.Get("Cache-Control") == "public, max-age=0, s-maxage=3"
		})
		kit.Equal(t, "before", offerOf(t, s.Client, "A"), "1000.00")
		events := s.Listen(t, catalogChanged, nil)
		s.Clock.Advance(3500 * time.Millisecond)
		events.Next()
		kit.Equal(t, "during", offerOf(t, s.Client, "A"), "980.00, regular 1000.00")
		client.expectCaughtUp(t, s)

		vendors.List(kit.TopUps, kit.Fixed("A", 1000), kit.Fixed("LATER", 500), kit.With(kit.Fixed("AT_COST", 10), object{"cost": 1}))
		s.Sync(t, models.OneClickDz)
		kit.EqualJSON(t, s.Data(t, `{ plans(filter: {onPromotion: true}) { nodes { code promotion { name endsAt } } } }`, nil).Get("plans.nodes"),
			`[{"code": "LATER", "promotion": {"name": "Weekend", "endsAt": "2031-03-10T14:00:00Z"}}, {"code": "A", "promotion": {"name": "Weekend", "endsAt": "2031-03-10T14:00:00Z"}}]`)

		s.Clock.Advance(time.Hour)
		kit.Eventually(t, "it ends", func() bool {
			return s.Data(t, `{ plans(filter: {onPromotion: true}) { totalCount } }`, nil).Get("plans.totalCount").Int() == 0
		})
		kit.Equal(t, "afterwards", offerOf(t, s.Client, "A"), "1000.00")
		client.expectCaughtUp(t, s)

		s.Stop()
		s.Clock.Advance(2 * time.Hour)
		s = kit.Start(t, db, kit.Setup{Clock: s.Clock})
		kit.Equal(t, "the first answer after a start that was missed", offerOf(t, s.Client, "A"), "970.00, regular 1000.00")
		// A replica whose clock is behind must not take the start back.
		kit.Equal(t, "on a replica that is behind", offerOf(t, kit.Start(t, db, kit.Setup{}).Client, "A"), "970.00, regular 1000.00")
	})
}

func TestChangingAndEndingAPromotion(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 1000), kit.With(kit.Fixed("B", 1000), object{"operator": "Djezzy", "cost": "0.99"}), kit.Dynamic("D", 100, 5000))
		s.SyncAll(t)
		const payload = `{ affected raisedToCost changes { priceList plan { code regularPrice { amount } } before { amount } after { amount } } errors { field } }`
		input := object{"input": promotion("Deal", object{"percentOff": 2})}
		preview := s.Admin().Data(t, `query($input: PromotionInput!) { payload: previewPromotion(input: $input) `+payload+` }`, input)
		kit.Equal(t, "after a preview", offerOf(t, s.Client, "A"), "1000.00")
		kit.EqualJSON(t, s.Admin().Data(t, `mutation($input: PromotionInput!) { payload: setPromotion(input: $input) `+payload+` }`, input), preview.Raw)
		kit.EqualJSON(t, preview.Get("payload.[affected,raisedToCost,changes.#.after.amount]"), `[3, 1, ["980.00", "990.00", "98.00"]]`)

		// Which of two promotions is better depends on the amount. Of two that tie, the one that ends first is named.
		s.SetPromotion(t, promotion("Twenty off", object{"amountOff": 20, "targets": []string{topUp + "D"}, "endsAt": kit.Epoch.Add(time.Hour)}))
		quotes := s.Data(t, `{ quotes(items: [{planId: "plan:oneclickdz:D", amount: 800}, {planId: "plan:oneclickdz:D", amount: 1000}, {planId: "plan:oneclickdz:D", budget: 4900}]) {
			quote { price { amount } promotion { name } fee { amount } saving { amount } } } }`, nil)
		kit.EqualJSON(t, quotes.Get("quotes.#.quote.[price.amount,promotion.name,fee.amount,saving.amount]"),
			`[["780.00", "Twenty off", "0.00", "20.00"], ["980.00", "Twenty off", "0.00", "20.00"], ["4900.00", "Deal", "0.00", "100.00"]]`)

		first := s.Admin().Data(t, `{ promotions(first: 1) { nodes { id name } pageInfo { endCursor } } }`, nil).Get("promotions")
		rest := s.Admin().Data(t, `query($after: String) { promotions(after: $after) { nodes { id name targets { id } } } }`, object{"after": first.Get("pageInfo.endCursor").String()})
		kit.EqualJSON(t, rest.Get("promotions.nodes.#.[name,targets.0.id]"), `[["Twenty off", "plan:oneclickdz:D"]]`)
		id := first.Get("nodes.0.id").String()

		s.SetPromotion(t, promotion("Deal", object{"id": id, "percentOff": 1, "targets": []string{mobilis}}))
		kit.Equal(t, "after narrowing it", []string{offerOf(t, s.Client, "A"), offerOf(t, s.Client, "B")}, []string{"990.00, regular 1000.00", "1000.00"})
		s.Clock.Advance(time.Minute)
		s.SetPromotion(t, promotion("Deal", object{"id": id, "percentOff": 1, "startsAt": kit.Epoch, "endsAt": kit.Epoch.Add(time.Second)}))
		kit.Equal(t, "after ending it early", offerOf(t, s.Client, "A"), "1000.00")

		deleted := s.Admin().Data(t, `mutation($id: ID!) { deletePromotion(id: $id) { affected } }`, object{"id": rest.Get("promotions.nodes.0.id").String()})
		kit.Equal(t, "after deleting the other", []string{deleted.Get("deletePromotion.affected").Raw, s.Price(t, topUp+"D")}, []string{"1", "100.00"})
	})
}

func TestSenselessPromotionsAreRefused(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 100), kit.Fixed("GETMENU_Mobilis", 0))
		s.SyncAll(t)
		byAmount := func(amount string) object { return object{"percentOff": nil, "amountOff": amount} }
		for _, c := range []struct {
			terms object
			want  string
		}{
			{object{"id": "promotion:none"}, "NOT_FOUND id"},
			{object{"name": " "}, "INVALID_VALUE name"},
			{object{"targets": []string{}}, "INVALID_VALUE targets"},
			{object{"targets": []string{mobilis, topUp + "Z"}}, "NOT_FOUND targets"},
			{object{"targets": []string{"provider:pinelabs"}}, "NOT_PRICEABLE targets"},
			{object{"targets": []string{topUp + "GETMENU_Mobilis"}}, "NOT_PRICEABLE targets"},
			{object{"priceLists": []string{}}, "INVALID_VALUE priceLists"},
			{object{"priceLists": []string{"nobody"}}, "NOT_FOUND priceLists"},
			{object{"percentOff": nil}, "INVALID_VALUE percentOff"},
			{object{"percentOff": 0}, "INVALID_VALUE percentOff"},
			{object{"percentOff": 100}, "INVALID_VALUE percentOff"},
			{object{"amountOff": 5}, "INVALID_VALUE amountOff"},
			{byAmount("-5"), "INVALID_VALUE amountOff"},
			{byAmount("0.001"), "INVALID_VALUE amountOff"},
			{kit.With(byAmount("5"), object{"targets": []string{algerian, "provider:digiledge"}}), "INVALID_VALUE amountOff"},
			{object{"endsAt": kit.Epoch}, "INVALID_VALUE endsAt"},
			{object{"endsAt": "9999-12-31T23:59:59-10:00"}, "INVALID_VALUE endsAt"},
			{object{"startsAt": "0000-01-01T00:00:00+10:00"}, "INVALID_VALUE startsAt"},
			{object{"startsAt": kit.Epoch.Add(24 * time.Hour)}, "INVALID_VALUE endsAt"},
		} {
			got := s.Admin().Data(t, `mutation($input: PromotionInput!) { setPromotion(input: $input) { errors { code field } } }`,
				object{"input": promotion("Deal", kit.With(object{"percentOff": 2}, c.terms))})
			kit.Equal(t, kit.JSON(c.terms), strings.Join(kit.Strings(got.Get("setPromotion.errors.#.[code,field]|@flatten")), " "), c.want)
		}
		kit.Equal(t, "stored promotions", db.Column(t, "SELECT id FROM promotions"), nil)
	})
}

func TestPricesAboveFaceValueAreCountedAndItemised(t *testing.T) {
	t.Parallel()
	s, vendors := kit.StartWithVendors(t, kit.SQLite(t), kit.Setup{})
	vendors.List(kit.TopUps, kit.Fixed("A", 500), kit.With(kit.Fixed("B", 500), object{"cost": "0.9"}))
	s.SyncAll(t)
	for isCapped, want := range map[bool]string{false: `[1, "4.00", "0.00"]`, true: `[0, "0.00", "0.00"]`} {
		set := s.Admin().Data(t, `mutation($input: PriceRuleInput!) { setPriceRule(input: $input) { aboveFaceValue } }`,
			object{"input": kit.With(markup(algerian, 5), object{"capAtFaceValue": isCapped})})
		quote := s.Data(t, `{ quotes(items: {planId: "plan:oneclickdz:A"}) { quote { fee { amount } saving { amount } } } }`, nil).Get("quotes.0.quote")
		kit.Equal(t, "above face value, fee and saving", "["+set.Get("setPriceRule.aboveFaceValue").Raw+", "+quote.Get("fee.amount").Raw+", "+quote.Get("saving.amount").Raw+"]", want)
	}
}

func TestAPreviewHoldsUpNoChange(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		reached, release := make(chan struct{}), make(chan struct{})
		stall := sync.OnceFunc(func() { close(reached); <-release })
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{Tuning: app.Tuning{OnRead: func(statement string) {
			if strings.Contains(statement, "price_rules") {
				stall()
			}
		}}})
		vendors.List(kit.TopUps, kit.Fixed("A", 1000))
		s.SyncAll(t)
		var previewing sync.WaitGroup
		previewing.Go(func() {
			got := s.Admin().Data(t, `query($input: PriceRuleInput!) { previewPriceRule(input: $input) { changes { before { amount } after { amount } } } }`, object{"input": markup(algerian, 5)})
			kit.EqualJSON(t, got.Get("previewPriceRule.changes.0.[before.amount,after.amount]"), `["1000.00", "1008.00"]`)
		})
		<-reached
		s.SetRule(t, markup(algerian, 50))
		close(release)
		previewing.Wait()
	})
}
