package httpapi

import (
	"math"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/maypok86/otter/v2"
	"golang.org/x/time/rate"
)

const maxTrackedClients = 100_000

// quotas let each client do something a few times at once, and after that only at a steady rate.
type quotas struct {
	perSecond rate.Limit
	atOnce    int
	proxies   []netip.Prefix
	clients   *otter.Cache[netip.Addr, *rate.Limiter]
}

func newQuotas(perSecond rate.Limit, atOnce int, proxies []netip.Prefix) quotas {
	return quotas{perSecond, atOnce, proxies, otter.Must(&otter.Options[netip.Addr, *rate.Limiter]{MaximumSize: maxTrackedClients})}
}

// take takes one from the client's quota, or says how many whole seconds it will be until there is one.
func (q quotas) take(r *http.Request, now time.Time) time.Duration {
	quota, _ := q.clients.ComputeIfAbsent(clientOf(r, q.proxies), func() (*rate.Limiter, bool) {
		return rate.NewLimiter(q.perSecond, q.atOnce), false
	})
	if quota.AllowN(now, 1) {
		return 0
	}
	return time.Duration(max(1, math.Ceil((1-quota.TokensAt(now))/float64(q.perSecond)))) * time.Second
}

func (q quotas) forget(r *http.Request) { q.clients.Invalidate(clientOf(r, q.proxies)) }

// clientOf reads X-Forwarded-For from the right, and only for as long as a trusted proxy wrote it.
func clientOf(r *http.Request, proxies []netip.Prefix) netip.Addr {
	client := parseAddress(r.RemoteAddr)
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		previous := parseAddress(strings.TrimSpace(hop))
		if !previous.IsValid() || !slices.ContainsFunc(proxies, func(proxy netip.Prefix) bool { return proxy.Contains(client) }) {
			break
		}
		client = previous
	}
	if client.Is6() {
		// One subscriber has a whole /64.
		return netip.PrefixFrom(client, 64).Masked().Addr()
	}
	return client
}

func parseAddress(text string) netip.Addr {
	address, err := netip.ParseAddr(text)
	if err != nil {
		withPort, _ := netip.ParseAddrPort(text)
		address = withPort.Addr()
	}
	return address.Unmap().WithZone("")
}
