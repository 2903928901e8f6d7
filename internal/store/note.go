package store

import (
	"encoding/json"
	"maps"
	"slices"

	"plangraph/internal/catalog"
	"plangraph/internal/database"
	"plangraph/models"
)

// noteRow is a [catalog.Note]. A plan whose note is empty has no row.
type noteRow struct {
	PlanID                                  string
	CostMissing, StatusMissing, OffWithMost bool
	// EarlierPrice is a [catalog.EarlierPrice] as JSON, or JSON's null.
	EarlierPrice string
	Rejection    string
}

var notes = database.Table{Name: "plan_notes", Key: []string{"plan_id"}, Others: []string{"cost_missing", "status_missing", "off_with_most", "earlier_price", "rejection"}}

// Notes returns those of a scope's plans, by ID.
func (r Reader) Notes(provider models.ProviderCode, scope string) (map[string]catalog.Note, error) {
	var rows []noteRow
	if err := r.db.Table(notes.Name).Where(plansOfScope("plan_id", provider, scope)).Find(&rows).Error; err != nil {
		return nil, database.Failure(err, "read the notes of scope %q", scope)
	}
	found := make(map[string]catalog.Note, len(rows))
	for _, row := range rows {
		note := catalog.Note{IsCostMissing: row.CostMissing, IsStatusMissing: row.StatusMissing, IsOffWithMost: row.OffWithMost, Rejection: row.Rejection}
		if err := json.Unmarshal([]byte(row.EarlierPrice), &note.Earlier); err != nil {
			return nil, database.Failure(err, "decode the note on plan %q", row.PlanID)
		}
		found[row.PlanID] = note
	}
	return found, nil
}

// SaveNotes takes them by plan ID, and removes those that are empty.
func (tx *Tx) SaveNotes(changed map[string]catalog.Note) error {
	var values []any
	var emptied []string
	for _, id := range slices.Sorted(maps.Keys(changed)) {
		if note := changed[id]; note == (catalog.Note{}) {
			emptied = append(emptied, id)
		} else {
			values = append(values, id, note.IsCostMissing, note.IsStatusMissing, note.IsOffWithMost, encode(&note.Earlier), note.Rejection)
		}
	}
	if err := tx.deleteRows(notes, emptied, ""); err != nil {
		return err
	}
	return tx.insert(notes, values)
}
