//go:build unix

package process

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"plangraph/internal/test/kit"
)

func TestTheServerRidesOutItsDatabase(t *testing.T) {
	t.Parallel()
	db := kit.MySQL(t)
	run(t, 0, settings(db.Address, startDemoServers(t, 500).Env()...), "sync")
	address, err := url.Parse(db.Address)
	kit.Must(t, err)
	link := kit.NewCable(t, address.Host)
	address.Host = link.Host
	c := start(t, settings(address.String())).client(t)

	var requests, answered, unavailable atomic.Int64
	uncached := func() (kit.Reply, error) {
		query := `{ plans(first: 5) { totalCount nodes { operator { name } } } } #` + strconv.FormatInt(requests.Add(1), 10)
		return c.Try(http.MethodPost, "/graphql", kit.Body(query, nil))
	}
	var load sync.WaitGroup
	var isOver atomic.Bool
	defer load.Wait()
	defer isOver.Store(true)
	for range 4 {
		load.Go(func() {
			for ; !isOver.Load(); time.Sleep(5 * time.Millisecond) {
				switch reply, err := uncached(); {
				case err == nil && reply.Code() == "" && reply.At("data.plans.nodes.#").Int() == 5:
					answered.Add(1)
				// The outage itself must end the request, not the time limit.
				case reply.Code() == "UNAVAILABLE" && !strings.Contains(reply.Body, "time limit"):
					unavailable.Add(1)
				default:
					t.Errorf("got %v, %s", err, reply.Body)
					return
				}
			}
		})
	}
	rises := func(counter *atomic.Int64) func() bool {
		from := counter.Load()
		return func() bool { return counter.Load() > from+20 }
	}
	status := func(path string) int { return c.Do(t, http.MethodGet, path, "").Status }

	for _, isFrozen := range []bool{false, true} {
		kit.Eventually(t, "queries are answered", rises(&answered))
		kit.Eventually(t, "a query is cached", func() bool {
			hits := c.Metric(t, `plangraph_response_cache_requests_total{result="hit"}`)
			c.Data(t, `{ plans { totalCount } }`, nil)
			return c.Metric(t, `plangraph_response_cache_requests_total{result="hit"}`) > hits
		})
		if isFrozen {
			link.Freeze()
		} else {
			link.Cut()
		}
		kit.Eventually(t, "/readyz fails", func() bool { return status("/readyz") == http.StatusServiceUnavailable })
		kit.Eventually(t, "queries are refused", rises(&unavailable))
		kit.Equal(t, "/healthz", status("/healthz"), http.StatusOK)
		change := c.Admin().Post(t, `mutation { setHidden(target: "provider:pinelabs", hidden: true) { errors { code } } }`, nil)
		kit.Equal(t, "a change", change.Code(), "UNAVAILABLE")
		c.Data(t, `{ plans { totalCount } }`, nil)
		kit.Contains(t, "health", run(t, 1, []string{"PLANGRAPH_ADDR=" + strings.TrimPrefix(c.URL, "http://")}, "health"), "not ready")
		link.Mend()
		kit.Eventually(t, "/readyz passes", func() bool { return status("/readyz") == http.StatusOK })
	}
	kit.Eventually(t, "queries are answered", rises(&answered))
}
