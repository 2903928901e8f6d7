//go:build unix

package process

import (
	"net/http"
	"regexp"
	"syscall"
	"testing"

	"plangraph/internal/test/kit"
)

// startBehindAnotherUpgrade starts a server that waits for another's migration until release is called.
func startBehindAnotherUpgrade(t *testing.T) (p *process, c kit.Client, release func()) {
	db := kit.MySQL(t)
	kit.Start(t, db, kit.Setup{}).Stop()
	db.Exec(t, "DELETE FROM goose_db_version ORDER BY version_id DESC LIMIT 1")
	db.Exec(t, "UPDATE goose_lock SET locked = 1, locked_by = 'another', lease_expires_at = '2037-01-01'")

	p = start(t, settings(db.Address, "PLANGRAPH_CORS_ORIGINS=https://shop.example"))
	kit.Eventually(t, "the server waits", func() bool { return len(p.stderr.Lines("upgrading the database")) > 0 })
	c.URL = regexp.MustCompile(`http://[\d.:]+`).FindString(p.stderr.String())
	return p, c, func() { db.Exec(t, "UPDATE goose_lock SET locked = 0") }
}

func TestAStartingServerIsAliveButNotReady(t *testing.T) {
	t.Parallel()
	p, c, release := startBehindAnotherUpgrade(t)
	kit.Equal(t, "/healthz", c.Do(t, http.MethodGet, "/healthz", "").Status, http.StatusOK)
	expectRefusal := func(method, path string) kit.Reply {
		t.Helper()
		reply := c.With("Origin", "https://shop.example").Do(t, method, path, "")
		kit.Equal(t, path, reply.Status, http.StatusServiceUnavailable)
		kit.Equal(t, path, []string{reply.Header.Get("Retry-After"), reply.Header.Get("Cache-Control")}, []string{"2", "no-store"})
		return reply
	}
	for _, path := range []string{"/readyz", "/admin/", "/metrics"} {
		expectRefusal(http.MethodGet, path)
	}
	for _, path := range []string{"/graphql", "/graphql/", "/admin/graphql"} {
		kit.Equal(t, path, expectRefusal(http.MethodPost, path).Code(), "UNAVAILABLE")
	}
	kit.Equal(t, "CORS", expectRefusal(http.MethodGet, "/graphql").Header.Get("Access-Control-Allow-Origin"), "https://shop.example")
	kit.Contains(t, "plangraph health", run(t, 1, []string{"PLANGRAPH_ADDR=" + c.URL[len("http://"):]}, "health"), "is starting")

	release()
	kit.Equal(t, "/readyz", p.client(t).Do(t, http.MethodGet, "/readyz", "").Status, http.StatusOK)
	kit.EqualJSON(t, c.Data(t, "{ plans { totalCount } }", nil), `{"plans": {"totalCount": 0}}`)
}

func TestAStartingServerEndsCleanlyOnSIGTERM(t *testing.T) {
	t.Parallel()
	p, _, _ := startBehindAnotherUpgrade(t)
	kit.Must(t, p.Signal(syscall.SIGTERM))
	kit.Equal(t, "the status after "+p.stderr.String(), p.Wait(), 0)
}
