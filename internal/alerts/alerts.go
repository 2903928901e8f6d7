// Package alerts says what needs an admin's attention, and tells the reseller when that starts and ends.
// An alert is worked out from the stored state each time, so it cannot outlast its cause.
package alerts

import (
	"cmp"
	"context"
	"slices"

	"plangraph/internal/store"
	"plangraph/models"
)

// Kinds lists every kind of alert, most urgent first.
func Kinds() []models.AlertKind {
	return []models.AlertKind{
		models.AlertSyncFailing, models.AlertStale, models.AlertChangeHeld, models.AlertMassOffSale,
		models.AlertCostMissing, models.AlertRowUnreadable, models.AlertRaisedToCost, models.AlertFixedPriceSuspended,
	}
}

func urgency(kind models.AlertKind) int { return slices.Index(Kinds(), kind) }

// Current returns the alerts that hold now, most urgent first, and of one kind the oldest first.
func Current(ctx context.Context, s *store.Store) ([]*models.Alert, error) {
	alerts, err := record(ctx, s, true)
	slices.SortStableFunc(alerts, func(a, b *models.Alert) int { return cmp.Or(urgency(a.Kind)-urgency(b.Kind), a.Since.Compare(b.Since)) })
	return alerts, err
}

// Group is the alerts of one kind about one provider.
type Group struct {
	Provider models.ProviderCode
	Kind     models.AlertKind
}

// Count is cheaper than Current. It records nothing, and so never waits for a writer.
func Count(ctx context.Context, s *store.Store) (map[Group]int, error) {
	current, err := readState(s.Rows(ctx), s.Now(), false)
	counts := map[Group]int{}
	for _, alert := range alertsOf(current) {
		counts[Group{alert.Provider, alert.Kind}]++
	}
	return counts, err
}
