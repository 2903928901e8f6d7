package store

import (
	"time"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/history"
	"plangraph/models"
)

const (
	// HistoryIDPrefix comes before the number in an entry's ID.
	HistoryIDPrefix = "history:"
	runIDPrefix     = "run:"
)

// RunID gives the ID of the sync run that has a number.
func RunID(number int64) string { return idOf(number, runIDPrefix) }

// RunNumber is the way back. It is 0 for text that is no run's ID.
func RunNumber(id string) int64 { return numberOf(id, runIDPrefix) }

// historyRow is one value that changed. Empty text, and 0 for a run or a changeset, stand for none.
type historyRow struct {
	ID, ChangedAt           int64
	Cause                   models.HistoryCause
	Subject, PriceList      string
	Locale, Field           string
	ValueBefore, ValueAfter string
	RunID, Changeset        int64
}

var historyTable = database.Table{Name: "history", Others: []string{
	"changed_at", "cause", "subject", "price_list", "locale", "field", "value_before", "value_after", "run_id", "changeset",
}}

// AddHistory leaves out values that stay the same.
func (tx *Tx) AddHistory(changes ...history.Change) error {
	values := make([]any, 0, len(changes)*len(historyTable.Others))
	var at, run, changeset any = tx.Now.UnixMicro(), RunNumber(tx.RunID), tx.changeset
	for _, c := range changes {
		if c.Before != c.After {
			values = append(values, at, string(c.Cause), c.Subject, c.PriceList, c.Locale, c.Field, c.Before, c.After, run, changeset)
		}
	}
	return tx.insert(historyTable, values)
}

// HistoryBefore pages through the entries, newest first.
func (r Reader) HistoryBefore(filter models.HistoryFilter, number int64, limit int) ([]*models.HistoryEntry, error) {
	var rows []historyRow
	err := whereHistory(r.db.Table(historyTable.Name), filter).Where("id < ?", number).Order("id DESC").Limit(limit).Find(&rows).Error
	return mapSlice(rows, historyRow.model), database.Failure(err, "read the history")
}

// HistorySummary counts in one pass over the entries since a time.
func (r Reader) HistorySummary(since time.Time) (*models.HistorySummary, error) {
	const counts = `
		COUNT(CASE WHEN field = 'availability' AND value_after <> 'WITHDRAWN' THEN 1 END) AS plans_added,
		COUNT(CASE WHEN field = 'availability' AND value_after = 'WITHDRAWN' THEN 1 END) AS plans_withdrawn,
		COUNT(CASE WHEN field = 'isEnabled' AND value_after = 'false' THEN 1 END) AS plans_switched_off,
		COUNT(CASE WHEN field = 'faceValue' THEN 1 END) AS face_value_changes,
		COUNT(CASE WHEN field = 'costMultiplier' THEN 1 END) AS cost_changes,
		COUNT(CASE WHEN field = 'price' AND price_list = 'public' THEN 1 END) AS price_changes,
		COUNT(CASE WHEN field = 'rule' THEN 1 END) AS rule_changes`
	var summary models.HistorySummary
	err := r.db.Table(historyTable.Name).Select(counts).Where("changed_at >= ?", since.UnixMicro()).Take(&summary).Error
	return &summary, database.Failure(err, "sum up the history")
}

func whereHistory(query *gorm.DB, f models.HistoryFilter) *gorm.DB {
	if f.Subject != "" {
		query = query.Where("subject = ?", f.Subject)
	}
	if len(f.Causes) > 0 {
		query = query.Where("cause IN ?", f.Causes)
	}
	if len(f.Fields) > 0 {
		query = query.Where("field IN ?", f.Fields)
	}
	if f.PriceList != "" {
		query = query.Where("price_list IN ?", []string{f.PriceList, ""})
	}
	if f.Run != "" {
		query = query.Where("run_id = ? AND run_id > 0", RunNumber(f.Run))
	}
	if number := ChangesetNumber(f.Changeset); f.Changeset != "" { // its time finds them, which spares the table another index
		query = query.Where("changeset = ? AND changed_at = (SELECT made_at FROM changesets WHERE number = ?)", number, number)
	}
	if f.Since != nil {
		query = query.Where("changed_at >= ?", f.Since.UnixMicro())
	}
	return query
}

func (r historyRow) model() *models.HistoryEntry {
	return &models.HistoryEntry{
		ID: idOf(r.ID, HistoryIDPrefix), At: database.Time(r.ChangedAt), Cause: r.Cause, SubjectID: r.Subject,
		PriceList: models.OptionalText(r.PriceList), Locale: models.OptionalText(r.Locale),
		Field: r.Field, Before: models.OptionalText(r.ValueBefore), After: models.OptionalText(r.ValueAfter),
		RunID: RunID(r.RunID), ChangesetID: changesetID(r.Changeset),
	}
}
