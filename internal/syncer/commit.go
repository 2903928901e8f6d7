package syncer

import (
	"cmp"
	"context"
	"crypto/rand"
	"maps"
	"slices"

	"plangraph/internal/admin"
	"plangraph/internal/catalog"
	"plangraph/internal/history"
	"plangraph/internal/reprice"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// fetchedScope is one scope as a run fetched it.
type fetchedScope struct {
	Scope string
	Batch *models.Batch
	// Takeovers are those from another scope, which [catalog.Judge] cannot see.
	Takeovers []catalog.Takeover
	// Widespread is what the run's other scopes have shown. Until that is known, MayWait leaves a doubtful list unapplied.
	Widespread catalog.Faults
	MayWait    bool
}

// scopeResult is what a commit did.
type scopeResult struct {
	models.SyncCounts
	Verdict catalog.Verdict
	// IsWaiting says that nothing was done, and that the list is to be committed again.
	IsWaiting bool
}

// commitScope has a fetched scope judged and applies the verdict, in one transaction that also adds to the run's counts.
// It fails with [runlog.ErrLeaseLost], and changes nothing, unless the run still holds its lease.
func (r *run) commitScope(ctx context.Context, fetched fetchedScope) (result scopeResult, err error) {
	err = r.store.Commit(ctx, func(tx *store.Tx) error {
		tx.RunID = r.lease.RunID()
		if refusal, err := checkCurrency(tx, r.source.Code(), fetched.Batch); refusal != "" || err != nil {
			result = scopeResult{Verdict: catalog.Verdict{Refusal: refusal}}
			return err
		}
		c, err := readScope(tx, r.source.Code(), fetched)
		if err != nil {
			return err
		}
		result = scopeResult{Verdict: catalog.Judge(c.toJudge, fetched.Batch, r.consent, tx.Now)}
		if result.IsWaiting = fetched.MayWait && result.Verdict.IsDoubtful; result.IsWaiting {
			return nil
		}
		if result.Verdict.Refusal == "" {
			if result.SyncCounts, err = c.apply(result.Verdict, fetched.Takeovers); err != nil {
				return err
			}
			result.Verdict.Takeovers = append(result.Verdict.Takeovers, fetched.Takeovers...)
		}
		result.Rejected = len(fetched.Batch.Rejected)
		return r.lease.Count(tx, result.SyncCounts)
	})
	if err != nil {
		return scopeResult{}, err
	}
	return result, nil
}

// scopeCommit is a stored scope, in the transaction that changes it.
type scopeCommit struct {
	tx      *store.Tx
	scope   store.Scope
	plans   map[string]*revise.Plan
	toJudge catalog.Scope
}

func readScope(tx *store.Tx, provider models.ProviderCode, fetched fetchedScope) (c *scopeCommit, err error) {
	c = &scopeCommit{tx: tx}
	if c.scope, err = tx.Scope(provider, fetched.Scope); err != nil {
		return nil, err
	}
	c.scope.Salt = cmp.Or(c.scope.Salt, rand.Text())
	c.toJudge = catalog.Scope{Provider: provider, Key: fetched.Scope, State: c.scope.State, Salt: c.scope.Salt, Widespread: fetched.Widespread}

	listings := make(map[string]*models.Listing, len(fetched.Batch.Listings))
	for i := range fetched.Batch.Listings {
		listings[fetched.Batch.Listings[i].ID] = &fetched.Batch.Listings[i]
	}
	if c.plans, err = tx.ScopePlans(provider, fetched.Scope, listings); err != nil {
		return nil, err
	}
	if c.toJudge.KnownOperators, err = c.knownOperators(fetched.Batch.Operators); err != nil || len(c.plans) == 0 {
		return c, err
	}
	c.toJudge.Plans = make(map[string]catalog.Plan, len(c.plans))
	for id, plan := range c.plans {
		c.toJudge.Plans[id] = catalog.Plan{Listing: plan.Listing, IsWithdrawn: plan.IsWithdrawn}
	}
	if c.toJudge.Notes, err = tx.Notes(provider, fetched.Scope); err != nil {
		return nil, err
	}
	c.toJudge.WithoutSettings, err = c.withoutSettings(slices.Collect(maps.Keys(c.scope.NewOperators)))
	return c, err
}

func (c *scopeCommit) knownOperators(fetched []models.Operator) (map[string]bool, error) {
	known := map[string]bool{}
	for _, plan := range c.plans {
		known[plan.Listing.OperatorID] = true
	}
	stored, err := c.tx.Operators(slices.DeleteFunc(operatorIDs(fetched), func(id string) bool { return known[id] }))
	for id := range stored {
		known[id] = true
	}
	return known, err
}

func operatorIDs(operators []models.Operator) (ids []string) {
	for _, operator := range operators {
		ids = append(ids, operator.ID)
	}
	return ids
}

// withoutSettings returns those of the IDs that would lose nothing by a takeover.
func (c *scopeCommit) withoutSettings(ids []string) (map[string]bool, error) {
	settings, err := c.tx.Settings(ids)
	if err != nil {
		return nil, err
	}
	hasAny, bare := settings.Targets(), map[string]bool{}
	for _, id := range ids {
		bare[id] = !hasAny[id]
	}
	return bare, nil
}

// apply writes what was believed of a fetched scope.
func (c *scopeCommit) apply(verdict catalog.Verdict, fromOtherScope []catalog.Takeover) (counts models.SyncCounts, err error) {
	changedOperators, err := c.saveOperators(verdict.Operators, verdict.State.FirstSpellings)
	if err != nil {
		return counts, err
	}
	if err := admin.TakeOver(c.tx, verdict.Takeovers); err != nil {
		return counts, err
	}
	if err := admin.TakeOverBiller(c.tx, fromOtherScope); err != nil {
		return counts, err
	}
	pass, err := reprice.NewPass(c.tx.Reader, c.tx.Now)
	if err != nil {
		return counts, err
	}
	pass.IsSync = true
	if counts, err = c.applyListings(*pass, verdict); err != nil {
		return counts, err
	}

	// An operator that is back in an earlier spelling may still have withdrawn plans, which follow what it took over.
	for _, takeover := range slices.Concat(verdict.Takeovers, fromOtherScope) {
		if c.toJudge.KnownOperators[takeover.To] {
			changedOperators = append(changedOperators, takeover.To)
		}
	}
	if err := pass.Cover(c.tx.Reader, revise.Reach{Announced: changedOperators, PriceLists: pass.PriceLists}); err != nil {
		return counts, err
	}
	if err := pass.Write(c.tx); err != nil {
		return counts, err
	}

	if err := c.tx.SaveNotes(verdict.Notes); err != nil {
		return counts, err
	}
	if c.scope.State = verdict.State; !verdict.IsStocked {
		return counts, c.tx.DeleteScope(c.scope)
	}
	return counts, c.tx.SaveScope(c.scope)
}

func (c *scopeCommit) applyListings(pass reprice.Pass, verdict catalog.Verdict) (models.SyncCounts, error) {
	counts := models.SyncCounts{Withdrawn: len(verdict.Withdraw)}
	for _, hold := range verdict.State.Holds() {
		counts.Held += hold.Removed + hold.Changed
	}
	for _, listing := range verdict.Listings {
		if stored := c.plans[listing.ID]; stored != nil && store.StoresAlike(stored.Listing, listing) {
			listing = stored.Listing
		}
		pass.Edits = append(pass.Edits, revise.Edit{ID: listing.ID, Listing: listing})
	}
	for _, id := range verdict.Withdraw {
		pass.Edits = append(pass.Edits, revise.Edit{ID: id, Withdraw: true})
	}
	pass.Known, pass.Observe = c.plans, func(r *revise.Revision) {
		switch {
		case r.Before == nil:
			counts.Added++
		case r.IsRelisted():
			counts.Updated++
		}
	}
	err := pass.Write(c.tx)
	return counts, err
}

// saveOperators returns the IDs of known operators that changed, whose plans must then be announced.
func (c *scopeCommit) saveOperators(operators []models.Operator, firstSpellings map[string]string) (changed []string, err error) {
	stored, err := c.tx.Operators(slices.AppendSeq(operatorIDs(operators), maps.Values(firstSpellings)))
	if err != nil {
		return nil, err
	}
	for _, operator := range operators {
		old := *cmp.Or(stored[operator.ID], &models.Operator{})
		operator.Name = cmp.Or(operator.Name, old.Name, operator.Code)
		// A provider's client knows a wholesale operator only by its usual name.
		if first := stored[firstSpellings[operator.ID]]; first != nil && first.IsWholesale {
			operator.IsWholesale = true
		}
		if operator.IsHidden, operator.IsProviderHidden = old.IsHidden, old.IsProviderHidden; operator == old {
			continue
		}
		if err := c.tx.SaveOperator(operator); err != nil {
			return nil, err
		}
		if old.ID == "" {
			continue
		}
		changed = append(changed, old.ID)
		if err := c.tx.AddHistory(history.Change{Cause: models.CauseSync, Subject: old.ID, Field: "name", Before: old.Name, After: operator.Name}); err != nil {
			return nil, err
		}
	}
	return changed, nil
}
