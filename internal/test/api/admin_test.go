package api

import (
	"net/http"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

const adminQuery = `{ priceRules { totalCount } }`

func TestAdminTokens(t *testing.T) {
	t.Parallel()
	const next = "the-token-after-rotation"
	s := kit.Start(t, kit.SQLite(t), kit.Setup{Env: []string{"PLANGRAPH_ADMIN_TOKEN=" + kit.AdminToken + "," + next}})
	for _, header := range []string{"Bearer " + kit.AdminToken, "bearer  " + next} {
		s.With("Authorization", header).Data(t, adminQuery, nil)
	}
	for _, header := range []string{"Bearer wrong", "Bearer " + next[:20], "Bearer", "Bearer: " + next, next} {
		reply := s.With("Authorization", header).Post(t, `{ __typename }`, nil)
		kit.Equal(t, header, reply.Status, http.StatusUnauthorized)
		expectError(t, reply, "UNAUTHENTICATED", "token")
	}
	public := s.Post(t, adminQuery, nil)
	expectError(t, public, "UNAUTHENTICATED", "admin token")
	kit.EqualJSON(t, public.At("data"), `{"priceRules": null}`)
	kit.Equal(t, "/metrics", s.Do(t, http.MethodGet, "/metrics", "").Status, http.StatusUnauthorized)

	kit.Equal(t, "as admin over a websocket", s.Connect(t, object{"Authorization": "Bearer " + next}).Run(t, adminQuery, nil).Code(), "")
	kit.Equal(t, "as the public over a websocket", s.Connect(t, nil).Run(t, adminQuery, nil).Code(), "UNAUTHENTICATED")
	wrong := s.Dial(t)
	wrong.Send(t, object{"type": "connection_init", "payload": object{"Authorization": "Bearer wrong"}})
	kit.Equal(t, "close code", wrong.AwaitClose(t), 4403)

	nobody := kit.Start(t, kit.SQLite(t), kit.Setup{Env: []string{"PLANGRAPH_ADMIN_TOKEN="}})
	for _, header := range []string{"Bearer " + kit.AdminToken, "Bearer "} {
		kit.Equal(t, "with no token configured", nobody.With("Authorization", header).Post(t, adminQuery, nil).Status, http.StatusUnauthorized)
	}
}

func TestHiddenPlansAreAbsentOnEveryPath(t *testing.T) {
	const everyPath = `query($all: [Availability!]) {
		plans(filter: {availability: $all}) { totalCount nodes { id } edges { node { id } }
			facets { kinds { value } providers { value } operators { value } categories { value } circles { value } } }
		search: plans(filter: {search: "secret"}) { totalCount }
		plan(id: "plan:digiledge:SECRET:1") { id }
		node(id: "plan:digiledge:SECRET:1") { id }
		nodes(ids: ["plan:digiledge:SECRET:1"]) { id }
		quotes(items: {planId: "plan:digiledge:SECRET:1"}) { quote { price { amount } } error { code message } }
		operators { totalCount nodes { code plans(filter: {availability: $all}) { totalCount nodes { id } } } }
		planChanges { changes { planId } } }`
	variables := object{"all": publicAvailabilities}

	for _, target := range []string{"plan:digiledge:SECRET:1", "operator:digiledge:SECRET", "provider:digiledge"} {
		t.Run(strings.Split(target, ":")[0], func(t *testing.T) {
			kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
				s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
				vendors.List(kit.TopUps, kit.Fixed("A", 100))
				s.SyncAll(t)
				without := s.Data(t, everyPath, variables)
				vendors.List("SECRET", kit.BillerPlan("SECRET", "1", 10, "Circle", "Goa"))
				s.SyncAll(t)
				with := s.Data(t, everyPath, variables)
				kit.Contains(t, "the answer before hiding", with.Raw, "SECRET")

				s.SetHidden(t, target, true)
				kit.EqualJSON(t, s.Data(t, everyPath, variables), without.Raw)
				vendors.List("SECRET", kit.BillerPlan("SECRET", "1", 20, "Circle", "Goa"))
				s.SyncAll(t)
				kit.EqualJSON(t, s.Data(t, everyPath, variables), without.Raw)

				kit.Equal(t, "for an admin", s.Admin().Codes(t, object{"availability": []string{"HIDDEN"}}), []string{"1"})
				kit.Equal(t, "an admin's quote", s.Admin().Data(t, everyPath, variables).Get("quotes.0.error.code").String(), "NOT_AVAILABLE")
				for _, spelling := range []string{"HIDDEN", "hidden"} {
					expectError(t, s.Post(t, everyPath, object{"all": []string{"AVAILABLE", spelling}}), "UNAUTHENTICATED", "HIDDEN")
				}
				s.SetHidden(t, target, false)
				kit.Equal(t, "price when shown again", s.Price(t, "plan:digiledge:SECRET:1"), "20.00")
			})
		})
	}
}

func TestAHiddenOperatorHidesLaterPlansAndItself(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 100))
		s.SyncAll(t)
		s.SetHidden(t, mobilis, true)
		cursor := s.Data(t, `{ planChanges { cursor } }`, nil).Get("planChanges.cursor").String()
		vendors.List(kit.TopUps, kit.Fixed("A", 200), kit.Fixed("LATER", 100))
		s.SyncAll(t)
		const query = `query($after: String) { plans { totalCount } node(id: "` + mobilis + `") { id }
			phoneNumber(number: "0661234567") { operator { id } } planChanges(after: $after) { changes { planId } } }`
		kit.EqualJSON(t, s.Data(t, query, object{"after": cursor}),
			`{"plans": {"totalCount": 0}, "node": null, "phoneNumber": {"operator": null}, "planChanges": {"changes": []}}`)
		kit.EqualJSON(t, s.Admin().Data(t, `{ operators { nodes { isHidden provider { isHidden } } } }`, nil).Get("operators.nodes"),
			`[{"isHidden": true, "provider": {"isHidden": false}}]`)
	})
}

func TestLogsTellOfChangesAndHoldNoSecret(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		const hookSecret = "hook-secret-5a4b3c2d"
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{Env: []string{"PLANGRAPH_WEBHOOK_SECRET=" + hookSecret}})
		vendors.List(kit.TopUps, kit.With(kit.Fixed("A", 100), object{"cost": "0.913579"}), kit.With(kit.Fixed("BAD\u202e", 100), object{"cost": "91.3579"}))
		vendors.Fault(kit.BillerList, kit.Answer(http.StatusUnauthorized, `{"generalResp": {"statusCode": 401, "message": "bad key\n`+kit.VendorKey+`"}}`))
		s.Sync(t, models.OneClickDz)
		s.Sync(t, models.Digiledge)
		reply := s.Admin().Post(t, `mutation { setPriceRule(input: {target: "`+mobilis+`", base: COST, percent: "7.531", assumedCostMultiplier: "0.864213"}) { affected } }`, nil)
		s.SetHidden(t, topUp+"A", true)
		deleteRule(t, s, mobilis)
		deleteRule(t, s, mobilis) // refused, so no change
		s.Get(t, `{ phoneNumber(number: "0661234567") { msisdn } }`, nil)
		s.Post(t, `{ plans(filter: {phoneNumber: "0661234567" nonsense: 1}) { totalCount } }`, nil)
		s.Do(t, http.MethodGet, "/0661234567", "")
		s.Do(t, http.MethodPost, "/hooks/pinelabs?secret="+hookSecret, "")
		s.With("Authorization", "Bearer a-mistyped-token").Post(t, adminQuery, nil)
		s.Stop()

		var changes []string
		for _, line := range s.Log.Lines("admin change") {
			changes = append(changes, gjson.Get(line, "[action,target,changed,hidden,affected]").Raw)
		}
		kit.Equal(t, "changes", changes, []string{
			`["syncProvider","provider:oneclickdz"]`, `["syncProvider","provider:digiledge"]`,
			`["setPriceRule","` + mobilis + `",["base","assumedCostMultiplier","percent"],1]`,
			`["setHidden","plan:oneclickdz:A",true]`,
			`["deletePriceRule","` + mobilis + `",["base","percent"],1]`,
		})
		kit.Equal(t, "lines with the request's ID", len(s.Log.Lines(`"request_id":"`+reply.Header.Get("X-Request-Id")+`"`)), 2)
		for _, line := range s.Log.Lines("") {
			kit.Equal(t, "is JSON: "+line, gjson.Valid(line), true)
			_, afterTime, _ := strings.Cut(line, `"level"`)
			for _, secret := range []string{kit.AdminToken, kit.VendorKey, hookSecret, "mistyped", "913579", "91.3579", "864213", "7.531", "661234567"} {
				if strings.Contains(afterTime, secret) {
					t.Errorf("%q is in the log: %s", secret, line)
				}
			}
		}
	})
}

func TestInternalErrorsAreMasked(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s := kit.Start(t, db, kit.Setup{})
		db.Exec(t, "DROP TABLE listings")
		reply := s.Get(t, `{ plan(id: "plan:oneclickdz:A") { id } }`, nil)
		id := reply.Header.Get("X-Request-Id")
		kit.Equal(t, "message", reply.At("errors.0.message").String(), "internal error; its request ID is "+id)
		kit.Equal(t, "code", reply.Code(), "INTERNAL")
		kit.Contains(t, "the log", strings.Join(s.Log.Lines(id), ""), "listings")
		kit.Equal(t, "count", s.Metric(t, `plangraph_graphql_errors_total{code="INTERNAL"}`), 1)
	})
}
