package alerts

import (
	"errors"
	"slices"
	"time"

	"plangraph/internal/revise"
	"plangraph/internal/runlog"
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
	Backlog runlog.Backlog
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
	backlogs, backlogsErr := runlog.Backlogs(r)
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
