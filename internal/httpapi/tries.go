package httpapi

import (
	"net/http"
	"net/netip"
	"time"

	"golang.org/x/time/rate"

	"plangraph/internal/background"
)

const (
	freeTries = 5
	tryEvery  = 15 * time.Second
	// wrongTokenDelay holds back the answer to a wrong bearer token, once the client's tries are used up.
	wrongTokenDelay = time.Second
)

// newTries lets each client get a token wrong a few times at once, and after that only now and then.
func newTries(proxies []netip.Prefix) quotas {
	return newQuotas(rate.Every(tryEvery), freeTries, proxies)
}

// slowDown is called before a wrong bearer token is refused. Unlike signing in, it never holds up a right one: an app with a
// revoked key would otherwise lock out every program at its address.
func (s *Server) slowDown(r *http.Request) {
	if s.bearerTries.take(r, s.Now()) > 0 {
		background.Pause(r.Context(), wrongTokenDelay)
	}
}
