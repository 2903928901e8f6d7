package alerts

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"plangraph/internal/message"
	"plangraph/internal/store"
	"plangraph/models"
)

const (
	maxBillersNamed = 10
	maxReasonsNamed = 5
	// forgetFaultAfter ends the alert of a provider that nobody tries any more, as when its settings were removed.
	forgetFaultAfter = 7 * 24 * time.Hour
)

// list gathers alerts. No message about a price names its plan: with its public price, "sells at cost" would give the cost away.
type list []*models.Alert

// add takes a subject, which tells apart the alerts of one kind and provider, and may be empty.
func (l *list) add(kind models.AlertKind, provider models.ProviderCode, subject string, what message.Message) *models.Alert {
	alert := &models.Alert{
		ID:   strings.TrimSuffix(fmt.Sprintf("alert:%s:%s:%s", provider.Slug(), kind, subject), ":"),
		Kind: kind, Provider: provider, Message: what.String(), Translatable: &what,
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
		what := message.New("alert.syncFailing").Text("provider", p.Name()).Part("problem", outage.Cause())
		l.add(models.AlertSyncFailing, p.Code, "", what).Since = outage.Since
	}

	failing := slices.DeleteFunc(slices.Sorted(maps.Keys(p.Backlog.Billers)), func(key string) bool {
		fault := p.Backlog.Billers[key]
		isPartOfOutage := outage != nil && !fault.Since.Before(outage.Since)
		return isPartOfOutage || now.Sub(fault.TriedAt) >= forgetFaultAfter
	})
	if len(failing) == 0 {
		return
	}
	var names []message.Message
	for _, key := range failing[:min(len(failing), maxBillersNamed)] {
		if name := p.Backlog.Billers[key].Name; name != "" {
			key = fmt.Sprintf("%s (%.60s)", key, name)
		}
		names = append(names, message.Verbatim(key))
	}
	if more := len(failing) - len(names); more > 0 {
		names = append(names, message.New("alert.moreBillers").Count(more))
	}
	l.add(models.AlertSyncFailing, p.Code, "billers", message.New("alert.billersFailing").Count(len(failing)).Text("provider", p.Name()).
		Part("billers", names...).Text("first", failing[0]).Part("problem", p.Backlog.Billers[failing[0]].Cause()))
}

func (l *list) addStale(p providerState, now time.Time) {
	advice := message.New("alert.staleAdvice")
	switch {
	case !p.IsStocked || p.IsHidden || !p.IsStaleAt(now):
	case p.LastSyncedAt != nil:
		what := message.New("alert.stale").Text("provider", p.Name()).Time("time", *p.LastSyncedAt).Part("advice", advice)
		l.add(models.AlertStale, p.Code, "", what).Since = p.StaleAt
	case p.Backlog.Provider != nil || len(p.Backlog.Billers) > 0: // or else its first sync is under way
		l.add(models.AlertStale, p.Code, "", message.New("alert.neverSynced").Text("provider", p.Name()).Part("advice", advice))
	}
}

func (l *list) addPrices(p providerState) {
	add := func(kind models.AlertKind, plans store.SomePlans, what message.Message) {
		if len(plans.IDs) > 0 {
			alert := l.add(kind, p.Code, "", what)
			alert.PlanIDs, alert.PriceListCodes = plans.IDs, plans.PriceLists
		}
	}
	add(models.AlertCostMissing, p.CostMissing,
		message.New("alert.costMissing").Text("provider", p.Name()).Part("plans", describePlans(p.CostMissing)))
	add(models.AlertRowUnreadable, p.OnOldRows,
		message.New("alert.rowUnreadable").Text("provider", p.Name()).Part("plans", describePlans(p.OnOldRows)).Part("reasons", describeReasons(p.OnOldRows)...))
	add(models.AlertRaisedToCost, p.RaisedToCost,
		message.New("alert.raisedToCost").Text("provider", p.Name()).Part("plans", describePlans(p.RaisedToCost)))
	add(models.AlertFixedPriceSuspended, p.FixedPriceSuspended,
		message.New("alert.fixedPriceSuspended").Text("provider", p.Name()).Part("plans", describePlans(p.FixedPriceSuspended)))
}

func describeReasons(plans store.SomePlans) (reasons []message.Message) {
	for i, reason := range plans.Reasons[:min(len(plans.Reasons), maxReasonsNamed)] {
		reasons = append(reasons, message.New("alert.planAndReason").Text("plan", plans.IDs[i]).Text("reason", reason))
	}
	if plans.Count > len(reasons) {
		reasons = append(reasons, message.Verbatim("…"))
	}
	return reasons
}

func describePlans(plans store.SomePlans) message.Message {
	count := message.New("common.plans").Count(plans.Count)
	if len(plans.PriceLists) == 0 || slices.Equal(plans.PriceLists, []string{models.PublicPriceList}) {
		return count
	}
	return message.New("alert.onLists").Part("plans", count).Text("lists", fmt.Sprintf("%.200s", strings.Join(plans.PriceLists, ", ")))
}

func (l *list) addScope(scope store.Scope, providerName string) {
	who := message.Verbatim(providerName)
	if scope.Key != "" {
		who = message.New("alert.biller").Part("provider", who).Text("biller", scope.Key)
	}
	for _, hold := range scope.Holds() {
		subject := cmp.Or(scope.Key, "all") + ":" + string(hold.Reason)
		alert := l.add(models.AlertChangeHeld, scope.Provider, subject, message.New("alert.changeHeld").Part("who", who).Part("summary", hold.Summary()))
		alert.Since, alert.PlanIDs = hold.Since, hold.PlanIDs
	}
	if off := scope.OffSale; off != nil {
		alert := l.add(models.AlertMassOffSale, scope.Provider, scope.Key,
			message.New("alert.massOffSale").Part("who", who).Part("plans", message.New("common.plans").Count(off.Plans)))
		alert.Since, alert.PlanIDs = off.Since, off.PlanIDs
	}
}
