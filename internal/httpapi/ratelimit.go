package httpapi

import (
	"math"
	"net/http"
	"net/netip"
	"strconv"
	"time"

	"golang.org/x/time/rate"

	"plangraph/models"
)

// burstSeconds of requests may come at once, as when a page loads.
const burstSeconds = 2

// rateLimiter is nil if there is no limit.
type rateLimiter struct{ quotas }

func newRateLimiter(perSecond float64, proxies []netip.Prefix) *rateLimiter {
	if perSecond == 0 {
		return nil
	}
	return &rateLimiter{newQuotas(rate.Limit(perSecond), int(math.Ceil(perSecond*burstSeconds)), proxies)}
}

// wait takes one request from the client's quota, or says how long until there is one.
func (l *rateLimiter) wait(r *http.Request) time.Duration {
	if l == nil {
		return 0
	}
	return l.take(r, time.Now())
}

// refuses also sets Retry-After.
func (l *rateLimiter) refuses(w http.ResponseWriter, r *http.Request) bool {
	wait := l.wait(r)
	if wait > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(int(wait.Seconds())))
	}
	return wait > 0
}

func (l *rateLimiter) exceeded() error {
	return models.Errorf(models.CodeRateLimited, "over the rate limit of %g requests a second", l.perSecond)
}
