package store

import (
	"database/sql"
	"strings"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/message"
	"plangraph/internal/revise"
	"plangraph/models"
)

const changesetIDPrefix = "changeset:"

type changesetRow struct {
	// Number is the time in microseconds, or just above the last number. So not even a restore makes one be used twice.
	Number    int64 `gorm:"primaryKey;autoIncrement:false"`
	MadeAt    int64
	Author    message.Message `gorm:"serializer:json"`
	Note      string
	EditCount int
	CanUndo   bool
	// Undoes and UndoneBy are numbers, or 0.
	Undoes, UndoneBy int64
}

func (changesetRow) TableName() string { return "changesets" }

func (r changesetRow) model() *models.Changeset {
	return &models.Changeset{
		ID: changesetID(r.Number), At: database.Time(r.MadeAt), Author: r.Author.String(), TranslatableAuthor: &r.Author, Note: models.OptionalText(r.Note),
		EditCount: r.EditCount, CanUndo: r.CanUndo, UndoesID: changesetID(r.Undoes), UndoneByID: changesetID(r.UndoneBy),
	}
}

func changesetID(number int64) string { return idOf(number, changesetIDPrefix) }

// ChangesetNumber orders changesets. It is 0 for text that is no changeset's ID.
func ChangesetNumber(id string) int64 { return numberOf(id, changesetIDPrefix) }

// A changeset's parts hold a line of JSON for each setting that it replaced. They are read whole or not at all,
// so a sheet of many rows costs a few rows here, and no index.
var changesetParts = database.Table{Name: "changeset_parts", Others: []string{"changeset", "part", "replaced"}}

// Replaced is a setting as it was before a changeset. Its JSON form is a storage format.
type Replaced struct {
	revise.Key
	Was revise.Value `json:"was,omitzero"`
}

// ChangesetNumbers returns that of the latest changeset, kept or not, and that of the latest one that has been pruned.
func (r Reader) ChangesetNumbers() (latest, pruned int64, err error) {
	var found struct{ Kept, Pruned int64 }
	err = r.db.Raw("SELECT COALESCE((SELECT MAX(number) FROM changesets), 0) AS kept, pruned_changeset AS pruned FROM catalog").Take(&found).Error
	return max(found.Kept, found.Pruned), found.Pruned, database.Failure(err, "find the latest changeset")
}

// AddChangeset records one, with what its changes replace. All history that the transaction adds from then on belongs to it.
// Of the draft, it reads the note, the count, whether it can be undone and what it undoes.
func (tx *Tx) AddChangeset(author message.Message, draft models.Changeset, changes []revise.Change) (*models.Changeset, error) {
	latest, _, err := tx.ChangesetNumbers()
	if err != nil {
		return nil, err
	}
	row := changesetRow{
		Number: max(tx.Now.UnixMicro(), latest+1), MadeAt: tx.Now.UnixMicro(), Author: author, Note: string(draft.Note),
		EditCount: draft.EditCount, CanUndo: draft.CanUndo, Undoes: ChangesetNumber(draft.UndoesID),
	}
	tx.changeset, tx.isDirty = row.Number, true
	if err = tx.db.Create(&row).Error; err == nil && row.Undoes != 0 {
		err = tx.db.Model(&changesetRow{Number: row.Undoes}).Update("undone_by", row.Number).Error
	}
	if err != nil {
		return nil, database.Failure(err, "record a changeset")
	}

	const partBytes = 128 << 10
	var part strings.Builder
	for i := 0; i < len(changes) && err == nil; i++ {
		part.WriteString(encode(&Replaced{changes[i].Key, changes[i].Before}) + "\n")
		if part.Len() >= partBytes || i == len(changes)-1 {
			err = tx.insert(changesetParts, []any{row.Number, int64(i), part.String()})
			part.Reset()
		}
	}
	return row.model(), err
}

// EndChangeset keeps the history that follows out of the changeset.
func (tx *Tx) EndChangeset() { tx.changeset = 0 }

// EachReplaced visits what the changesets from one number to another replaced, oldest first. It gives each one's number, and that of the one it undid.
func (r Reader) EachReplaced(first, last int64, visit func(number, undoes int64, replaced *Replaced)) error {
	query := r.db.Table(changesetParts.Name).Select("changeset, (SELECT undoes FROM changesets WHERE number = changeset), replaced").
		Where("changeset BETWEEN ? AND ?", first, last).Order("changeset, part")
	err := eachRow(query, func(rows *sql.Rows) error {
		var number int64
		var undoes sql.NullInt64
		var part string
		if err := rows.Scan(&number, &undoes, &part); err != nil {
			return err
		}
		for line := range strings.Lines(part) {
			replaced, err := decode[Replaced](line)
			if err != nil {
				return err
			}
			visit(number, undoes.Int64, replaced)
		}
		return nil
	})
	return database.Failure(err, "read what changesets replaced")
}

func findChangesets(query *gorm.DB) ([]*models.Changeset, error) {
	var rows []changesetRow
	err := query.Find(&rows).Error
	return mapSlice(rows, changesetRow.model), database.Failure(err, "read changesets")
}

// Changesets returns those that are kept of some numbers.
func (r Reader) Changesets(numbers ...int64) ([]*models.Changeset, error) {
	return findChangesets(r.db.Where("number IN ?", numbers))
}

// ChangesetsBefore pages through them, newest first, and counts all.
func (r Reader) ChangesetsBefore(number int64, limit int) (page []*models.Changeset, total int, err error) {
	if err := r.db.Model(&changesetRow{}).Select("COUNT(*)").Scan(&total).Error; err != nil {
		return nil, 0, database.Failure(err, "count the changesets")
	}
	page, err = findChangesets(r.db.Where("number < ?", number).Order("number DESC").Limit(limit))
	return page, total, err
}
