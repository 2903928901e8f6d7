package pinelabs

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"

	"plangraph/providers"
	"plangraph/providers/internal/providertest"
)

// vendor accepts only the token that it issued last, and checks the form of each request.
type vendor struct {
	plans string
	// expiry is a field for the token's reply.
	expiry string
	// The failures answer the first requests of their kind.
	tokenFailures, planFailures []http.HandlerFunc

	mu         sync.Mutex
	issued     int
	valid      string
	requestIDs map[string]bool
}

func (v *vendor) connect(t *testing.T) *Client {
	t.Helper()
	v.requestIDs = map[string]bool{}
	url := providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		v.mu.Lock()
		defer v.mu.Unlock()
		id := r.Header.Get("Request-ID")
		if _, err := time.Parse(time.RFC3339, r.Header.Get("Request-Timestamp")); err != nil || uuid.Validate(id) != nil || v.requestIDs[id] {
			t.Errorf("bad headers %v", r.Header)
		}
		v.requestIDs[id] = true
		v.handler(r)(w, r)
	})
	return New(Config{BaseURL: url, ClientID: "shop", ClientSecret: `pa"ss`, Limits: providertest.Fast})
}

func (v *vendor) handler(r *http.Request) (handler http.HandlerFunc) {
	const login = `POST /api/auth/v1/token {"client_id":"shop","client_secret":"pa\"ss","grant_type":"client_credentials"}`
	body, _ := io.ReadAll(r.Body)
	switch request := fmt.Sprintf("%s %s %s", r.Method, r.RequestURI, body); {
	case request == login && len(v.tokenFailures) > 0:
		handler, v.tokenFailures = v.tokenFailures[0], v.tokenFailures[1:]
	case request == login:
		v.issued++
		v.valid = fmt.Sprint("token-", v.issued)
		handler = providertest.Answer(http.StatusOK, fmt.Sprintf(`{"access_token":%q,%s}`, v.valid, cmp.Or(v.expiry, `"expires_in":3600`)))
	case request != "GET /ps/api/v1/public/plans?page=0&size=500&sort=id%2Casc ":
		handler = http.NotFound
	case len(v.planFailures) > 0:
		handler, v.planFailures = v.planFailures[0], v.planFailures[1:]
	case r.Header.Get("Authorization") != "Bearer "+v.valid:
		handler = providertest.Answer(http.StatusUnauthorized, "")
	default:
		handler = providertest.Answer(http.StatusOK, cmp.Or(v.plans, replyOf()))
	}
	return handler
}

func (v *vendor) revoke() {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.valid = "none"
}

func TestConcurrentCallsShareAToken(t *testing.T) {
	var vendor vendor
	client := vendor.connect(t)
	for round := 1; round <= 2; round++ {
		var calls sync.WaitGroup
		for range 8 {
			calls.Go(func() {
				if _, err := client.Fetch(t.Context(), providers.Scope{}); err != nil {
					t.Error(err)
				}
			})
		}
		calls.Wait()
		if vendor.revoke(); vendor.issued != round {
			t.Fatalf("%d tokens after round %d", vendor.issued, round)
		}
	}
}

func TestTokenIsRenewedBeforeItExpires(t *testing.T) {
	at := func(d time.Duration) string { return `"expires_at":"` + time.Now().Add(d).Format(time.RFC3339) + `"` }
	for expiry, want := range map[string]time.Duration{
		at(time.Hour):          59 * time.Minute,
		`"expires_in":"600"`:   9 * time.Minute,
		`"expires_in":40`:      20 * time.Second,
		`"expires_at":"later"`: 9 * time.Minute,
	} {
		vendor := vendor{expiry: expiry}
		client := vendor.connect(t)
		providertest.Fetch(t, client, providers.Scope{})
		if got := time.Until(client.tokens.Current.RenewAt); got > want || got < want-10*time.Second {
			t.Errorf("%s: renews in %s, want %s", expiry, got, want)
		}
		client.tokens.Current.RenewAt = time.Now()
		if providertest.Fetch(t, client, providers.Scope{}); vendor.issued != 2 || len(vendor.requestIDs) != 4 {
			t.Errorf("%s: %d tokens in %d requests", expiry, vendor.issued, len(vendor.requestIDs))
		}
	}
}

func TestFailures(t *testing.T) {
	once := func(status int, body string) []http.HandlerFunc {
		return []http.HandlerFunc{providertest.Answer(status, body)}
	}
	for name, test := range map[string]struct {
		token, plans []http.HandlerFunc
		want         string
		isRefusal    bool
		requests     int
	}{
		"rate limit as 422":  {plans: once(422, `{"code":"API_RATE_LIMIT"}`), want: "<nil>", requests: 3},
		"token outage":       {token: once(503, ""), want: "<nil>", requests: 3},
		"other 422":          {plans: once(422, `{"code":"BAD","message":"Odd token-1"}`), want: "code BAD: Odd [redacted]", requests: 2},
		"no token":           {token: once(200, "{}"), want: "no access_token", requests: 1},
		"wrong secret":       {token: once(401, ""), want: "token: credentials refused", isRefusal: true, requests: 1},
		"wrong secret, 400":  {token: once(400, `{"code":"invalid_client"}`), want: "invalid_client", isRefusal: true, requests: 1},
		"new token also bad": {plans: append(once(401, ""), once(401, "")...), want: "HTTP 401", isRefusal: true, requests: 4},
	} {
		t.Run(name, func(t *testing.T) {
			vendor := vendor{tokenFailures: test.token, planFailures: test.plans}
			_, err := vendor.connect(t).Fetch(t.Context(), providers.Scope{})
			isRefusal := errors.Is(err, providers.ErrRefused)
			if !strings.Contains(fmt.Sprint(err), test.want) || isRefusal != test.isRefusal || len(vendor.requestIDs) != test.requests {
				t.Errorf("got %v after %d requests", err, len(vendor.requestIDs))
			}
		})
	}
}
