package alerts

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// state is all that alerts follow from.
type state struct {
	now       time.Time
	providers []providerState
	scopes    []store.Scope
}

// providerState is how things stand with one provider.
type providerState struct {
	*models.Provider
	Backlog store.Backlog
	// IsStocked says whether it has any plan that is not withdrawn.
	IsStocked bool
	// These leave out hidden and withdrawn plans.
	CostMissing, OnOldRows, RaisedToCost, FixedPriceSuspended store.SomePlans
}

func (s state) nameOf(code models.ProviderCode) string {
	if i := slices.IndexFunc(s.providers, func(p providerState) bool { return p.Code == code }); i >= 0 {
		return s.providers[i].Name()
	}
	return code.Slug()
}

// readState counts and names plans only in detail, which costs time if many are concerned.
func readState(r store.Reader, now time.Time, inDetail bool) (state, error) {
	providers, providersErr := r.ProviderList()
	backlogs, backlogsErr := r.Backlogs()
	scopes, scopesErr := r.WatchedScopes()
	stocked, stockedErr := r.StockedProviders()
	if err := errors.Join(providersErr, backlogsErr, scopesErr, stockedErr); err != nil {
		return state{}, err
	}

	all := state{now: now, scopes: scopes}
	for _, provider := range providers {
		code := provider.Code
		p := providerState{Provider: provider, Backlog: backlogs[code], IsStocked: slices.Contains(stocked, code)}
		var errs [4]error
		if p.IsStocked {
			p.OnOldRows, errs[3] = r.PlansOnOldRows(code, inDetail)
		}
		if p.Currency != "" && p.IsStocked {
			p.CostMissing, errs[0] = r.PlansMissingCost(code, inDetail)
			p.RaisedToCost, errs[1] = r.PlansWithConcern(code, revise.RaisedToCost, inDetail)
			p.FixedPriceSuspended, errs[2] = r.PlansWithConcern(code, revise.FixedPriceSuspended, inDetail)
		}
		if err := errors.Join(errs[:]...); err != nil {
			return state{}, err
		}
		all.providers = append(all.providers, p)
	}
	return all, nil
}

// record returns the alerts that hold now, having recorded any that started or ended.
// Without detail, their messages and plans are not to be used.
func record(ctx context.Context, s *store.Store, inDetail bool) ([]*models.Alert, error) {
	rows := s.BackgroundRows(ctx)
	if inDetail {
		rows = s.Rows(ctx)
	}
	found, err := compare(rows, s.Now(), inDetail)
	if err != nil || len(found.started)+len(found.ended) == 0 {
		return found.current, err
	}
	err = s.RecordAlerts(ctx, func(r store.Reader) (_ []*models.Alert, _ []int64, err error) {
		found, err = compare(r, s.Now(), true)
		return found.started, found.ended, err
	})
	return found.current, err
}

// comparison sets the alerts that hold against those that are recorded.
type comparison struct {
	current, started []*models.Alert
	// ended holds the numbers of rows.
	ended []int64
}

func compare(r store.Reader, now time.Time, inDetail bool) (found comparison, err error) {
	current, err := readState(r, now, inDetail)
	if err != nil {
		return found, err
	}
	recorded, err := r.OpenAlerts()
	if err != nil {
		return found, err
	}
	found.current = alertsOf(current)
	for _, alert := range found.current {
		if open, isRecorded := recorded[alert.ID]; isRecorded {
			alert.Since = open.Since
			delete(recorded, alert.ID)
		} else {
			alert.Since = cmp.Or(alert.Since, now)
			found.started = append(found.started, alert)
		}
	}
	for _, open := range recorded {
		found.ended = append(found.ended, open.Number)
	}
	return found, nil
}
