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
	_, err := takeOver(tx, takeovers, false)
	return err
}

// TakeOverBiller is TakeOver for a biller and its plans, with the biller last. One that has settings of its own was here
// before. Unless it is an earlier spelling of the biller that vanished, it is another one, and only gets what it lacks.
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
	hasKeptOwn, err := takeOver(tx, takeovers, heirsFirst != first)
	if err != nil || hasKeptOwn {
		return err
	}
	return tx.SaveSpelling(biller.To, first)
}

func takeOver(tx *store.Tx, takeovers []catalog.Takeover, keepsOwn bool) (hasKeptOwn bool, err error) {
	if len(takeovers) == 0 {
		return false, nil
	}
	heirsOf, isHeir := map[string][]string{}, map[string]bool{}
	var ids []string
	for _, t := range takeovers {
		heirsOf[t.From], isHeir[t.To], ids = append(heirsOf[t.From], t.To), true, append(ids, t.From, t.To)
	}
	settings, err := tx.Settings(ids)
	if err != nil {
		return false, err
	}
	wanted := map[revise.Key]revise.Value{}
	for key, value := range settings.All() {
		for _, heir := range heirsOf[key.ID] {
			wanted[revise.Key{Kind: key.Kind, ID: heir, Within: key.Within}] = retarget(value, heir)
		}
	}
	for key := range settings.All() {
		switch inherited := wanted[key]; {
		case isHeir[key.ID] && keepsOwn:
			hasKeptOwn = true
			delete(wanted, key)
		case isHeir[key.ID]:
			wanted[key] = inherited // which deletes it if the old ID has none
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
		return hasKeptOwn, err
	}
	slices.SortFunc(changes, func(a, b revise.Change) int { return a.Compare(b.Key) })
	defer tx.EndChangeset() // what the supplier changed is no part of it
	if _, err := Record(tx, Sync, models.Changeset{EditCount: len(changes), CanUndo: true}, changes); err != nil {
		return false, err
	}
	return hasKeptOwn, tx.SaveSettings(changes)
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
