package admin

import (
	"slices"

	"plangraph/internal/catalog"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// TakeOver gives the new ID of each respelled operator or plan exactly what the reseller has set for the old one, as a
// changeset of the sync. The old ID keeps it too, for the plans that stay with it. The caller revises the plans.
func TakeOver(tx *store.Tx, takeovers []catalog.Takeover) error {
	if len(takeovers) == 0 {
		return nil
	}
	heirsOf, isHeir := map[string][]string{}, map[string]bool{}
	var ids []string
	for _, t := range takeovers {
		heirsOf[t.From], isHeir[t.To], ids = append(heirsOf[t.From], t.To), true, append(ids, t.From, t.To)
	}
	settings, err := tx.Settings(ids)
	if err != nil {
		return err
	}
	wanted := map[revise.Key]revise.Value{}
	for key := range settings.All() {
		if isHeir[key.ID] {
			wanted[key] = revise.Value{} // unless the old ID has one too
		}
	}
	for key, value := range settings.All() {
		for _, heir := range heirsOf[key.ID] {
			wanted[revise.Key{Kind: key.Kind, ID: heir, Within: key.Within}] = retarget(value, heir)
		}
	}

	changes, err := editPromotions(tx, func(p *models.Promotion) {
		for _, target := range p.TargetIDs {
			for _, heir := range heirsOf[target] {
				if !slices.Contains(p.TargetIDs, heir) {
					p.TargetIDs = append(p.TargetIDs, heir)
				}
			}
		}
	})
	for key, value := range wanted {
		if change := (revise.Change{Key: key, Before: settings.Get(key), After: value}); !change.IsIdle() {
			changes = append(changes, change)
		}
	}
	if err != nil || len(changes) == 0 {
		return err
	}
	slices.SortFunc(changes, func(a, b revise.Change) int { return a.Compare(b.Key) })
	defer tx.EndChangeset() // what the supplier changed is no part of it
	return Record(tx, Sync, models.Changeset{EditCount: len(changes), CanUndo: true}, changes)
}

// TakeOverBiller is TakeOver for a biller and its plans, with the biller last. One that has settings of its own was here
// before. Unless it is an earlier spelling of the biller that vanished, it is another one, and takes over nothing.
func TakeOverBiller(tx *store.Tx, takeovers []catalog.Takeover) error {
	if len(takeovers) == 0 {
		return nil
	}
	biller := takeovers[len(takeovers)-1]
	first, err := tx.FirstSpelling(biller.From)
	if err != nil {
		return err
	}
	heirsFirst, err := tx.FirstSpelling(biller.To)
	if err != nil {
		return err
	}
	if heirsFirst != first {
		if hasOwn, err := hasSettings(tx.Reader, biller.To); err != nil || hasOwn {
			return err
		}
	}
	if err := TakeOver(tx, takeovers); err != nil {
		return err
	}
	return tx.SaveSpelling(biller.To, first)
}

// hasSettings reports whether an operator or one of its plans has a rule, a commission, a flag or a text.
func hasSettings(rows store.Reader, operatorID string) (bool, error) {
	ids, err := rows.PlanIDs([]string{operatorID}, true)
	if err != nil {
		return false, err
	}
	ids = append(ids, operatorID)
	settings, err := rows.Settings(ids)
	if err != nil {
		return false, err
	}
	hasAny := settings.Targets()
	return slices.ContainsFunc(ids, func(id string) bool { return hasAny[id] }), nil
}

func retarget(value revise.Value, targetID string) revise.Value {
	if value.Rule != nil {
		value.Rule = new(*value.Rule)
		value.Rule.TargetID = targetID
	}
	if value.Commission != nil {
		value.Commission = new(*value.Commission)
		value.Commission.TargetID = targetID
	}
	return value
}
