package admin

import (
	"math"

	"plangraph/internal/message"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// takeBack sets all that a changeset replaced to what it was. The values were checked when they were first set, and are not
// checked again: a promotion may have ended since, and a plan may be gone.
func (d *draft) takeBack(id string) error {
	number := store.ChangesetNumber(id)
	found, err := d.rows.Changesets(number)
	switch {
	case err != nil:
		return err
	case len(found) > 0 && !found[0].CanUndo:
		d.refuse(NoEdit, message.Refuse(models.InvalidValue, "id", message.New("changeset.final")))
		return nil
	}
	var keys []revise.Key
	var values []revise.Value
	err = d.rows.EachReplaced(number, number, func(_, _ int64, replaced *store.Replaced) {
		keys, values = append(keys, replaced.Key), append(values, replaced.Was)
	})
	if err != nil {
		return err
	}
	if len(found) == 0 || len(keys) == 0 {
		d.refuse(NoEdit, message.Refuse(models.NotFound, "id", message.New("changeset.unknown")))
		return nil
	}
	d.record.UndoesID, d.record.EditCount = found[0].ID, found[0].EditCount

	if err := d.findLaterEdits(number, keys); err != nil || len(d.Faults) > 0 {
		return err
	}
	if err := d.readSettings(keys); err != nil {
		return err
	}
	for i, key := range keys {
		for _, code := range priceListsOf(values[i]) {
			if !d.hasPriceList(code) {
				d.refuse(NoEdit, message.Refuse(models.NotFound, "id", message.New("changeset.listGone").Text("list", code)))
				return nil
			}
		}
		d.set(i, key, values[i])
	}
	return nil
}

// findLaterEdits refuses the undo if any of its settings was edited since. An edit that was itself undone does not count,
// so changesets can be undone one after the other, newest first.
func (d *draft) findLaterEdits(number int64, keys []revise.Key) error {
	isNamed := setOf(keys)
	standing := map[revise.Key][]int64{}
	undid := map[int64]int64{}
	// The undo of an undo stands for the changeset that it brings back.
	original := func(changeset int64) int64 {
		for undid[undid[changeset]] != 0 {
			changeset = undid[undid[changeset]]
		}
		return changeset
	}
	err := d.rows.EachReplaced(number+1, math.MaxInt64, func(later, undoes int64, replaced *store.Replaced) {
		undid[later] = undoes
		switch edits := standing[replaced.Key]; {
		case !isNamed[replaced.Key]:
		case len(edits) > 0 && original(edits[len(edits)-1]) == original(undoes):
			standing[replaced.Key] = edits[:len(edits)-1]
		default:
			standing[replaced.Key] = append(edits, later)
		}
	})
	for _, key := range keys {
		if edits := standing[key]; len(edits) > 0 && err == nil {
			err = d.refuseConflict(NoEdit, "id", key, edits[len(edits)-1])
		}
	}
	return err
}

func priceListsOf(value revise.Value) []string {
	switch {
	case value.Rule != nil:
		return []string{value.Rule.PriceListCode()}
	case value.Promotion != nil:
		return value.Promotion.PriceListCodes
	default:
		return nil
	}
}
