package api

import (
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

const rowVersions = "SELECT version FROM listings UNION ALL SELECT version FROM offers ORDER BY version"

func lastSyncedAt(t kit.T, s *kit.Server, provider models.ProviderCode) string {
	return s.Data(t, `query($id: ID!) { node(id: $id) { ... on Provider { lastSyncedAt } } }`, object{"id": models.ProviderID(provider)}).Get("node.lastSyncedAt").String()
}

func TestASyncWithoutChangeWritesNoPlan(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s := kit.StartStocked(t, db, 0, kit.Setup{})
		s.SetRule(t, markup(algerian, 5))
		versions, revision := db.Column(t, rowVersions), db.Column(t, "SELECT revision FROM catalog")
		s.Clock.Advance(time.Hour)
		for _, provider := range kit.BuiltInProviders {
			expectRun(t, s.Sync(t, provider), `{"status": "SUCCEEDED", "added": 0, "updated": 0, "withdrawn": 0}`)
		}
		kit.Equal(t, "row versions", db.Column(t, rowVersions), versions)
		kit.Equal(t, "revision", db.Column(t, "SELECT revision FROM catalog"), revision)
	})
}

func TestAServerWithoutItsProvidersServesWhatItHas(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 100))
		s.SyncAll(t)
		s.Stop()
		vendors.Stall(kit.TopUps)
		s.Clock.Advance(72 * time.Hour)
		s = kit.Start(t, db, kit.Setup{Env: append(vendors.Env(), "PLANGRAPH_SYNC_SCHEDULE=@daily"), Clock: s.Clock})
		kit.Eventually(t, "the sync at start hangs", func() bool { return vendors.Fetches(kit.TopUps) == 2 })
		kit.Equal(t, "price", s.Price(t, topUp+"A"), "100.00")

		unconfigured := kit.Start(t, db, kit.Setup{})
		kit.Equal(t, "providers", unconfigured.Data(t, `{ providers { code } }`, nil).Get("providers.#.code").Raw, `["ONECLICKDZ"]`)
		kit.EqualJSON(t, unconfigured.Admin().Data(t, `mutation { syncProvider(provider: ONECLICKDZ) { run { id } errors { code } } }`, nil),
			`{"syncProvider": {"run": null, "errors": [{"code": "NOT_AVAILABLE"}]}}`)
	})
}

func TestABadFetchLeavesItsScopeAlone(t *testing.T) {
	faults := map[string]http.HandlerFunc{
		"a failure with HTTP 200": kit.Answer(http.StatusOK, `{"success": false, "generalResp": {"statusCode": "400"}, "code": "BAD"}`),
		"HTML":                    kit.Answer(http.StatusOK, `<html>Back soon</html>`),
		"an empty body":           kit.Answer(http.StatusOK, ``),
		"cut-off JSON":            kit.Answer(http.StatusOK, `{"plans": [`),
		"no list":                 kit.Answer(http.StatusOK, `{"success": true, "generalResp": {"statusCode": 200}}`),
		"an outage":               kit.Answer(http.StatusBadGateway, ``),
		"a broken connection": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "1000")
			w.Header().Set("Content-Type", "application/json")
			_, _ = io.WriteString(w, "{")
		},
	}
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 100))
		vendors.List("B1", kit.BillerPlan("B1", "1", 10))
		vendors.List(kit.Subscriptions, kit.Subscription("S", 100))
		s.SyncAll(t)
		versions := db.Column(t, rowVersions)
		s.Clock.Advance(time.Hour)
		for scope, provider := range map[string]models.ProviderCode{
			kit.TopUps: models.OneClickDz, "B1": models.Digiledge, kit.BillerList: models.Digiledge, kit.Subscriptions: models.PineLabs,
		} {
			for name, fault := range faults {
				vendors.Fault(scope, fault)
				run := s.AcceptRemovals(t, provider)
				kit.Equal(t, name+" in "+scope, run.Get("[status,withdrawn,held,problems.#]").Raw, `["FAILED",0,0,1]`)
			}
			vendors.Fault(scope, nil)
			kit.Equal(t, "lastSyncedAt", lastSyncedAt(t, s, provider), "2031-03-10T12:00:00Z")
		}
		kit.Equal(t, "row versions", db.Column(t, rowVersions), versions)
	})
}

func TestBadRowsAndIncompleteLists(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 100), kit.Fixed("B", 200), kit.Fixed("C", 300), kit.Fixed("D", 400))
		s.SyncAll(t)

		s.Clock.Advance(time.Hour)
		vendors.List(kit.TopUps, kit.With(kit.Fixed("A", 111), object{"cost": 96}), kit.Fixed("B", 222), kit.Fixed("C", 300))
		run := s.Sync(t, models.OneClickDz)
		expectRun(t, run, `{"status": "PARTIAL", "updated": 1, "withdrawn": 1, "rejected": 1}`)
		kit.Equal(t, "subject", run.Get("problems.0.subject").String(), topUp+"A")
		kit.Equal(t, "prices", []string{s.Price(t, topUp+"A"), s.Price(t, topUp+"B")}, []string{"100.00", "222.00"})
		kit.Equal(t, "lastSyncedAt after a rejected row", lastSyncedAt(t, s, models.OneClickDz), "2031-03-10T13:00:00Z")

		s.Clock.Advance(time.Hour)
		vendors.List(kit.TopUps, kit.Fixed("", 100), kit.Fixed("B", 250))
		expectRun(t, s.AcceptRemovals(t, models.OneClickDz), `{"status": "PARTIAL", "updated": 1, "withdrawn": 0, "held": 0}`)
		kit.Equal(t, "plans", s.Codes(t, nil), []string{"A", "B", "C"})
		kit.Equal(t, "lastSyncedAt after an incomplete list", lastSyncedAt(t, s, models.OneClickDz), "2031-03-10T13:00:00Z")

		rows := kit.FixedSeries(150)
		for i := range rows {
			rows[i] = kit.With(rows[i], object{"amount": -1})
		}
		vendors.List(kit.TopUps, rows...)
		kit.Equal(t, "rejected and listed", s.Sync(t, models.OneClickDz).Get("[rejected,problems.#]").Raw, "[150,100]")
	})
}

func TestOneBillerOrProviderHoldsUpNoOther(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendors := kit.NewVendors(t)
		vendors.List(kit.Subscriptions, kit.Subscription("S", 9900))
		for _, biller := range []string{"B1", "B2", "B3", "B4", "B5", "B6", "B7"} {
			vendors.List(biller, kit.BillerPlan(biller, biller, 10))
		}
		vendors.Stall(kit.TopUps)
		release := vendors.Stall("B1")
		vendors.Fault("B2", kit.Answer(http.StatusForbidden, ""))
		s := kit.Start(t, db, kit.Setup{Env: append(vendors.Env(), "PLANGRAPH_SYNC_SCHEDULE=@daily")})
		kit.Eventually(t, "the others are in", func() bool { return slices.Equal(s.Codes(t, nil), []string{"B3", "B4", "B5", "B6", "B7", "S"}) })
		kit.Equal(t, "the run so far", runsOf(t, s, models.Digiledge)[0].Get("[status,added,finishedAt]").Raw, `["RUNNING",5,null]`)

		release()
		run := awaitRuns(t, s, models.Digiledge, 1)[0]
		kit.Equal(t, "the run", run.Get("[status,added,problems.#.subject]").Raw, `["PARTIAL",6,["B2"]]`)
	})
}

func TestMassRemovalsAreHeld(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		all := kit.FixedSeries(10)
		sync := func(after time.Duration, rows []object, want string, available int) {
			t.Helper()
			s.Clock.Advance(after)
			vendors.List(kit.TopUps, rows...)
			expectRun(t, s.Sync(t, models.OneClickDz), want)
			kit.Equal(t, "available", len(s.Codes(t, nil)), available)
		}
		sync(0, all, `{"added": 10}`, 10)
		s.SetRule(t, object{"target": topUp + "P009", "fixedPrice": 500})
		sync(0, all[:5], `{"status": "SUCCEEDED", "withdrawn": 5}`, 5) // half is not fewer than half
		sync(0, all, `{"status": "SUCCEEDED", "added": 0, "updated": 5}`, 10)
		kit.Equal(t, "price of a plan that came back", s.Price(t, topUp+"P009"), "500.00")

		sync(0, nil, `{"status": "HELD", "held": 10, "withdrawn": 0}`, 10)
		kit.Equal(t, "the metric", s.Metric(t, `plangraph_sync_held_plans{provider="oneclickdz"}`), 10)
		sync(100*time.Hour, nil, `{"status": "HELD", "held": 10}`, 10) // an empty list is never believed

		sync(0, all[:3], `{"status": "HELD", "held": 7}`, 10)
		// Changes apply. New plans wait, and do not make the loss look smaller. A different loss starts the wait again.
		replaced := slices.Concat([]object{kit.Fixed("P000", 7)}, all[1:4])
		for _, row := range all {
			replaced = append(replaced, kit.With(row, object{"code": "NEW_" + row["code"].(string)}))
		}
		sync(23*time.Hour, replaced, `{"status": "HELD", "held": 6, "updated": 1, "added": 0}`, 10)
		sync(24*time.Hour-time.Second, replaced, `{"status": "HELD", "held": 6}`, 10)
		sync(time.Second, replaced, `{"status": "SUCCEEDED", "held": 0, "withdrawn": 6, "added": 10}`, 14)

		sync(0, nil, `{"status": "HELD", "held": 14}`, 14)
		expectRun(t, s.AcceptRemovals(t, models.OneClickDz), `{"status": "SUCCEEDED", "withdrawn": 14}`)
		sync(0, nil, `{"status": "SUCCEEDED", "held": 0}`, 0)
		kit.Equal(t, "withdrawn, not deleted", len(s.Codes(t, object{"availability": []string{"WITHDRAWN"}})), 20)
	})
}

func TestAVanishedBillerIsAnEmptyScope(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		for _, biller := range []string{"B1", "B2", "B3"} {
			vendors.List(biller, kit.BillerPlan(biller, biller, 10))
		}
		s.SyncAll(t)
		vendors.List(kit.BillerList, kit.Biller("B1", "One"), kit.Biller("B2", "Two"))
		run := s.Sync(t, models.Digiledge)
		kit.Equal(t, "gone from discovery", run.Get("[status,held,problems.#.subject]").Raw, `["HELD",1,["B3"]]`)

		// This server cannot look names up either, which must not cost B1 its name.
		only := kit.Start(t, db, kit.Setup{Env: append(vendors.Env(), "DIGILEDGE_BILLERS=B1")})
		expectRun(t, only.Sync(t, models.Digiledge), `{"status": "HELD", "held": 2}`)
		expectRun(t, only.AcceptRemovals(t, models.Digiledge), `{"status": "SUCCEEDED", "withdrawn": 2}`)
		kit.Equal(t, "operators", only.Data(t, `{ operators { nodes { name } } }`, nil).Get("operators.nodes.#.name").Raw, `["One"]`)
	})
}

func TestOldRunsArePruned(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := kit.StartWithVendors(t, db, kit.Setup{})
		s.Sync(t, models.PineLabs)
		var newestFirst []string
		for range 103 {
			newestFirst = slices.Insert(newestFirst, 0, s.Sync(t, models.OneClickDz).Get("id").String())
		}
		kit.Equal(t, "runs", strings.Join(idsOf(runsOf(t, s, models.OneClickDz)), " "), strings.Join(newestFirst[:100], " "))
		kit.Equal(t, "another provider's runs", len(runsOf(t, s, models.PineLabs)), 1)
	})
}

func TestForbiddenBillers(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		const enoughToGiveUp = 10
		refused := make(chan struct{})
		allowPlans := sync.OnceFunc(func() { close(refused) })
		defer allowPlans()
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{OnProgress: func(_ models.ProviderCode, done, _ int) {
			if done >= enoughToGiveUp {
				allowPlans()
			}
		}})
		forbid := func(isForbidden func(i int) bool) {
			for i := range 30 {
				biller := "B" + strconv.Itoa(10+i)
				vendors.List(biller, kit.BillerPlan(biller, "1", 10))
				vendors.Fault(biller, func(http.ResponseWriter, *http.Request) { <-refused })
				if isForbidden(i) {
					vendors.Fault(biller, kit.Answer(http.StatusForbidden, ""))
				}
			}
		}
		// Refusals come back faster than plans, so ten of these are in before the first success.
		forbid(func(i int) bool { return i > 0 && i < 15 })
		expectRun(t, s.Sync(t, models.Digiledge), `{"status": "PARTIAL", "added": 16}`)

		forbid(func(int) bool { return true })
		run := s.Sync(t, models.Digiledge)
		expectRun(t, run, `{"status": "FAILED"}`)
		kit.Contains(t, "the problems", run.Get("problems").Raw, "were not asked for")
		kit.Equal(t, "requests for the last biller", vendors.Fetches("B39"), 1)
	})
}
