//go:build unix

package process

import (
	"net/http"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"plangraph/graph"
	"plangraph/internal/test/kit"
)

func TestWithNothingConfiguredItRunsTheDemo(t *testing.T) {
	t.Parallel()
	p := start(t, nil)
	c := p.client(t)
	// The log says that it listens, but comes through another pipe.
	kit.Eventually(t, "the banner is whole", func() bool { return strings.Contains(p.stdout.String(), "Agents' key") })
	kit.Contains(t, "the output", p.stdout.String(), "This is the demo")
	kit.Contains(t, "the output", p.stdout.String(), c.URL)
	token := regexp.MustCompile(`Admin token +(\S+)`).FindStringSubmatch(p.stdout.String())[1]
	admin := c.With("Authorization", "Bearer "+token)
	kit.EqualJSON(t, admin.Data(t, `{ priceRules { nodes { target { id } base percent } } }`, nil).Get("priceRules.nodes"),
		`[{"target": {"id": "provider:oneclickdz"}, "base": "COST", "percent": "5"}]`)
	for _, availability := range []string{"WITHDRAWN", "EXPIRED", "DISABLED", "SCHEDULED", "AVAILABLE"} {
		kit.Equal(t, "has "+availability, len(c.Codes(t, kit.Object{"availability": availability})) > 0, true)
	}
	kit.Equal(t, "/shop/", c.Do(t, http.MethodGet, "/shop/", "").Status, http.StatusOK)
	kit.Equal(t, "health", run(t, 0, []string{"PLANGRAPH_ADDR=" + strings.TrimPrefix(c.URL, "http://")}, "health"), "ok\n")

	kit.Must(t, p.Signal(syscall.SIGTERM))
	kit.Equal(t, "exit status", p.Wait(), 0)
	left, err := os.ReadDir(p.folder)
	kit.Must(t, err)
	kit.Equal(t, "files left behind", len(left), 0)
}

func TestDemoAndRealPlansNeverShareADatabase(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		plain := start(t, settings(db.Address)).client(t)
		kit.Equal(t, "plans without --demo", plain.Codes(t, nil), nil)
		kit.Equal(t, "/shop/ without --demo", plain.Do(t, http.MethodGet, "/shop/", "").Status, http.StatusNotFound)

		plain.SetRule(t, kit.Object{"target": "provider:oneclickdz", "base": "COST", "percent": 9})
		kit.Contains(t, "the refusal", run(t, 1, settings(db.Address), "serve", "--demo"), "holds real plans")

		other, vendors := db.Another(t), kit.NewVendors(t)
		start(t, settings(other.Address, vendors.Env()...), "serve", "--demo").client(t)
		kit.Contains(t, "the refusal", run(t, 1, settings(other.Address, vendors.Env()...), "sync"), "holds demo plans")
		kit.Equal(t, "calls to the real provider", vendors.Fetches(kit.TopUps), 0)
	})
}

func TestADatabaseFromANewerVersionIsRefusedUntouched(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		db.Exec(t, "CREATE TABLE goose_db_version (id INT PRIMARY KEY, version_id BIGINT, is_applied BOOLEAN)")
		db.Exec(t, "INSERT INTO goose_db_version VALUES (1, 9999, 1)")
		state := func() []string {
			if file, err := os.ReadFile(db.Address); err == nil {
				return []string{string(file)}
			}
			return db.Column(t, "SHOW TABLES")
		}
		before := state()
		kit.Contains(t, "the refusal", run(t, 1, settings(db.Address)), "version 9999, from a newer plangraph")
		kit.Equal(t, "the database", state(), before)
	})
}

func TestSyncExitStatus(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendors := kit.NewVendors(t)
		env := settings(db.Address, vendors.Env()...)
		expect := func(status int, row string, args ...string) {
			t.Helper()
			kit.Contains(t, "the summary", strings.Join(strings.Fields(run(t, status, env, args...)), " "), row)
		}
		vendors.List(kit.TopUps, kit.FixedSeries(3)...)
		expect(0, "oneclickdz SUCCEEDED 3 0 0 0 0", "sync")
		vendors.List(kit.TopUps)
		expect(3, "oneclickdz HELD 0 0 0 3 0", "sync", "ONECLICKDZ")
		expect(0, "oneclickdz SUCCEEDED 0 0 3 0 0", "sync", "--accept-removals", "oneclickdz")
		vendors.List(kit.TopUps, kit.Fixed("A", -1))
		expect(3, "plan:oneclickdz:A: the amount is not above zero", "sync")
		vendors.Fault(kit.Subscriptions, kit.Answer(http.StatusOK, "<html>"))
		expect(1, "pinelabs FAILED", "sync")
	})
}

func TestCommandsExplainWhatIsWrong(t *testing.T) {
	t.Parallel()
	kit.Contains(t, "sync", run(t, 1, nil, "sync"), "no provider is configured")
	kit.Contains(t, "sync", run(t, 1, nil, "sync", "pinelabs"), "PINELABS_")
	kit.Contains(t, "sync", run(t, 1, nil, "sync", "nobody"), "oneclickdz digiledge pinelabs")
	kit.Contains(t, "serve", run(t, 1, []string{"PLANGRAPH_ADMIN_TOKEN=short"}), "PLANGRAPH_ADMIN_TOKEN")
	kit.Equal(t, "schema", run(t, 0, nil, "schema"), graph.SDL())
	kit.Equal(t, "version", run(t, 0, nil, "version"), "plangraph dev\n")
}
