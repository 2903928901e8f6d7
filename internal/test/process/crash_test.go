//go:build unix

package process

import (
	"crypto/sha256"
	"maps"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"plangraph/internal/demo"
	"plangraph/internal/test/kit"
)

// scopeDigests sums up each scope's plans and prices.
func scopeDigests(t *testing.T, db *kit.Database) map[string][sha256.Size]byte {
	digests := map[string][sha256.Size]byte{}
	for _, row := range db.Column(t, "SELECT CONCAT(id, ' ', withdrawn, ' ', price, ' ', listing) FROM listings JOIN offers ON plan_id = id ORDER BY id") {
		parts := strings.SplitN(row, ":", 4)
		scope := parts[1]
		if scope == "digiledge" {
			scope = parts[2]
		}
		previous := digests[scope]
		digests[scope] = sha256.Sum256(append(previous[:], row...))
	}
	return digests
}

func TestKillingASyncLeavesEachScopeWhollyOldOrWhollyNew(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a minute, and the race detector does not reach into other processes")
	}
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		plans, kills := 20_000, 20
		if !strings.HasPrefix(db.Address, "mysql") {
			plans, kills = 3000, 5
		}
		servers := startDemoServers(t, plans)
		env, today := settings(db.Address, servers.Env()...), time.Now()
		list := func(version int) {
			servers.Replace(demo.NewCatalog(demo.Options{Plans: plans, Seed: uint64(version), Now: today}))
		}
		var versions [2]map[string][sha256.Size]byte
		revision := func() int {
			number, err := strconv.Atoi(db.Column(t, "SELECT revision FROM catalog")[0])
			kit.Must(t, err)
			return number
		}
		for version := range versions {
			list(version)
			run(t, 0, env, "sync")
			versions[version] = scopeDigests(t, db)
		}

		moments := rand.New(rand.NewPCG(4, 2))
		version, state, midway := 1, versions[1], 0
		for kill := range kills {
			version = 1 - version
			list(version)
			killAt := revision() + 1 + moments.IntN(len(state)/2)
			p := start(t, env, "sync")
			kit.Eventually(t, "the sync has committed some scopes", func() bool { return revision() >= killAt || p.HasEnded() })
			p.Kill()
			db.Exec(t, "UPDATE providers SET lease_expires_at = 0") // instead of waiting for it

			before := state
			state = scopeDigests(t, db)
			kit.Equal(t, "scopes", len(state), len(before))
			for scope, digest := range state {
				if digest != before[scope] && digest != versions[version][scope] {
					t.Fatalf("after kill %d, %s is neither old nor new", kill, scope)
				}
			}
			if !maps.Equal(state, before) && !maps.Equal(state, versions[version]) {
				midway++
			}
		}
		t.Logf("%d of %d kills came after some commits and before others", midway, kills)
		kit.Equal(t, "a kill came in mid-sync", midway > 0, true)
		run(t, 0, env, "sync")
		kit.Equal(t, "after a whole sync", scopeDigests(t, db), versions[version])
	})
}
