package api

import (
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/app"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

const (
	daily    = "PLANGRAPH_SYNC_SCHEDULE=0 0 * * *"
	hooksOn  = "PLANGRAPH_WEBHOOK_SECRET=a-hook-secret"
	hookPath = "/hooks/oneclickdz?secret=a-hook-secret"
)

func runsOf(t kit.T, s *kit.Server, provider models.ProviderCode) []gjson.Result {
	return s.Admin().Data(t, `query($id: ID!) { node(id: $id) { ... on Provider {
		syncRuns(first: 250) { id finishedAt `+kit.RunFields+` problems { subject message } } } } }`, object{"id": models.ProviderID(provider)}).Get("node.syncRuns").Array()
}

// awaitRuns waits until so many runs have finished, and then for some rounds of the schedule, in which no other may begin.
func awaitRuns(t kit.T, s *kit.Server, provider models.ProviderCode, count int) []gjson.Result {
	t.Helper()
	kit.Eventually(t, "the runs have finished", func() bool {
		runs := runsOf(t, s, provider)
		return len(runs) >= count && (count == 0 || runs[0].Get("status").String() != "RUNNING")
	})
	s.AwaitRounds(t, "sync "+provider.Slug(), 3)
	runs := runsOf(t, s, provider)
	if len(runs) != count {
		t.Fatalf("want %d runs, got %v", count, runs)
	}
	return runs
}

func TestTheScheduleAndTheBackOff(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.FixedSeries(3)...)
		awaitRuns(t, s, models.OneClickDz, 0) // the schedule is off
		restart := func() {
			s.Stop()
			s = kit.Start(t, db, kit.Setup{Env: append(vendors.Env(), daily), Clock: s.Clock})
		}
		after := func(d time.Duration, runs int, status string) {
			t.Helper()
			s.Clock.Advance(d)
			kit.Equal(t, "status", awaitRuns(t, s, models.OneClickDz, runs)[0].Get("status").String(), status)
		}
		restart()
		after(0, 1, "SUCCEEDED")
		restart()
		after(12*time.Hour-time.Second, 1, "SUCCEEDED")

		vendors.Fault(kit.TopUps, kit.Answer(http.StatusServiceUnavailable, ""))
		after(time.Second, 2, "FAILED")
		after(30*time.Second, 3, "FAILED")
		after(59*time.Second, 3, "FAILED")
		vendors.Fault(kit.TopUps, nil)
		vendors.List(kit.TopUps, kit.FixedSeries(1)...)
		after(time.Second, 4, "HELD")
		after(24*time.Hour-time.Minute, 5, "HELD") // midnight, a minute short of a day
		after(time.Minute, 6, "SUCCEEDED")
	})
}

func TestAnInterruptedSyncIsDueAtTheNextStart(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendors := kit.NewVendors(t)
		release := vendors.Stall(kit.TopUps)
		setup := kit.Setup{Env: append(vendors.Env(), daily)}
		s := kit.Start(t, db, setup)
		kit.Eventually(t, "the sync is under way", func() bool { return vendors.Fetches(kit.TopUps) == 1 })
		s.Stop()
		release()
		runs := awaitRuns(t, kit.Start(t, db, setup), models.OneClickDz, 2)
		expectRun(t, runs[0], `{"status": "SUCCEEDED"}`)
		expectRun(t, runs[1], `{"status": "FAILED"}`)
		kit.Contains(t, "the problem", runs[1].Get("problems.0.message").String(), "interrupted")
	})
}

func TestHooks(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{Env: []string{hooksOn}})
		status := func(c kit.Client, method, path string) int { return c.Do(t, method, path, "").Status }
		kit.Equal(t, "statuses", []int{
			status(s.Client, http.MethodPost, "/hooks/oneclickdz"),
			status(s.Admin(), http.MethodPost, "/hooks/oneclickdz?secret=wrong"),
			status(s.Client, http.MethodPost, "/hooks/nobody?secret=a-hook-secret"),
			status(s.Client, http.MethodGet, hookPath),
			status(kit.Start(t, db, kit.Setup{Env: vendors.Env()}).Client, http.MethodPost, "/hooks/oneclickdz?secret="),
		}, []int{401, 401, 404, 405, 404})
		awaitRuns(t, s, models.OneClickDz, 0)

		release := vendors.Stall(kit.TopUps)
		kit.Equal(t, "with a bearer token", status(s.With("Authorization", "Bearer a-hook-secret"), http.MethodPost, "/hooks/oneclickdz"), http.StatusAccepted)
		kit.Eventually(t, "the sync is under way", func() bool { return vendors.Fetches(kit.TopUps) == 1 })
		for range 20 {
			kit.Equal(t, "during a run", status(s.Client, http.MethodPost, hookPath), http.StatusAccepted)
		}
		release()
		awaitRuns(t, s, models.OneClickDz, 2)

		patient := kit.Start(t, db, kit.Setup{Env: append(vendors.Env(), hooksOn), Tuning: app.Tuning{SyncTick: time.Second}})
		for range 5 {
			status(patient.Client, http.MethodPost, hookPath)
		}
		awaitRuns(t, s, models.OneClickDz, 3)
	})
}

func TestRefusedCredentialsAreNotRepeated(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 100))
		s.SyncAll(t)
		vendors.Fault(kit.TopUps, kit.Answer(http.StatusUnauthorized, `{"success": false, "error": {"code": "INVALID_TOKEN"}, "requestId": "req_42"}`))
		kit.Contains(t, "the problem", s.Sync(t, models.OneClickDz).Get("problems.0.message").String(), "req_42")

		env := append(vendors.Env(), hooksOn, "PLANGRAPH_SYNC_SCHEDULE=* * * * *")
		replica := kit.Start(t, db, kit.Setup{Env: env, Clock: s.Clock})
		s.Clock.Advance(14 * time.Minute)
		replica.Do(t, http.MethodPost, hookPath, "")
		kit.Equal(t, "live", liveOf(t, replica, topUp+"A"), `["UNREACHABLE",[]]`)
		awaitRuns(t, s, models.OneClickDz, 2)
		kit.Equal(t, "requests with the refused key", vendors.Fetches(kit.TopUps), 2)

		replica.Stop()
		vendors.Fault(kit.TopUps, nil)
		kit.Start(t, db, kit.Setup{Env: append(env, "ONECLICKDZ_API_KEY=a-new-key"), Clock: s.Clock})
		expectRun(t, awaitRuns(t, s, models.OneClickDz, 3)[0], `{"status": "SUCCEEDED"}`)
	})
}

func TestSyncProviderJoinsTheRunUnderWay(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.FixedSeries(3)...)
		s.SyncAll(t)
		vendors.List(kit.TopUps)
		release := vendors.Stall(kit.TopUps)
		polls := &kit.Output{}
		waiting := func() *kit.Server {
			first := sync.OnceFunc(func() { _, _ = polls.Write([]byte("waiting\n")) })
			return kit.Start(t, db, kit.Setup{Env: vendors.Env(), Tuning: app.Tuning{OnRead: func(string) { first() }}})
		}
		joiner, accepter := waiting(), waiting()

		var runs [3]gjson.Result
		var admins sync.WaitGroup
		admins.Go(func() { runs[0] = s.Sync(t, models.OneClickDz) })
		kit.Eventually(t, "the sync is under way", func() bool { return vendors.Fetches(kit.TopUps) == 2 })
		admins.Go(func() { runs[1] = joiner.Sync(t, models.OneClickDz) })
		admins.Go(func() { runs[2] = accepter.AcceptRemovals(t, models.OneClickDz) })
		kit.Eventually(t, "both wait for it", func() bool { return len(polls.Lines("waiting")) == 2 })
		release()
		admins.Wait()
		expectRun(t, runs[0], `{"status": "HELD"}`)
		kit.EqualJSON(t, runs[1], runs[0].Raw)
		expectRun(t, runs[2], `{"status": "SUCCEEDED", "withdrawn": 3}`)
		kit.Equal(t, "runs", len(slices.Compact(idsOf(runs[:]))), 2)
	})
}

func TestReplicasWithDifferentRefusedKeysTryOnceEach(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendors := kit.NewVendors(t)
		vendors.Fault(kit.TopUps, kit.Answer(http.StatusUnauthorized, ""))
		kit.Start(t, db, kit.Setup{Env: append(vendors.Env(), daily, "ONECLICKDZ_API_KEY=the-old-key")})
		s := kit.Start(t, db, kit.Setup{Env: append(vendors.Env(), daily, "ONECLICKDZ_API_KEY=a-mistyped-key")})
		awaitRuns(t, s, models.OneClickDz, 2)
	})
}

func TestAHookWaitsOutARefusal(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{Env: []string{hooksOn}})
		vendors.Fault(kit.TopUps, kit.Answer(http.StatusForbidden, ""))
		s.Sync(t, models.OneClickDz)
		s.Do(t, http.MethodPost, hookPath, "")
		awaitRuns(t, s, models.OneClickDz, 1)
		s.Clock.Advance(15 * time.Minute)
		awaitRuns(t, s, models.OneClickDz, 2)
	})
}
