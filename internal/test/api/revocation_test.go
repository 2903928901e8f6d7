package api

import (
	"net/http"
	"testing"

	"github.com/coder/websocket"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// foothold is all that one secret keeps open on a replica.
type foothold struct {
	client     kit.Client
	idle, busy kit.Socket
	events     kit.Events
}

func hold(t *testing.T, c kit.Client) foothold {
	t.Helper()
	c.Data(t, meQuery, nil)
	return foothold{c, c.Connect(t, nil), c.Connect(t, nil), c.Listen(t, `subscription { catalogChanged { revision } }`, nil)}
}

// awaitEnd does not wait for new requests and operations to be refused: that must be so at once.
func (f foothold) awaitEnd(t *testing.T) {
	t.Helper()
	kit.Equal(t, "a request", f.client.Post(t, meQuery, nil).Status, http.StatusUnauthorized)
	_ = f.busy.Write(kit.JSON(object{"type": "subscribe", "id": "1", "payload": object{"query": `mutation { setPriceList(code: "late", name: "x") { errors { code } } }`}}))
	f.busy.AwaitClose(t)
	kit.Equal(t, "the websocket's end", f.idle.AwaitClose(t), websocket.StatusCode(4403))
	for _, isOpen := f.events.Next(); isOpen; _, isOpen = f.events.Next() {
		t.Log("an event came before the end")
	}
}

func TestWhatOneReplicaRevokesEndsOnAnother(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		here, there := kit.Start(t, db, kit.Setup{}), kit.Start(t, db, kit.Setup{})
		console := func(cookie string) kit.Client { return under(there.Client, "/admin").With("Cookie", cookie) }
		removed, rekeyed, leaving := addMember(t, here, "A", models.RoleOwner), addMember(t, here, "B", models.RoleManager), addMember(t, here, "C", models.RoleManager)
		memberCookie, tokenCookie := signIn(t, here.Client, leaving.key), signIn(t, here.Client, kit.AdminToken)
		ending := []foothold{
			hold(t, removed.on(there.Client)), hold(t, console(signIn(t, here.Client, removed.key))),
			hold(t, rekeyed.on(there.Client)), hold(t, console(signIn(t, here.Client, rekeyed.key))),
			hold(t, console(memberCookie)), hold(t, console(tokenCookie)),
		}
		staying := []foothold{hold(t, leaving.on(there.Client)), hold(t, console(signIn(t, here.Client, leaving.key)))}
		introduced := there.Connect(t, object{"Authorization": "Bearer " + removed.key})

		changeStaff(t, here.Admin(), `removeStaffMember(id: %q)`, removed.id)
		newKey := changeStaff(t, here.Admin(), `replaceStaffKey(id: %q)`, rekeyed.id).Get("secret").String()
		for _, cookie := range []string{memberCookie, tokenCookie} {
			kit.Equal(t, "signing out", here.With("Cookie", cookie).Do(t, http.MethodDelete, "/admin/session", "").Status, http.StatusOK)
		}

		for _, f := range ending {
			f.awaitEnd(t)
		}
		introduced.AwaitClose(t)
		for _, f := range staying {
			kit.Equal(t, "another session or key", f.idle.Run(t, meQuery, nil).At("data.me.name").String(), "C")
		}
		kit.Equal(t, "the lists", kit.Strings(here.Admin().Data(t, `{ priceLists { code } }`, nil).Get("priceLists.#.code")), []string{"public"})
		kit.Equal(t, "the new key", member{key: newKey}.on(there.Client).Data(t, meQuery, nil).Get("me.name").String(), "B")
		kit.Equal(t, "signing in with the old one", trySignIn(t, there.Client, rekeyed.key).Status, http.StatusUnauthorized)
	})
}

func TestALoweredRoleCountsAtOnceOnAnotherReplica(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		here, there := kit.Start(t, db, kit.Setup{}), kit.Start(t, db, kit.Setup{})
		m := addMember(t, here, "Karim", models.RoleManager)
		footholds := []foothold{hold(t, m.on(there.Client)), hold(t, under(there.Client, "/admin").With("Cookie", signIn(t, here.Client, m.key)))}
		const change = `mutation { setPriceList(code: "agents", name: "Agents") { errors { code } } }`
		for _, step := range []struct{ role, code string }{{"MANAGER", ""}, {"VIEWER", "FORBIDDEN"}, {"OWNER", ""}} {
			changeStaff(t, here.Admin(), `setStaffRole(id: %q, role: %s)`, m.id, step.role)
			for _, f := range footholds {
				kit.Equal(t, step.role+" by a request", f.client.Post(t, change, nil).Code(), step.code)
				kit.Equal(t, step.role+" on an open websocket", f.busy.Run(t, change, nil).Code(), step.code)
			}
		}
	})
}

func TestOnlyAScraperIsTakenOnTrustWhileKeysCannotBeChecked(t *testing.T) {
	t.Parallel()
	db := kit.SQLite(t)
	s := kit.Start(t, db, kit.Setup{})
	scraper, other := addMember(t, s, "Prometheus", models.RoleViewer).on(s.Client), addMember(t, s, "Karim", models.RoleViewer).on(s.Client)
	kit.Equal(t, "before", scraper.Do(t, http.MethodGet, "/metrics", "").Status, http.StatusOK)
	db.Exec(t, "ALTER TABLE staff RENAME TO away")
	kit.Equal(t, "its metrics", scraper.Do(t, http.MethodGet, "/metrics", "").Status, http.StatusOK)
	kit.Equal(t, "its query", scraper.Post(t, meQuery, nil).Status, http.StatusServiceUnavailable)
	kit.Equal(t, "another key's metrics", other.Do(t, http.MethodGet, "/metrics", "").Status, http.StatusServiceUnavailable)
	s.Admin().Data(t, meQuery, nil)
}
