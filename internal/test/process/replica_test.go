//go:build unix

package process

import (
	"net/http"
	"slices"
	"syscall"
	"testing"

	"github.com/coder/websocket"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

func statuses(t *testing.T, c kit.Client) []string {
	return kit.Strings(c.Admin().Data(t, `{ providers { syncRuns { status } } }`, nil).Get("providers.#.syncRuns.#.status|@flatten"))
}

func TestReplicasThatStartTogetherSyncEachProviderOnce(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		env := settings(db.Address, append(startDemoServers(t, 2000).Env(), "PLANGRAPH_SYNC_SCHEDULE=@yearly")...)
		replicas := []*process{start(t, env), start(t, env), start(t, env)}
		for _, replica := range replicas {
			c := replica.client(t)
			kit.Eventually(t, "all is synced", func() bool {
				got := statuses(t, c)
				return len(got) >= 3 && !slices.Contains(got, "RUNNING")
			})
			kit.Equal(t, "runs", statuses(t, c), []string{"SUCCEEDED", "SUCCEEDED", "SUCCEEDED"})
		}
		kit.Equal(t, "plans", db.Column(t, "SELECT COUNT(*) FROM listings"), []string{"2000"})
	})
}

func TestWaitsOfRealLength(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for a lease to lapse, and for syncProvider to stop waiting")
	}
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendors := kit.NewVendors(t)
		vendors.List(kit.TopUps, kit.Fixed("A", 100))
		releaseTopUps, releaseSubscriptions := vendors.Stall(kit.TopUps), vendors.Stall(kit.Subscriptions)
		doomed := start(t, settings(db.Address, vendors.Env()...), "sync", "oneclickdz")
		kit.Eventually(t, "the sync is under way", func() bool { return vendors.Fetches(kit.TopUps) == 1 })
		survivor := start(t, settings(db.Address, append(vendors.Env(), "PLANGRAPH_SYNC_SCHEDULE=@yearly")...)).client(t)
		doomed.Kill()
		releaseTopUps()
		kit.Equal(t, "price while the lease lasts", survivor.Price(t, "plan:oneclickdz:A"), "")

		// This run outlasts its lease's first term, and stays the only one.
		kit.Equal(t, "a run that hangs", survivor.Sync(t, models.PineLabs).Get("status").String(), "RUNNING")
		releaseSubscriptions()
		kit.Eventually(t, "the survivor has taken over", func() bool {
			return slices.Equal(statuses(t, survivor), []string{"SUCCEEDED", "FAILED", "SUCCEEDED", "SUCCEEDED"})
		})
		kit.Equal(t, "price", survivor.Price(t, "plan:oneclickdz:A"), "100.00")
	})
}

func TestSIGTERMDrainsRequestsAndClosesSubscriptions(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendors := kit.NewVendors(t)
		vendors.List(kit.TopUps, kit.Fixed("A", 100))
		release := vendors.Stall(kit.TopUps)
		p := start(t, settings(db.Address, vendors.Env()...))
		c := p.client(t)
		const subscription = `subscription { catalogChanged { revision } }`
		socket, events := c.Connect(t, nil), c.Listen(t, subscription, nil)
		socket.Start(t, "1", subscription, nil)
		inFlight := make(chan kit.Reply)
		go func() {
			reply, _ := c.Admin().Try(http.MethodPost, "/graphql", kit.Body(`mutation { syncProvider(provider: ONECLICKDZ) { run { status } } }`, nil))
			inFlight <- reply
		}()
		kit.Eventually(t, "the request is under way", func() bool { return vendors.Fetches(kit.TopUps) == 1 })

		kit.Must(t, p.Signal(syscall.SIGTERM))
		kit.Equal(t, "close code", socket.AwaitClose(t), websocket.StatusNormalClosure)
		_, isOpen := events.Next()
		kit.Equal(t, "the event stream is open", isOpen, false)
		release()
		kit.Equal(t, "the request's answer", (<-inFlight).At("data.syncProvider.run.status").String(), "SUCCEEDED")
		kit.Equal(t, "exit status", p.Wait(), 0)
	})
}
