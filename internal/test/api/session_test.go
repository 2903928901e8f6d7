package api

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

const rulesQuery = `{ priceRules { totalCount } }`

func trySignIn(t *testing.T, c kit.Client, token string) kit.Reply {
	t.Helper()
	return c.Do(t, http.MethodPost, "/admin/session", kit.JSON(object{"token": token}))
}

func cookieOf(t *testing.T, reply kit.Reply) *http.Cookie {
	t.Helper()
	cookie, err := http.ParseSetCookie(reply.Header.Get("Set-Cookie"))
	kit.Must(t, err)
	return cookie
}

// signIn returns the Cookie header that a browser would send from then on.
func signIn(t *testing.T, c kit.Client, token string) string {
	t.Helper()
	cookie := cookieOf(t, trySignIn(t, c, token))
	return cookie.Name + "=" + cookie.Value
}

// under gives a client whose /graphql is the one below a path.
func under(c kit.Client, path string) kit.Client {
	c.URL += path
	return c
}

func consoleStatus(t *testing.T, c kit.Client, cookie string) int {
	t.Helper()
	return under(c, "/admin").With("Cookie", cookie).Post(t, rulesQuery, nil).Status
}

func TestSigningInGivesAGuardedCookie(t *testing.T) {
	s := kit.Start(t, kit.SQLite(t), kit.Setup{})
	kit.Equal(t, "state", s.Do(t, http.MethodGet, "/admin/session", "").Body, "SIGNED_OUT\n")
	reply := trySignIn(t, s.Client, " "+kit.AdminToken+"\n")
	cookie := cookieOf(t, reply)
	kit.Equal(t, "HttpOnly", cookie.HttpOnly, true)
	kit.Equal(t, "SameSite", cookie.SameSite, http.SameSiteStrictMode)
	kit.Equal(t, "seconds", cookie.MaxAge, 12*60*60)
	kit.Equal(t, "path and domain, which the browser is to choose", cookie.Path+cookie.Domain, "")
	kit.Equal(t, "Secure over HTTP", cookie.Secure, false)
	kit.Equal(t, "Cache-Control", reply.Header.Get("Cache-Control"), "no-store")

	signedIn := s.With("Cookie", cookie.Name+"=stale; "+cookie.Name+"="+cookie.Value)
	kit.Equal(t, "state", signedIn.Do(t, http.MethodGet, "/admin/session", "").Body, "SIGNED_IN\n")
	under(signedIn, "/admin").With("Authorization", "Basic cHJveHk6cGFzcw==").Data(t, rulesQuery, nil)
	kit.Equal(t, "signing out drops it", cookieOf(t, signedIn.Do(t, http.MethodDelete, "/admin/session", "")).MaxAge, -1)

	for header, value := range map[string]string{"X-Forwarded-Proto": "https", "Origin": "https://plans.example"} {
		behindProxy := s.With("Sec-Fetch-Site", "same-origin").With(header, value)
		kit.Equal(t, "Secure by "+header, cookieOf(t, trySignIn(t, behindProxy, kit.AdminToken)).Secure, true)
	}
	kit.Equal(t, "the cookie holds the token", strings.Contains(cookie.Value, kit.AdminToken), false)
	kit.Equal(t, "log lines with a secret", len(s.Log.Lines(kit.AdminToken))+len(s.Log.Lines(cookie.Value)), 0)
}

func TestASessionWorksOnEveryReplicaUntilItOrItsTokenEnds(t *testing.T) {
	const next = "the-next-admin-token-9876543210"
	db, clock := kit.SQLite(t), &kit.Clock{}
	start := func(tokens string) kit.Client {
		return kit.Start(t, db, kit.Setup{Clock: clock, Env: []string{"PLANGRAPH_ADMIN_TOKEN=" + tokens}}).Client
	}
	first, rotating, rotated := start(kit.AdminToken), start(next+","+kit.AdminToken), start(next)
	cookie := signIn(t, first, kit.AdminToken)
	kit.Equal(t, "on another replica", consoleStatus(t, rotating, cookie), http.StatusOK)
	kit.Equal(t, "once its token is gone", consoleStatus(t, rotated, cookie), http.StatusUnauthorized)
	kit.Equal(t, "that of the token which stays", consoleStatus(t, rotated, signIn(t, rotating, next)), http.StatusOK)

	name, value, _ := strings.Cut(cookie, "=")
	stored := db.Column(t, "SELECT hash FROM sessions UNION ALL SELECT opened_with FROM sessions")
	for _, forged := range append(stored, "", value[1:], value+"A", strings.ToLower(value), kit.AdminToken) {
		kit.Equal(t, "forged as "+forged, consoleStatus(t, first, name+"="+forged), http.StatusUnauthorized)
	}
	kit.Equal(t, "as a bearer token", first.With("Authorization", "Bearer "+value).Post(t, rulesQuery, nil).Status, http.StatusUnauthorized)

	clock.Advance(12*time.Hour - time.Second)
	socket := under(first, "/admin").With("Cookie", cookie).Dial(t)
	socket.Send(t, object{"type": "connection_init"})
	kit.Equal(t, "first message", socket.Receive(t).Get("type").String(), "connection_ack")
	socket.AwaitClose(t) // in the session's last second
	clock.Advance(time.Second)
	kit.Equal(t, "after twelve hours", consoleStatus(t, first, cookie), http.StatusUnauthorized)
}

func TestOnlyTheConsolesOwnOriginCanUseTheCookie(t *testing.T) {
	s, _ := kit.StartWithVendors(t, kit.SQLite(t), kit.Setup{})
	signedIn := s.With("Cookie", signIn(t, s.Client, kit.AdminToken))
	query := "?" + url.Values{"query": {rulesQuery}}.Encode()
	routes := [][3]string{
		{"POST", "/admin/graphql", kit.Body(rulesQuery, nil)}, {"GET", "/admin/graphql" + query},
		{"GET", "/admin/explorer/graphql" + query}, {"GET", "/admin/preview/public/graphql" + query},
		{"GET", "/admin/sheets/export?format=csv"}, {"POST", "/admin/sheets/preview", "target,percent\n"},
	}
	own := []kit.Client{
		signedIn.With("Origin", s.URL),
		signedIn.With("Origin", "https://plans.example").With("Sec-Fetch-Site", "same-origin"), // a proxy changed the host
	}
	foreign := map[string]kit.Client{
		"another site":           signedIn.With("Origin", "https://other.example").With("Sec-Fetch-Site", "cross-site"),
		"a subdomain's image":    signedIn.With("Sec-Fetch-Site", "same-site"),
		"another site, by HTTP":  signedIn.With("Origin", "http://other.example"),
		"another port":           signedIn.With("Origin", "http://127.0.0.1:1"),
		"a host that starts so":  signedIn.With("Origin", s.URL+".other.example"),
		"a page with no address": signedIn.With("Origin", "null"),
	}
	for _, route := range routes {
		for _, c := range own {
			reply := c.Do(t, route[0], route[1], route[2])
			kit.Equal(t, route[1], reply.Status, http.StatusOK)
			kit.Equal(t, route[1]+" has errors", reply.At("errors").Exists(), false)
			kit.Equal(t, route[1]+" may be kept", reply.Header.Get("Cache-Control")+reply.Header.Get("ETag"), "no-store")
		}
		for who, c := range foreign {
			reply := c.Do(t, route[0], route[1], route[2])
			kit.Equal(t, who+" at "+route[1], reply.Status, http.StatusUnauthorized)
			preflight := c.With("Access-Control-Request-Method", "POST").Do(t, http.MethodOptions, route[1], "")
			kit.Equal(t, "CORS for "+who, reply.Header.Get("Access-Control-Allow-Origin")+preflight.Header.Get("Access-Control-Allow-Origin"), "")
		}
	}
	for who, c := range foreign {
		kit.Equal(t, who+" signs in", trySignIn(t, c, kit.AdminToken).Status, http.StatusForbidden)
		kit.Equal(t, who+" signs out", c.Do(t, http.MethodDelete, "/admin/session", "").Status, http.StatusForbidden)
	}

	kit.EqualJSON(t, under(own[0], "/admin").Connect(t, nil).Run(t, rulesQuery, nil).At("data"), `{"priceRules": {"totalCount": 0}}`)
	header := http.Header{"Cookie": {signIn(t, s.Client, kit.AdminToken)}, "Origin": {"http://127.0.0.1:1"}}
	//nolint:bodyclose // the library closes the handshake's body
	_, response, _ := websocket.Dial(t.Context(), s.URL+"/admin/graphql", &websocket.DialOptions{Subprotocols: []string{"graphql-transport-ws"}, HTTPHeader: header})
	kit.Equal(t, "a websocket from another origin", response.StatusCode, http.StatusUnauthorized)
}

func TestThePublicRoutesIgnoreTheCookie(t *testing.T) {
	s := kit.Start(t, kit.SQLite(t), kit.Setup{})
	signedIn := s.With("Cookie", signIn(t, s.Client, kit.AdminToken)).With("Origin", s.URL).With("Sec-Fetch-Site", "same-origin")
	// The console asks first, which would put its answer into any cache that kept it.
	kit.Equal(t, "the console's error", under(signedIn, "/admin").Get(t, rulesQuery, nil).Code(), "")
	under(signedIn, "/admin").Data(t, rulesQuery, nil)
	for transport, send := range transports(t, signedIn) {
		kit.Equal(t, "over "+transport, send(rulesQuery, nil).Code(), "UNAUTHENTICATED")
	}
	kit.Equal(t, "/metrics", signedIn.Do(t, http.MethodGet, "/metrics", "").Status, http.StatusUnauthorized)
	kit.Equal(t, "/shop/", signedIn.Do(t, http.MethodGet, "/shop/", "").Status, http.StatusNotFound)
}

func TestRepeatedWrongTokensMustWait(t *testing.T) {
	s := kit.Start(t, kit.SQLite(t), kit.Setup{Env: []string{"PLANGRAPH_TRUSTED_PROXIES=127.0.0.1"}})
	guesser, other := s.With("X-Forwarded-For", "192.0.2.1"), s.With("X-Forwarded-For", "192.0.2.2")
	for i := range 5 {
		reply := trySignIn(t, guesser, strings.Repeat("x", i))
		kit.Equal(t, "try "+strconv.Itoa(i), reply.Status, http.StatusUnauthorized)
		kit.Equal(t, "its cookie", reply.Header.Get("Set-Cookie"), "")
	}
	held := trySignIn(t, guesser, kit.AdminToken)
	kit.Equal(t, "even a right guess", held.Status, http.StatusTooManyRequests)
	kit.Equal(t, "Retry-After", held.Header.Get("Retry-After"), "15")
	for range 7 {
		kit.Equal(t, "another client", trySignIn(t, other, kit.AdminToken).Status, http.StatusCreated)
	}

	s.Clock.Advance(16 * time.Second)
	kit.Equal(t, "one more try", trySignIn(t, guesser, "wrong").Status, http.StatusUnauthorized)
	kit.Equal(t, "and no second", trySignIn(t, guesser, "wrong").Status, http.StatusTooManyRequests)
	s.Clock.Advance(15 * time.Second)
	kit.Equal(t, "the right token, later", trySignIn(t, guesser, kit.AdminToken).Status, http.StatusCreated)

	asForm := other.With("Content-Type", "text/plain")
	kit.Equal(t, "what a form could send", trySignIn(t, asForm, kit.AdminToken).Status, http.StatusBadRequest)
}

func TestRepeatedWrongBearerTokensAreAnsweredLate(t *testing.T) {
	s := kit.Start(t, kit.SQLite(t), kit.Setup{})
	wrong := s.With("Authorization", "Bearer wrong")
	for range 5 {
		wrong.Post(t, rulesQuery, nil)
	}
	began := time.Now()
	kit.Equal(t, "status", wrong.Post(t, rulesQuery, nil).Status, http.StatusUnauthorized)
	kit.Equal(t, "it waited", time.Since(began) >= time.Second, true)
	s.Admin().Data(t, rulesQuery, nil)
	kit.Equal(t, "signing in", trySignIn(t, s.Client, kit.AdminToken).Status, http.StatusCreated)
}

func TestWithNoAdminTokenNobodySignsIn(t *testing.T) {
	s := kit.Start(t, kit.SQLite(t), kit.Setup{Env: []string{"PLANGRAPH_ADMIN_TOKEN="}})
	kit.Equal(t, "state", s.Do(t, http.MethodGet, "/admin/session", "").Body, "NO_ADMIN_TOKEN\n")
	kit.Equal(t, "an empty token", trySignIn(t, s.Client, "").Status, http.StatusUnauthorized)
}

func TestTheConsolesPagesAreServedUnderAStrictPolicy(t *testing.T) {
	s := kit.Start(t, kit.SQLite(t), kit.Setup{})
	kit.Equal(t, "/admin leads to", s.Do(t, http.MethodGet, "/admin", "").Header.Get("Location"), "admin/")
	page := s.Do(t, http.MethodGet, "/admin/", "")
	kit.Equal(t, "status", page.Status, http.StatusOK)
	policy := page.Header.Get("Content-Security-Policy")
	for _, directive := range []string{"default-src 'none'", "script-src 'self';", "frame-ancestors 'none'", "require-trusted-types-for 'script'"} {
		kit.Contains(t, "the policy", policy, directive)
	}
	kit.Equal(t, "it allows something unsafe", strings.Contains(policy, "unsafe"), false)
	kit.Contains(t, "a script's type", s.Do(t, http.MethodGet, "/admin/screens/plans.js", "").Header.Get("Content-Type"), "javascript")
	kit.Equal(t, "a folder", s.Do(t, http.MethodGet, "/admin/screens/", "").Status, http.StatusNotFound)
}

func TestOnlyAnAdminGetsGraphiQLSignedInAndThePreview(t *testing.T) {
	s, vendors := kit.StartWithVendors(t, kit.SQLite(t), kit.Setup{})
	vendors.List(kit.TopUps, kit.Fixed("F", 1000))
	s.Sync(t, models.OneClickDz)
	s.Admin().Data(t, `mutation { setPriceList(code: "agents", name: "Agents") { errors { message } } }`, nil)
	s.SetRule(t, object{"target": "plan:oneclickdz:F", "priceList": "agents", "fixedPrice": 999})
	signedIn := s.With("Cookie", signIn(t, s.Client, kit.AdminToken))

	for page, back := range map[string]string{"/admin/explorer/": "../", "/admin/preview/agents/shop/": "../../../"} {
		kit.Equal(t, page, signedIn.Do(t, http.MethodGet, page, "").Status, http.StatusOK)
		kit.Equal(t, page+" sends others to", s.Do(t, http.MethodGet, page, "").Header.Get("Location"), back)
	}
	preview := signedIn.Do(t, http.MethodGet, "/admin/preview/%3Cb%3E/shop/", "").Body
	kit.Contains(t, "the preview", preview, "the list “&lt;b&gt;”")
	kit.Equal(t, "it calls the plans invented", strings.Contains(preview, "invented"), false)
	kit.Equal(t, "the agents' price", under(signedIn, "/admin/preview/agents").Price(t, "plan:oneclickdz:F"), "999.00")
	kit.Equal(t, "the public price", under(signedIn, "/admin/preview/public").Price(t, "plan:oneclickdz:F"), "1000.00")

	key := s.Admin().Data(t, `mutation { createPriceListKey(priceList: "agents", label: "x") { secret } }`, nil).Get("createPriceListKey.secret")
	asAgent := under(signedIn, "/admin/explorer").With("Authorization", "Bearer "+key.String())
	kit.Equal(t, "a key typed into GraphiQL", asAgent.Post(t, rulesQuery, nil).Code(), "UNAUTHENTICATED")
}
