package alerts

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"plangraph/internal/catalog"
	"plangraph/internal/store"
	"plangraph/models"
)

const (
	maxBillersNamed = 10
	// forgetFaultAfter ends the alert of a provider that nobody tries any more, as when its settings were removed.
	forgetFaultAfter = 7 * 24 * time.Hour
)

// list gathers alerts. No message names a plan: with its public price, "sells at cost" would give the cost away.
type list []*models.Alert

// add takes a subject, which tells apart the alerts of one kind and provider, and may be empty.
func (l *list) add(kind models.AlertKind, provider models.ProviderCode, subject, format string, args ...any) *models.Alert {
	alert := &models.Alert{
		ID:   strings.TrimSuffix(fmt.Sprintf("alert:%s:%s:%s", provider.Slug(), kind, subject), ":"),
		Kind: kind, Provider: provider, Message: fmt.Sprintf(format, args...),
	}
	*l = append(*l, alert)
	return alert
}

func alertsOf(current state) []*models.Alert {
	all := list{}
	for _, provider := range current.providers {
		all.addFaults(provider, current.now)
		all.addStale(provider, current.now)
		all.addPrices(provider)
	}
	for _, scope := range current.scopes {
		all.addScope(scope, current.nameOf(scope.Provider))
	}
	return all
}

// addFaults keeps an outage apart from failing billers, so that one biller that always fails cannot hide it.
func (l *list) addFaults(p providerState, now time.Time) {
	outage := p.Backlog.Provider
	if outage != nil && now.Sub(outage.TriedAt) < forgetFaultAfter {
		l.add(models.AlertSyncFailing, p.Code, "", "%s cannot be synced: %s. Its plans stay as they were. Remove the cause, then sync again.",
			p.Name(), outage.Problem).Since = outage.Since
	}

	failing := slices.DeleteFunc(slices.Sorted(maps.Keys(p.Backlog.Billers)), func(key string) bool {
		fault := p.Backlog.Billers[key]
		isPartOfOutage := outage != nil && !fault.Since.Before(outage.Since)
		return isPartOfOutage || now.Sub(fault.TriedAt) >= forgetFaultAfter
	})
	if len(failing) == 0 {
		return
	}
	var names []string
	for _, key := range failing[:min(len(failing), maxBillersNamed)] {
		if name := p.Backlog.Billers[key].Name; name != "" {
			key = fmt.Sprintf("%s (%.60s)", key, name)
		}
		names = append(names, key)
	}
	if more := len(failing) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	l.add(models.AlertSyncFailing, p.Code, "billers",
		"%s of %s cannot be synced: %s. For %s: %s. Their plans stay as they were. Ask the supplier, or leave them out of DIGILEDGE_BILLERS.",
		catalog.Count(len(failing), "biller"), p.Name(), strings.Join(names, ", "), failing[0], p.Backlog.Billers[failing[0]].Problem)
}

func (l *list) addStale(p providerState, now time.Time) {
	const advice = "Its plans still sell, at prices that may be out of date. Check its schedule and its last runs, or hide it."
	switch {
	case !p.IsStocked || p.IsHidden || !p.IsStaleAt(now):
	case p.LastSyncedAt != nil:
		l.add(models.AlertStale, p.Code, "", "%s was last synced completely at %s. %s", p.Name(), p.LastSyncedAt.Format(time.RFC3339), advice).Since = p.StaleAt
	case p.Backlog.Provider != nil || len(p.Backlog.Billers) > 0: // or else its first sync is under way
		l.add(models.AlertStale, p.Code, "", "%s was never synced completely. %s", p.Name(), advice)
	}
}

func (l *list) addPrices(p providerState) {
	for _, price := range []struct {
		kind  models.AlertKind
		plans store.SomePlans
		// format takes the provider's name and the plans.
		format string
	}{
		{models.AlertCostMissing, p.CostMissing,
			"%s no longer states a cost for %s. The last stated one is used. Ask the supplier whether it still holds."},
		{models.AlertRaisedToCost, p.RaisedToCost,
			"%s: the price of %s would be below cost, and was raised to it. There is no margin until you raise the price rule."},
		{models.AlertFixedPriceSuspended, p.FixedPriceSuspended,
			"%s changed the face value of %s after a fixed price was set. The next rule applies until you set the fixed price again or delete it."},
	} {
		if len(price.plans.IDs) == 0 {
			continue
		}
		plans := catalog.Count(price.plans.Count, "plan")
		if lists := price.plans.PriceLists; len(lists) > 0 && !slices.Equal(lists, []string{models.PublicPriceList}) {
			plans += fmt.Sprintf(" (price lists: %.200s)", strings.Join(lists, ", "))
		}
		l.add(price.kind, p.Code, "", price.format, p.Name(), plans).PlanIDs = price.plans.IDs
	}
}

func (l *list) addScope(scope store.Scope, who string) {
	if scope.Key != "" {
		who += ", biller " + scope.Key
	}
	for _, hold := range scope.Holds() {
		subject := cmp.Or(scope.Key, "all") + ":" + string(hold.Reason)
		alert := l.add(models.AlertChangeHeld, scope.Provider, subject, "%s: %s. Look at the held change, and accept it if it is right.", who, hold.Summary())
		alert.Since, alert.PlanIDs = hold.Since, hold.PlanIDs
	}
	if off := scope.OffSale; off != nil {
		alert := l.add(models.AlertMassOffSale, scope.Provider, scope.Key,
			"%s: %s went off sale at once. They return as soon as a sync finds them on again. If this lasts, ask the supplier.",
			who, catalog.Count(off.Plans, "plan"))
		alert.Since, alert.PlanIDs = off.Since, off.PlanIDs
	}
}
