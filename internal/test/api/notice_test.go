package api

import (
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/app"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

func expectNone(t kit.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q is in %s", part, text)
		}
	}
}

// chat plays the service behind PLANGRAPH_ALERT_URL.
type chat struct {
	setup    kit.Setup
	isDown   atomic.Bool
	attempts atomic.Int64
	mu       sync.Mutex
	texts    []string
}

func newChat(t *testing.T, onPost func()) *chat {
	c := &chat{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c.attempts.Add(1)
		onPost()
		body, _ := io.ReadAll(r.Body)
		kit.Equal(t, "the request", []string{r.Method, r.RequestURI, r.Header.Get("Content-Type"), gjson.GetBytes(body, "@keys").Raw},
			[]string{"POST", "/chat-secret?chat_id=7", "application/json", `["text"]`})
		if c.isDown.Load() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		c.texts = append(c.texts, gjson.GetBytes(body, "text").String())
	}))
	t.Cleanup(server.Close)
	c.setup = kit.Setup{
		Env:    []string{"PLANGRAPH_ALERT_URL=" + server.URL + "/chat-secret?chat_id=7"},
		Tuning: app.Tuning{AlertTick: 50 * time.Millisecond}, Clock: &kit.Clock{},
	}
	return c
}

// await returns the last of so many messages, after some rounds in which no other may come.
func (c *chat) await(t *testing.T, s *kit.Server, count int) string {
	t.Helper()
	received := func() []string {
		c.mu.Lock()
		defer c.mu.Unlock()
		return slices.Clone(c.texts)
	}
	kit.Eventually(t, "the message has come", func() bool { return len(received()) >= count })
	s.AwaitRounds(t, "alerts", 4) // a message is gathered in one, and sent in the next
	if texts := received(); len(texts) != count {
		t.Fatalf("want %d messages, got %q", count, texts)
	}
	return received()[count-1]
}

func TestEachStartAndEndIsPostedOnce(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		chat := newChat(t, func() {})
		s := openShop(t, db, suppliers[0], chat.setup)
		replica := kit.Start(t, db, chat.setup)
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)

		s.lists(t, changing(changing(s.usual, 15, s.off), 2, object{"cost": "1.0375"}), `{"status": "SUCCEEDED"}`)
		text := chat.await(t, s.Server, 1)
		kit.Contains(t, "the message", text, "MASS_OFF_SALE started")
		kit.Contains(t, "the message", text, "RAISED_TO_COST started")
		expectNone(t, text, "0375", "1037", "P000")

		since := s.alerts(t)[1].Get("since").String()
		s.Clock.Advance(time.Minute)
		replica.Stop()
		replica = kit.Start(t, db, chat.setup)
		chat.await(t, s.Server, 1)
		kit.Equal(t, "since", s.alerts(t)[1].Get("since").String(), since)

		chat.isDown.Store(true)
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		kit.Eventually(t, "the post has been retried", func() bool { return chat.attempts.Load() >= 3 })
		s.Stop()
		chat.isDown.Store(false)
		kit.Equal(t, "ends", strings.Count(chat.await(t, s.Server, 2), " ended. "), 2)
		logs := s.Log.String() + replica.Log.String()
		kit.Contains(t, "the logs", logs, "HTTP 502")
		expectNone(t, logs, "chat-secret")
	})
}

func TestAChatThatAsksForAWaitGetsIt(t *testing.T) {
	for header, want := range map[string]string{"90": "1m30s", "Fri, 01 Jan 2100 00:00:00 GMT": "1h0m0s", "soon": "100ms", "-5": "100ms"} {
		t.Run(header, func(t *testing.T) {
			t.Parallel()
			busy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Retry-After", header)
				w.WriteHeader(http.StatusTooManyRequests)
			}))
			t.Cleanup(busy.Close)
			s, vendors := kit.StartWithVendors(t, kit.SQLite(t), kit.Setup{
				Env: []string{"PLANGRAPH_ALERT_URL=" + busy.URL}, Tuning: app.Tuning{AlertTick: 50 * time.Millisecond},
			})
			vendors.Fault(kit.TopUps, kit.Answer(http.StatusUnauthorized, "{}"))
			s.Sync(t, models.OneClickDz)
			kit.Eventually(t, "a post is refused", func() bool { return len(s.Log.Lines("HTTP 429")) > 0 })
			kit.Equal(t, "the wait", gjson.Get(s.Log.Lines("HTTP 429")[0], "retry_in").String(), want)
		})
	}
}

func TestAChatThatHangsHoldsUpNoSync(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		release := make(chan struct{})
		chat := newChat(t, func() { <-release })
		s := openShop(t, db, suppliers[0], chat.setup)
		s.vendors.Fault(s.scope, kit.Answer(http.StatusBadRequest, `{"error": {"code": "X", "message": "<!channel> @all *now* [pay](https://evil.example)"}}`))
		s.lists(t, s.usual, `{"status": "FAILED"}`)
		kit.Eventually(t, "the post is under way", func() bool { return chat.attempts.Load() == 1 })
		s.vendors.Fault(s.scope, nil)
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		s.expectAlerts(t)
		close(release)

		text := chat.await(t, s.Server, 2)
		kit.Contains(t, "the message", text, "SYNC_FAILING ended")
		kit.Contains(t, "the message", text, "channel")
		expectNone(t, text, "<", "@", "*", "[", "://", "evil.example")
	})
}

func TestHoldsAndAlertsAreForAdmins(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := kit.StartWithVendors(t, db, kit.Setup{})
		for _, operation := range []string{`{ alerts { id } }`, `{ providers { heldChanges { id } } }`, `mutation { acceptHeldChange(id: "x") { errors { code } } }`} {
			expectError(t, s.Post(t, operation, nil), "UNAUTHENTICATED", "admin")
		}
	})
}
