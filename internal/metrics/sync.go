package metrics

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"plangraph/internal/alerts"
	"plangraph/internal/runlog"
	"plangraph/internal/store"
	"plangraph/models"
	"plangraph/providers"
)

var (
	databaseUp = prometheus.NewDesc("plangraph_database_up", "Whether the database answers.", nil, nil)
	syncAge    = prometheus.NewDesc("plangraph_sync_age_seconds",
		"Time since the provider was last fetched completely; +Inf if it never was.", []string{"provider"}, nil)
	syncStatus = prometheus.NewDesc("plangraph_sync_last_status",
		"1 for the status of the provider's last finished run.", []string{"provider", "status"}, nil)
	syncHeld = prometheus.NewDesc("plangraph_sync_held_plans",
		"Plans whose withdrawal, or change of amount or cost, is held.", []string{"provider"}, nil)
	alertCount = prometheus.NewDesc("plangraph_alerts", "Alerts that hold now.", []string{"provider", "kind"}, nil)

	finalStatuses = []models.SyncStatus{models.SyncSucceeded, models.SyncHeld, models.SyncPartial, models.SyncFailed}
)

// syncCollector reads the database, so every replica reports the same, whichever ran the sync.
type syncCollector struct {
	store     *store.Store
	runs      *runlog.Log
	providers []models.ProviderCode
	now       func() time.Time
}

func (c *syncCollector) Describe(out chan<- *prometheus.Desc) {
	out <- databaseUp
	out <- syncAge
	out <- syncStatus
	out <- syncHeld
	out <- alertCount
}

func (c *syncCollector) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value, labels...)
	}
	gauge(databaseUp, oneIf(c.store.IsReachable() && c.collectSyncs(gauge) == nil))
}

func (c *syncCollector) collectSyncs(gauge func(*prometheus.Desc, float64, ...string)) error {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	states, err := c.store.Rows(ctx).Providers()
	if err != nil {
		return err
	}
	for _, code := range c.providers {
		age := math.Inf(1)
		if state := states[models.ProviderID(code)]; state != nil && state.LastSyncedAt != nil {
			age = c.now().Sub(*state.LastSyncedAt).Seconds()
		}
		gauge(syncAge, age, code.Slug())

		runs, err := c.runs.Latest(ctx, code, 2)
		if err != nil {
			return err
		}
		last := &models.SyncRun{}
		if i := slices.IndexFunc(runs, func(run *models.SyncRun) bool { return run.Status != models.SyncRunning }); i >= 0 {
			last = runs[i]
		}
		for _, status := range finalStatuses {
			gauge(syncStatus, oneIf(last.Status == status), code.Slug(), string(status))
		}
	}
	return c.collectAlerts(ctx, gauge)
}

// collectAlerts covers every provider, since one that has lost its settings may still have plans on sale.
func (c *syncCollector) collectAlerts(ctx context.Context, gauge func(*prometheus.Desc, float64, ...string)) error {
	held, err := alerts.HeldChanges(ctx, c.store, c.providers)
	if err != nil {
		return err
	}
	for code, changes := range held {
		plans := 0
		for _, change := range changes {
			plans += change.Removed + change.Changed
		}
		gauge(syncHeld, float64(plans), code.Slug())
	}

	counts, err := alerts.Count(ctx, c.store)
	if err != nil {
		return err
	}
	// The built-in providers have series even while they are not in use, and so has any that an alert is about.
	codes := slices.Clone(c.providers)
	for _, profile := range providers.BuiltIn() {
		codes = append(codes, profile.Code)
	}
	for group := range counts {
		codes = append(codes, group.Provider)
	}
	for _, code := range slices.Compact(slices.Sorted(slices.Values(codes))) {
		for _, kind := range alerts.Kinds() {
			gauge(alertCount, float64(counts[alerts.Group{Provider: code, Kind: kind}]), code.Slug(), string(kind))
		}
	}
	return nil
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
