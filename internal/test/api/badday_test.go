package api

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestMostRowsUnreadableIsABadFetch(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		usual, synced := s.onSale(t), lastSyncedAt(t, s.Server, s.code)
		s.Clock.Advance(time.Hour)
		dearer := s.series("P", 20, 110)
		for _, fault := range []struct {
			changes object
			named   string
		}{
			{object{s.statusField: nil, "enabled": true}, s.statusField},
			{s.unknownStatus, "field " + s.statusField},
			{s.noAmount, "amount"},
		} {
			run := s.lists(t, changing(dearer, 11, fault.changes), `{"status": "FAILED", "updated": 0}`)
			kit.Contains(t, "the problem", run.Get("problems.0.message").String(), fault.named)
			kit.Contains(t, "the alert", s.expectAlerts(t, "SYNC_FAILING").Get("message").String(), fault.named)
			kit.Equal(t, "plans", s.onSale(t), usual)
		}
		kit.Equal(t, "lastSyncedAt", lastSyncedAt(t, s.Server, s.code), synced)

		// Half is not most, and rows that have had no status are no news.
		s.lists(t, changing(s.usual, 10, object{s.statusField: nil}), `{"status": "SUCCEEDED", "updated": 10}`)
		s.lists(t, changing(s.usual, 14, object{s.statusField: nil}), `{"status": "SUCCEEDED", "updated": 4}`)
		kit.Equal(t, "plans", s.onSale(t), usual[14:])
		s.expectAlerts(t)
	})
}

func TestAPlanThatIsSoldOnAnOldRowIsNeverSilent(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		usual, id := s.onSale(t), s.planID("P000")
		for range 2 {
			s.Clock.Advance(time.Hour)
			reason := s.lists(t, changing(s.usual, 1, s.noAmount), `{"status": "PARTIAL", "rejected": 1}`).Get("problems.0.message").String()
			alert := s.expectAlerts(t, "ROW_UNREADABLE")
			kit.Contains(t, "the alert", alert.Get("message").String(), id+" ("+reason+")")
			kit.Equal(t, "its plans", kit.Strings(alert.Get("plans.#.id")), []string{id})
			kit.Equal(t, "plans on sale", s.onSale(t), usual)
		}
		s.SetHidden(t, id, true)
		s.expectAlerts(t)
		s.SetHidden(t, id, false)
		s.expectAlerts(t, "ROW_UNREADABLE")
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		s.expectAlerts(t)
		s.lists(t, changing(changing(s.usual, 1, s.noAmount), 1, s.off), `{"rejected": 1}`)
		s.expectAlerts(t)
	})
}

func TestAPriceMoveInStepsIsHeld(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		for _, percent := range []int{150, 180} {
			s.lists(t, s.series("P", 20, percent), `{"status": "SUCCEEDED", "updated": 20}`)
			s.Clock.Advance(4 * 24 * time.Hour)
		}
		// The first amounts are over a week old, but this is twice the second.
		s.lists(t, s.series("P", 20, 300), `{"status": "HELD", "held": 20}`)
		kit.Equal(t, "the reason", s.held(t).Get("0.reason").String(), "MASS_PRICE_MOVE")
		s.lists(t, s.series("P", 20, 150), `{"status": "SUCCEEDED", "updated": 20}`)
	})
}

func TestOffIsBelievedAndTold(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		usual := s.onSale(t)
		for _, test := range []struct {
			changes      object
			availability string
		}{{s.off, "DISABLED"}, {s.ended, "EXPIRED"}} {
			if test.changes == nil {
				continue
			}
			s.lists(t, changing(s.usual, 10, test.changes), `{"status": "SUCCEEDED"}`)
			s.expectAlerts(t)
			for _, changes := range []object{test.changes, kit.With(test.changes, s.noAmount)} {
				s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
				s.expectAlerts(t)
				s.lists(t, changing(s.usual, 18, changes), `{"updated": 18}`)
				if run := s.lists(t, changing(s.usual, 18, changes), `{"updated": 0}`); run.Get("status").String() == "FAILED" {
					t.Errorf("the same reply again: %s", run.Raw)
				}
				kit.Equal(t, "plans", s.onSale(t), usual[18:])
				kit.Equal(t, "the last good version", s.Data(t, `query($id: ID!) { plan(id: $id) { availability faceValue { amount } } }`,
					object{"id": s.planID("P000")}).Get("plan.[availability,faceValue.amount]").Raw, `["`+test.availability+`","1000.00"]`)
				alert := s.expectAlerts(t, "MASS_OFF_SALE")
				kit.Contains(t, "the alert", alert.Get("message").String(), "18 plans")
				kit.Equal(t, "its plans", alert.Get("plans.#").Int(), 18)
			}
			s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		}
		kit.Equal(t, "plans", s.onSale(t), usual)
	})
}

func TestAMassPriceMoveIsHeldUntilAcceptedOrCorrected(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		usual := s.onSale(t)
		var ids []string
		for _, percent := range []int{1, 50, 200, 10000} {
			s.lists(t, s.series("P", 21, percent), `{"status": "HELD", "held": 20, "added": 0}`)
			kit.Equal(t, "plans", s.onSale(t), usual)
			held := s.held(t)
			kit.Equal(t, "held", held.Get("#.[reason,releasesAt,added,changed,removed,examples.#]").Raw, `[["MASS_PRICE_MOVE",null,1,20,0,20]]`)
			ids = append(ids, held.Get("0.id").String())
		}
		kit.Equal(t, "distinct IDs", len(slices.Compact(ids)), 4)
		kit.Contains(t, "an example", s.held(t).Get("0.examples.0").String(), "would become 100000.00")
		kit.Contains(t, "the alert", s.expectAlerts(t, "CHANGE_HELD").Get("message").String(), ids[3])

		s.Clock.Advance(30 * 24 * time.Hour)
		s.lists(t, s.series("P", 21, 10000), `{"status": "HELD"}`)
		s.AcceptRemovals(t, s.code)
		s.lists(t, slices.Concat(s.series("P", 3, 10000), s.usual[3:]), `{"status": "HELD", "held": 3}`) // corrected in part
		kit.Equal(t, "plans", s.onSale(t), usual)
		s.lists(t, s.usual, `{"status": "SUCCEEDED", "updated": 0}`)
		s.expectAlerts(t)

		// The rest of a held row applies, so "off" is still believed.
		s.lists(t, changing(s.series("P", 20, 300), 1, s.off), `{"status": "HELD", "updated": 1}`)
		kit.Equal(t, "plans", s.onSale(t), usual[1:])
		expectRun(t, s.accept(t, s.held(t).Get("0")), `{"errors": [], "run.status": "SUCCEEDED", "run.updated": 20}`)
		kit.Equal(t, "an accepted price", s.onSale(t)[0], "P001 3300.00")
		s.lists(t, s.usual, `{"status": "HELD", "held": 20}`)
	})
}

func TestCosts(t *testing.T) {
	onEachShop(t, suppliers[:1], func(t *testing.T, s shop) {
		price := func() string { return s.Price(t, s.planID("P000")) }
		costing := func(cost any) []object { return changing(s.usual, 20, object{"cost": cost}) }
		s.SetRule(t, object{"target": algerian, "base": "COST", "percent": 2, "assumedCostMultiplier": "0.9"})
		s.lists(t, costing("0.9925"), `{"status": "SUCCEEDED", "updated": 20}`)
		kit.Equal(t, "price", price(), "1012.35")
		s.Clock.Advance(8 * 24 * time.Hour)

		s.lists(t, costing("99.25"), `{"status": "FAILED", "rejected": 20}`)
		s.lists(t, costing("0.8924"), `{"status": "HELD", "held": 20}`)
		kit.Equal(t, "price under a held cost", price(), "1012.35")
		for _, text := range []string{s.expectAlerts(t, "CHANGE_HELD").Raw, s.Log.String()} {
			expectNone(t, text, "0.8924", "0.9925")
		}

		s.lists(t, changing(costing("0.9925"), 1, object{"cost": nil}), `{"status": "SUCCEEDED", "updated": 0}`)
		kit.Equal(t, "price without a cost", price(), "1012.35")
		kit.Equal(t, "plans", s.expectAlerts(t, "COST_MISSING").Get("plans.#.id").Raw, `["plan:oneclickdz:P000"]`)

		s.lists(t, costing("0.8925"), `{"status": "SUCCEEDED", "updated": 20}`) // by exactly 0.1
		s.expectAlerts(t)
		s.SetRule(t, object{"target": algerian, "base": "FACE_VALUE", "percent": 1})
		s.lists(t, costing("1.2"), `{"status": "SUCCEEDED", "updated": 20}`)
		kit.Equal(t, "price at cost", price(), "1200.00")
		alert := s.expectAlerts(t, "RAISED_TO_COST")
		kit.Contains(t, "the alert", alert.Get("message").String(), "20 plans")
		expectNone(t, alert.Get("message").String(), "1.2", "1200", "P000")

		s.SetRule(t, markup(algerian, 2))
		s.expectAlerts(t)
		s.SetRule(t, object{"target": s.planID("P001"), "fixedPrice": 5})
		s.expectAlerts(t, "RAISED_TO_COST")
		s.SetHidden(t, s.planID("P001"), true)
		s.expectAlerts(t)
		s.lists(t, costing("0.9925"), `{"status": "SUCCEEDED", "updated": 20}`) // taking a rise back is no suspect drop
	})
}

func TestAFixedPriceIsForOneFaceValue(t *testing.T) {
	onEachShop(t, suppliers[:2], func(t *testing.T, s shop) {
		id, smaller := s.planID("P000"), slices.Concat([]object{s.row("P000", 100)}, s.usual[1:])
		s.SetRule(t, object{"target": models.ProviderID(s.code), "base": "FACE_VALUE", "percent": 5})
		s.SetRule(t, object{"target": id, "fixedPrice": 1010})

		s.lists(t, smaller, `{"status": "SUCCEEDED"}`)
		kit.Equal(t, "by the next rule", s.Price(t, id), "105.00")
		kit.Equal(t, "plans", kit.Strings(s.expectAlerts(t, "FIXED_PRICE_SUSPENDED").Get("plans.#.id")), []string{id})
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		kit.Equal(t, "with the face value back", s.Price(t, id), "1010.00")
		s.expectAlerts(t)

		s.lists(t, smaller, `{"status": "SUCCEEDED"}`)
		s.SetRule(t, object{"target": id, "fixedPrice": 1010})
		kit.Equal(t, "set again", s.Price(t, id), "1010.00")
		s.expectAlerts(t)
	})
}

func TestAlertsAndTakeoversCoverEveryPriceList(t *testing.T) {
	onEachShop(t, suppliers[:1], func(t *testing.T, s shop) {
		const idoom = "operator:oneclickdz:Idoom"
		rows := changing(s.usual, 3, object{"operator": "Idoom"})
		s.lists(t, rows, `{"status": "SUCCEEDED"}`)
		s.Admin().Data(t, `mutation {
			setPriceList(code: "agents", name: "Agents") { errors { code } }
			setPromotion(input: { name: "Half", targets: ["`+idoom+`"], percentOff: 50, endsAt: "2032-01-01" }) { errors { code } }
		}`, nil)
		kit.Equal(t, "a promotion that stops at cost", s.Price(t, s.planID("P000")), "960.00")
		s.expectAlerts(t)

		s.SetRule(t, object{"target": idoom, "priceList": "agents", "base": "FACE_VALUE", "percent": -10})
		s.SetRule(t, object{"target": s.planID("P019"), "priceList": "agents", "fixedPrice": 2900})
		s.lists(t, slices.Concat(changing(rows[:19], 3, object{"operator": "IDOOM"}), []object{s.row("P019", 290)}), `{"status": "SUCCEEDED", "updated": 4}`)
		kit.Contains(t, "the alert", s.expectAlerts(t, "RAISED_TO_COST", "FIXED_PRICE_SUSPENDED").Get("message").String(), "3 plans (price lists: agents)")
		kit.Equal(t, "the promotion under the new spelling", s.Price(t, s.planID("P000")), "960.00")
	})
}

func TestASandboxListNeverSells(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		usual := s.onSale(t)
		for range 2 {
			s.lists(t, s.series("TEST", 12, 100), `{"status": "HELD", "held": 20, "added": 0}`)
			kit.Equal(t, "plans", s.onSale(t), usual)
			s.Clock.Advance(25 * time.Hour)
		}
		kit.Equal(t, "held", s.held(t).Get("#.[reason,releasesAt,added,changed,removed]").Raw, `[["MASS_REMOVAL",null,12,0,20]]`)
		s.lists(t, s.usual, `{"status": "SUCCEEDED", "added": 0, "updated": 0, "withdrawn": 0}`)
		kit.Equal(t, "a test plan", s.Admin().Data(t, `query($id: ID!) { plan(id: $id) { id } }`, object{"id": s.planID("TEST000")}).Raw, `{"plan":null}`)
		kit.Equal(t, "held", s.held(t).Raw, "[]")
	})
}

func TestASandboxsBillersNeverSell(t *testing.T) {
	onEachShop(t, suppliers[1:2], func(t *testing.T, s shop) {
		usual := s.onSale(t)
		s.vendors.List("TEST", kit.BillerPlan("TEST", "1", 10))
		discover := func(biller, want string) {
			t.Helper()
			s.vendors.List(kit.BillerList, kit.Biller(biller, "Biller "+biller))
			expectRun(t, s.Sync(t, s.code), want)
		}
		discover("TEST", `{"status": "HELD", "held": 20, "added": 0, "problems.#.subject": ["B1","TEST"]}`)
		kit.Equal(t, "plans", s.onSale(t), usual)
		discover("B1", `{"status": "SUCCEEDED", "updated": 0, "held": 0}`)

		discover("TEST", `{"status": "HELD"}`)
		s.accept(t, s.held(t).Get("0"))
		discover("TEST", `{"status": "SUCCEEDED", "added": 1}`)
	})
}

func TestAListThatShrinksInStepsIsHeld(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		all := s.series("P", 100, 100)
		s.lists(t, all, `{"status": "SUCCEEDED"}`)
		s.lists(t, all[:50], `{"status": "SUCCEEDED", "withdrawn": 50}`)
		s.Clock.Advance(6 * 24 * time.Hour)
		s.lists(t, all[:25], `{"status": "HELD", "held": 25}`)
		expectRun(t, s.accept(t, s.held(t).Get("0")), `{"errors": [], "run.status": "SUCCEEDED", "run.withdrawn": 25}`)
		s.lists(t, all[:13], `{"status": "SUCCEEDED", "withdrawn": 12}`)
		s.Clock.Advance(7 * 24 * time.Hour)
		s.lists(t, all[:7], `{"status": "SUCCEEDED", "withdrawn": 6}`)
	})
}

func TestAnAcceptanceThatCannotBeCheckedNamesItsOwnBillersFailure(t *testing.T) {
	digiledge := suppliers[1:2]
	onEachShop(t, digiledge, func(t *testing.T, s shop) {
		s.lists(t, s.usual[:4], `{"status": "HELD", "held": 16}`)
		s.vendors.List(kit.BillerList, kit.Biller(s.scope, "Biller"), kit.Biller("", "No ID")) // which is the run's own flaw
		s.vendors.Fault(s.scope, kit.Answer(http.StatusServiceUnavailable, ""))
		kit.Contains(t, "the refusal", s.accept(t, s.held(t).Get("0")).Get("errors.0.message").String(), "503")
	})
}

func TestOnlyTheChangeThatWasHeldIsAccepted(t *testing.T) {
	onEachShop(t, suppliers, func(t *testing.T, s shop) {
		s.lists(t, s.usual[:4], `{"status": "HELD", "held": 16}`)
		held := s.held(t).Get("0")
		expectRun(t, held, `{"since": "2031-03-10T12:00:00Z", "releasesAt": "2031-03-11T12:00:00Z"}`)
		kit.Equal(t, "has an operator", held.Get("operator.code").String() == "B1", s.code == models.Digiledge)

		s.vendors.Fault(s.scope, kit.Answer(http.StatusServiceUnavailable, ""))
		expectRun(t, s.accept(t, held), `{"errors.#.code": ["NOT_AVAILABLE"], "run.status": "FAILED"}`)
		s.vendors.Fault(s.scope, nil)
		s.vendors.List(s.scope)
		expectRun(t, s.accept(t, held), `{"errors.#.code": ["NOT_FOUND"], "run.status": "HELD", "run.withdrawn": 0}`)
		expectRun(t, s.accept(t, held), `{"errors.#.code": ["NOT_FOUND"], "run": null}`)
		kit.Equal(t, "plans", len(s.onSale(t)), 20)

		// Two holds in one scope are accepted one by one.
		s.lists(t, s.series("P", 6, 1), `{"status": "HELD", "held": 20}`)
		expectRun(t, s.accept(t, s.held(t).Get(`#(reason=="MASS_REMOVAL")`)), `{"errors": [], "run.status": "HELD", "run.withdrawn": 14, "run.updated": 0}`)
		expectRun(t, s.accept(t, s.held(t).Get("0")), `{"errors": [], "run.status": "SUCCEEDED", "run.updated": 6}`)
		s.expectAlerts(t)
	})
}

func TestSmallScopesAndFirstSyncsAreBelieved(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s := openShop(t, db, suppliers[0], kit.Setup{})
		for _, s.supplier = range suppliers {
			s.lists(t, s.series("P", 4, 100), `{"status": "SUCCEEDED", "added": 4}`)
			s.lists(t, s.series("P", 4, 1000), `{"status": "SUCCEEDED", "updated": 4}`)
			s.lists(t, changing(s.series("P", 4, 1000), 4, s.off), `{"status": "SUCCEEDED", "updated": 4}`)
			s.lists(t, s.series("P", 2, 100), `{"status": "SUCCEEDED", "withdrawn": 2}`)
			s.lists(t, s.series("P", 1, 100), `{"status": "SUCCEEDED", "withdrawn": 1}`)
			s.expectAlerts(t)
		}
	})
}

func TestARespelledOperatorTakesOver(t *testing.T) {
	onEachShop(t, suppliers[:1], func(t *testing.T, s shop) {
		spelled := func(name string) []object { return changing(s.usual, 3, object{"operator": name}) }
		const first, second = "operator:oneclickdz:Idoom", "operator:oneclickdz:IDOOM 4G"
		s.lists(t, spelled("Idoom"), `{"status": "SUCCEEDED"}`)
		s.SetRule(t, object{"target": first, "base": "FACE_VALUE", "percent": 10})
		s.SetHidden(t, first, true)

		s.lists(t, spelled("IDOOM 4G"), `{"status": "SUCCEEDED", "updated": 3}`)
		kit.Equal(t, "plans", len(s.onSale(t)), 17)
		s.SetHidden(t, second, false)
		kit.Equal(t, "price", s.Price(t, s.planID("P000")), "1100.00")

		s.SetRule(t, object{"target": second, "base": "FACE_VALUE", "percent": 20})
		s.lists(t, spelled("Idoom"), `{"status": "SUCCEEDED"}`)
		kit.Equal(t, "price under the first spelling again", s.Price(t, s.planID("P000")), "1200.00")
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		kit.Equal(t, "price under another operator", s.Price(t, s.planID("P000")), "1000.00")
	})
}

func TestARespelledBillerTakesOver(t *testing.T) {
	onEachShop(t, suppliers[1:2], func(t *testing.T, s shop) {
		s.SetRule(t, object{"target": "operator:digiledge:B1", "base": "FACE_VALUE", "percent": 10})
		s.SetHidden(t, s.planID("P001"), true)
		s.vendors.List("STEADY", kit.BillerPlan("STEADY", "1", 10))
		s.Sync(t, s.code)
		s.vendors.List("b1", changing(s.usual, 20, object{"billerId": "b1"})...)
		s.vendors.List("OTHER", changing(s.series("P", 20, 101), 20, object{"billerId": "OTHER"})...)
		s.vendors.List(kit.BillerList, kit.Biller("b1", "One"), kit.Biller("OTHER", "Other"), kit.Biller("STEADY", "Steady"))
		expectRun(t, s.Sync(t, s.code), `{"status": "HELD", "added": 40, "held": 20}`)
		kit.Equal(t, "prices", []string{s.Price(t, "plan:digiledge:b1:P000"), s.Price(t, "plan:digiledge:b1:P001"), s.Price(t, "plan:digiledge:OTHER:P001")},
			[]string{"1100.00", "", "1111.00"})

		expectRun(t, s.accept(t, s.held(t).Get("0")), `{"errors": [], "run.withdrawn": 20}`)
		kit.Equal(t, "requests for another biller", s.vendors.Fetches("OTHER"), 1)
	})
}

func TestAnEmptiedCircleKeepsItsPlans(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s := openShop(t, db, suppliers[1], kit.Setup{Env: []string{"DIGILEDGE_CIRCLES=B1:Kerala|Goa"}})
		sync := func(kerala []object, want, circles string) string {
			s.vendors.Fault("B1", func(w http.ResponseWriter, r *http.Request) {
				if rows, isCircle := map[string][]object{"Kerala": kerala, "Goa": nil}[r.FormValue("circle")]; isCircle {
					kit.Answer(http.StatusOK, kit.JSON(object{"plansList": object{"plans": rows}, "totalElements": len(rows)}))(w, r)
				}
			})
			run := s.lists(t, s.usual[:2], want)
			kit.Equal(t, "circles", s.Data(t, `{ plans { nodes { ... on BillerPlan { circles } } } }`, nil).Get("plans.nodes.#.circles").Raw, circles)
			return run.Get("problems").Raw
		}
		sync(s.usual[:1], `{"status": "SUCCEEDED"}`, `[["Kerala"],[]]`) // Goa never had plans
		kit.Contains(t, "the problems", sync(nil, `{"status": "PARTIAL", "updated": 0}`, `[["Kerala"],[]]`), "Kerala")
		sync(s.usual[1:2], `{"status": "SUCCEEDED"}`, `[[],["Kerala"]]`)
	})
}
