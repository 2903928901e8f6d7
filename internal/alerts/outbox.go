package alerts

import (
	"context"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/internal/database"
	"plangraph/internal/message"
	"plangraph/internal/store"
	"plangraph/models"
)

// senderRow is the one row that replicas lock in order to record alerts, or to take their turn at sending them.
type senderRow struct {
	ID int `gorm:"primaryKey;autoIncrement:false"`
	// BusyUntil is by the database's clock. Until then a replica is sending, or all wait after a failure.
	BusyUntil int64
	// Failures counts the attempts in a row that failed.
	Failures int
}

func (senderRow) TableName() string { return "alert_sender" }

func lockSender(tx *gorm.DB) (row senderRow, err error) {
	// An upsert locks the row whether or not it was there.
	row.ID = 1
	if err := tx.Clauses(clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"id"})}).Create(&row).Error; err != nil {
		return row, err
	}
	err = tx.Clauses(database.ForUpdate).Take(&row).Error
	return row, err
}

// notice is the start or the end of an alert, of which the reseller has not been told.
type notice struct {
	Kind     models.AlertKind
	Provider models.ProviderCode
	Message  message.Message
	IsEnd    bool
	number   int64
}

// isWaiting selects the alerts whose start or end has not been sent.
const isWaiting = "start_sent = 0 OR ended_at IS NOT NULL"

func countWaiting(r store.Reader) (count int64, err error) {
	err = r.SQL().Model(&alertRow{}).Where(isWaiting).Count(&count).Error
	return count, database.Failure(err, "count the notices")
}

// turn is one replica's sole right to send the waiting notices.
type turn struct {
	notices []notice
	// failures counts the attempts in a row that failed before this one.
	failures int
	db       *database.DB
}

// takeTurn keeps other replicas from sending for the term. It returns nil if nothing waits, or it is not time yet.
func takeTurn(ctx context.Context, db *database.DB, term time.Duration) (taken *turn, err error) {
	err = db.Transact(ctx, func(tx *gorm.DB) error {
		taken = nil
		sender, err := lockSender(tx)
		if err != nil {
			return err
		}
		var rows []alertRow
		if err := tx.Where(isWaiting).Order("number").Find(&rows).Error; err != nil || len(rows) == 0 {
			return err
		}
		claim := tx.Model(&sender).Where("busy_until <= "+db.Clock()).Update("busy_until", db.ClockPlus(term))
		if claim.Error == nil && claim.RowsAffected > 0 {
			taken = &turn{notices: noticesOf(rows), failures: sender.Failures, db: db}
		}
		return claim.Error
	})
	return taken, database.Failure(err, "take the turn to send notices")
}

func noticesOf(rows []alertRow) []notice {
	var notices []notice
	for _, row := range rows {
		n := notice{Kind: row.Kind, Provider: row.Provider, Message: row.wording(), number: row.Number}
		if !row.StartSent {
			notices = append(notices, n)
		}
		if row.EndedAt != nil {
			n.IsEnd = true
			notices = append(notices, n)
		}
	}
	return notices
}

// succeed records that the notices were delivered.
func (t *turn) succeed(ctx context.Context) error {
	var started, ended []int64
	for _, notice := range t.notices {
		if notice.IsEnd {
			ended = append(ended, notice.number)
		} else {
			started = append(started, notice.number)
		}
	}
	err := t.db.Transact(ctx, func(tx *gorm.DB) error {
		if err := tx.Save(&senderRow{ID: 1}).Error; err != nil {
			return err
		}
		if err := updateAlerts(tx, started, "start_sent", true); err != nil {
			return err
		}
		return database.InChunks(ended, func(numbers []int64) error { return tx.Where("number IN ?", numbers).Delete(&alertRow{}).Error })
	})
	return database.Failure(err, "record that notices were sent")
}

// fail leaves the notices for whichever replica tries first after the wait.
func (t *turn) fail(ctx context.Context, wait time.Duration) error {
	err := t.db.Writes.WithContext(ctx).Model(&senderRow{ID: 1}).
		Updates(map[string]any{"busy_until": t.db.ClockPlus(wait), "failures": t.failures + 1}).Error
	return database.Failure(err, "record that notices could not be sent")
}
