// Package upgrade finishes what migrations cannot, because it takes the code that prices plans and judges suppliers.
// Each step finds its own work in the rows. So it also runs after a kill, and over an older release's restored tables.
package upgrade

import (
	"cmp"
	"context"
	"log/slog"

	"plangraph/internal/admin"
	"plangraph/internal/history"
	"plangraph/internal/pricing"
	"plangraph/internal/reprice"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// Finish brings a store's rows up to this release. Each step reads first, so that a start seldom waits for the lock.
func Finish(ctx context.Context, s *store.Store, log *slog.Logger) error {
	if err := upgradePrices(ctx, s, log); err != nil {
		return err
	}
	return adoptOldHolds(ctx, s)
}

// findWork returns the rules that still assume a cost, and whether there is any reason to price all plans again.
func findWork(r store.Reader) (assuming []*models.PriceRule, isNeeded bool, err error) {
	if assuming, err = r.RulesWithAssumedCosts(); err != nil || len(assuming) > 0 {
		return assuming, true, err
	}
	isNeeded, err = r.NeedsRepricing()
	return nil, isNeeded, err
}

func upgradePrices(ctx context.Context, s *store.Store, log *slog.Logger) error {
	if _, isNeeded, err := findWork(s.WriterRows(ctx)); err != nil || !isNeeded {
		return err
	}
	log.Info("upgrading the stored prices")
	var commissions, dropped, moved int
	err := s.Commit(ctx, func(tx *store.Tx) error {
		commissions, dropped, moved = 0, 0, 0
		assuming, isNeeded, err := findWork(tx.Reader)
		if err != nil || !isNeeded { // another replica was first
			return err
		}
		if commissions, dropped, err = adoptAssumedCosts(tx, assuming); err != nil {
			return err
		}
		if moved, err = priceEveryPlan(tx); err != nil {
			return err
		}
		return tx.NoteRepriced()
	})
	if err == nil && commissions > 0 {
		log.Warn("the rules' assumed costs are now commissions; the history has the details", "commissions", commissions, "dropped", dropped, "moved", moved)
	}
	return err
}

// adoptAssumedCosts turns them into commissions. Where the lists disagree about a target, the highest cost is kept,
// since a cost that is too low would sell at a loss.
func adoptAssumedCosts(tx *store.Tx, rules []*models.PriceRule) (commissions, dropped int, err error) {
	if len(rules) == 0 {
		return 0, 0, nil
	}
	highest := map[string]models.Decimal{}
	var targets []string
	var plainRules []revise.Change
	for _, rule := range rules {
		known, isKnown := highest[rule.TargetID]
		if !isKnown {
			targets = append(targets, rule.TargetID)
		}
		if rule.AssumedCostMultiplier.Cmp(known) > 0 {
			highest[rule.TargetID] = *rule.AssumedCostMultiplier
		}
		plain := *rule
		plain.AssumedCostMultiplier = nil
		plainRules = append(plainRules, revise.Change{Key: revise.KeyOfRule(rule), After: revise.Value{Rule: &plain}})
	}
	var droppedValues []history.Change
	for _, rule := range rules {
		if kept := highest[rule.TargetID]; rule.AssumedCostMultiplier.Cmp(kept) != 0 {
			droppedValues = append(droppedValues, history.OfDroppedCost(rule, kept))
		}
	}

	settings, err := tx.Settings(targets)
	if err != nil {
		return 0, 0, err
	}
	providers, err := tx.Providers()
	if err != nil {
		return 0, 0, err
	}
	changes := make([]revise.Change, len(targets))
	for i, target := range targets {
		key := revise.Key{Kind: revise.Commission, ID: target}
		_, code, _ := models.ParseID(target)
		currency := cmp.Or(providers[models.ProviderID(code)], &models.Provider{}).Currency
		commission := pricing.FromAssumedCost(target, currency, highest[target], tx.Now)
		changes[i] = revise.Change{Key: key, Before: settings.Get(key), After: revise.Value{Commission: commission}}
	}
	if err := admin.Record(tx, admin.Upgrade, models.Changeset{EditCount: len(changes)}, changes); err != nil {
		return 0, 0, err
	}
	if err := tx.AddHistory(droppedValues...); err != nil {
		return 0, 0, err
	}
	return len(changes), len(droppedValues), tx.SaveSettings(plainRules)
}

// priceEveryPlan returns how many prices moved.
func priceEveryPlan(tx *store.Tx) (moved int, err error) {
	pass, err := reprice.NewPass(tx.Reader, tx.Now)
	if err != nil {
		return 0, err
	}
	pass.PricesWithdrawn, pass.Observe = true, func(r *revise.Revision) {
		for _, offer := range r.Offers {
			if offer.IsMove {
				moved++
			}
		}
	}
	if err := pass.CoverEveryPlan(tx.Reader); err != nil {
		return 0, err
	}
	err = pass.Write(tx)
	return moved, err
}
