// Package metrics counts what an operator needs to see. No label takes a value from a request.
package metrics

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"plangraph/internal/runlog"
	"plangraph/internal/store"
	"plangraph/models"
)

// Metrics belongs to one server.
type Metrics struct {
	registry *prometheus.Registry
	requests *prometheus.CounterVec
	latency  *prometheus.HistogramVec
	errors   *prometheus.CounterVec
	lists    *prometheus.CounterVec

	CacheHits, CacheMisses prometheus.Counter
	OpenStreams            prometheus.Gauge
	// HeavyRunning and HeavyWaiting count the public's operations that take turns.
	HeavyRunning, HeavyWaiting prometheus.Gauge
}

// New also registers what is read from the store at each scrape.
func New(s *store.Store, runs *runlog.Log, configured []models.ProviderCode, now func() time.Time) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		&syncCollector{store: s, runs: runs, providers: configured, now: now},
	)
	for name, pool := range s.DB().Pools() {
		registry.MustRegister(collectors.NewDBStatsCollector(pool, name))
	}
	add := promauto.With(registry)
	cache := add.NewCounterVec(prometheus.CounterOpts{
		Name: "plangraph_response_cache_requests_total", Help: "Cacheable requests, by whether the answer was cached.",
	}, []string{"result"})
	heavy := add.NewGaugeVec(prometheus.GaugeOpts{
		Name: "plangraph_heavy_operations", Help: "Heavy public operations, by whether they run or wait for their turn.",
	}, []string{"state"})
	return &Metrics{
		registry: registry,
		requests: add.NewCounterVec(prometheus.CounterOpts{
			Name: "plangraph_http_requests_total", Help: "HTTP requests by route and status.",
		}, []string{"route", "status"}),
		latency: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "plangraph_http_request_duration_seconds", Help: "Time to answer, subscriptions aside.",
			Buckets: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10},
		}, []string{"route"}),
		errors: add.NewCounterVec(prometheus.CounterOpts{
			Name: "plangraph_graphql_errors_total", Help: "GraphQL errors by code.",
		}, []string{"code"}),
		lists: add.NewCounterVec(prometheus.CounterOpts{
			Name: "plangraph_plan_lists_total", Help: "Lists of plans written, by whether the fast path covered their selection.",
		}, []string{"fast"}),
		HeavyRunning: heavy.WithLabelValues("running"),
		HeavyWaiting: heavy.WithLabelValues("waiting"),
		CacheHits:    cache.WithLabelValues("hit"),
		CacheMisses:  cache.WithLabelValues("miss"),
		OpenStreams:  add.NewGauge(prometheus.GaugeOpts{Name: "plangraph_open_streams", Help: "Open websockets and event streams."}),
	}
}

// Handler serves the metrics in Prometheus's format.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

// CountRequest takes the route's pattern, never the path.
func (m *Metrics) CountRequest(route string, status int) {
	m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
}

// TimeRequest records how long an answer took.
func (m *Metrics) TimeRequest(route string, took time.Duration) {
	m.latency.WithLabelValues(route).Observe(took.Seconds())
}

// ExpectErrors starts these codes' counters at zero. Prometheus sees no increase in a series that begins at one.
func (m *Metrics) ExpectErrors(codes ...models.ErrorCode) {
	for _, code := range codes {
		m.errors.WithLabelValues(string(code))
	}
}

// CountError counts one GraphQL error.
func (m *Metrics) CountError(code string) { m.errors.WithLabelValues(code).Inc() }

// CountPlanList counts one list of plans in an answer.
func (m *Metrics) CountPlanList(isFast bool) {
	m.lists.WithLabelValues(strconv.FormatBool(isFast)).Inc()
}
