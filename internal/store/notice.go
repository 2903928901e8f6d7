package store

import (
	"context"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/internal/message"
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
	err = tx.Clauses(forUpdate).Take(&row).Error
	return row, err
}

// Notice is the start or the end of an alert, of which the reseller has not been told.
type Notice struct {
	Kind     models.AlertKind
	Provider models.ProviderCode
	Message  message.Message
	IsEnd    bool
	number   int64
}

// CountNotices says how many alerts have a notice waiting, and whether a run is under way that may add more.
func (s *Store) CountNotices(ctx context.Context) (count int, isSyncing bool, err error) {
	var found struct{ Waiting, Runs int }
	err = s.db.Follower.WithContext(ctx).Raw(`SELECT
		(SELECT COUNT(*) FROM alerts WHERE start_sent = 0 OR ended_at IS NOT NULL) AS waiting,
		(SELECT COUNT(*) FROM providers WHERE lease_run_id <> 0 AND lease_expires_at > ` + s.db.Clock() + `) AS runs`).Scan(&found).Error
	return found.Waiting, found.Runs > 0, failure(err, "count the notices")
}

// Sending is one replica's sole right to send the waiting notices.
type Sending struct {
	Notices []Notice
	// Failures counts the attempts in a row that failed before this one.
	Failures int
	store    *Store
}

// BeginSending keeps other replicas from sending for the term. It returns nil if nothing waits, or it is not time yet.
func (s *Store) BeginSending(ctx context.Context, term time.Duration) (sending *Sending, err error) {
	err = s.db.Transact(ctx, func(tx *gorm.DB) error {
		sending = nil
		sender, err := lockSender(tx)
		if err != nil {
			return err
		}
		var rows []alertRow
		if err := tx.Where("start_sent = 0 OR ended_at IS NOT NULL").Order("number").Find(&rows).Error; err != nil || len(rows) == 0 {
			return err
		}
		claim := tx.Model(&sender).Where("busy_until <= "+s.db.Clock()).Update("busy_until", s.clockPlus(term))
		if claim.Error == nil && claim.RowsAffected > 0 {
			sending = &Sending{Notices: noticesOf(rows), Failures: sender.Failures, store: s}
		}
		return claim.Error
	})
	return sending, failure(err, "take the turn to send notices")
}

func noticesOf(rows []alertRow) []Notice {
	var notices []Notice
	for _, row := range rows {
		notice := Notice{Kind: row.Kind, Provider: row.Provider, Message: message.Verbatim(row.Message), number: row.Number}
		if row.Translatable != nil {
			notice.Message = *row.Translatable
		}
		if !row.StartSent {
			notices = append(notices, notice)
		}
		if notice.IsEnd = true; row.EndedAt != nil {
			notices = append(notices, notice)
		}
	}
	return notices
}

// Succeed records that the notices were delivered.
func (s *Sending) Succeed(ctx context.Context) error {
	var started, ended []int64
	for _, notice := range s.Notices {
		if notice.IsEnd {
			ended = append(ended, notice.number)
		} else {
			started = append(started, notice.number)
		}
	}
	err := s.store.db.Transact(ctx, func(tx *gorm.DB) error {
		if err := tx.Save(&senderRow{ID: 1}).Error; err != nil {
			return err
		}
		if err := updateAlerts(tx, started, "start_sent", true); err != nil {
			return err
		}
		return inChunks(ended, func(numbers []int64) error { return tx.Where("number IN ?", numbers).Delete(&alertRow{}).Error })
	})
	return failure(err, "record that notices were sent")
}

// Fail leaves the notices for whichever replica tries first after the wait.
func (s *Sending) Fail(ctx context.Context, wait time.Duration) error {
	err := s.store.db.Writes.WithContext(ctx).Model(&senderRow{ID: 1}).
		Updates(map[string]any{"busy_until": s.store.clockPlus(wait), "failures": s.Failures + 1}).Error
	return failure(err, "record that notices could not be sent")
}
