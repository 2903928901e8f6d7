package alerts

import (
	"cmp"
	"context"
	"strings"
	"time"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/message"
	"plangraph/internal/store"
	"plangraph/models"
)

// keepEndedAlerts is how long the end of an alert waits to be sent.
const keepEndedAlerts = 24 * time.Hour

// alertRow is one spell of an alert. It is deleted once its end has been sent.
type alertRow struct {
	Number   int64 `gorm:"primaryKey"`
	AlertID  string
	Kind     models.AlertKind
	Provider models.ProviderCode
	// Message is as it was when the alert started. Translatable is the same for any language; release 2 wrote none.
	Message      string
	Translatable *message.Message `gorm:"serializer:json"`
	Since        int64
	EndedAt      *int64
	StartSent    bool
}

func (alertRow) TableName() string { return "alerts" }

// wording takes release 2's text apart, so that it too has a first sentence.
func (r alertRow) wording() message.Message {
	if r.Translatable != nil {
		return *r.Translatable
	}
	if first, rest, hasMore := strings.Cut(r.Message, ". "); hasMore {
		return message.New("alert.sentences").Text("first", first).Text("rest", rest)
	}
	return message.Verbatim(r.Message)
}

// record returns the alerts that hold now, having recorded any that started or ended.
// Without detail, their messages and plans are not to be used, and it keeps off the connections that serve requests.
func record(ctx context.Context, s *store.Store, inDetail bool) ([]*models.Alert, error) {
	rows := s.BackgroundRows(ctx)
	if inDetail {
		rows = s.Rows(ctx)
	}
	found, err := compare(rows, s.Now(), inDetail)
	if err != nil || len(found.started)+len(found.ended) == 0 {
		return found.current, err
	}
	// Again under the lock, so that of several replicas only the first finds a difference.
	err = s.DB().Transact(ctx, func(tx *gorm.DB) error {
		if _, err := lockSender(tx); err != nil {
			return err
		}
		if found, err = compare(s.RowsIn(tx), s.Now(), true); err != nil {
			return err
		}
		return found.save(tx, s.Now())
	})
	return found.current, database.Failure(err, "record the alerts")
}

// comparison sets the alerts that hold against those that are recorded.
type comparison struct {
	current, started []*models.Alert
	// ended holds the numbers of rows.
	ended []int64
}

func compare(r store.Reader, now time.Time, inDetail bool) (found comparison, err error) {
	current, err := readState(r, now, inDetail)
	if err != nil {
		return found, err
	}
	var rows []alertRow
	if err := r.SQL().Select("number", "alert_id", "since").Where("ended_at IS NULL").Find(&rows).Error; err != nil {
		return found, database.Failure(err, "read the alerts")
	}
	recorded := make(map[string]alertRow, len(rows))
	for _, row := range rows {
		recorded[row.AlertID] = row
	}
	found.current = alertsOf(current)
	for _, alert := range found.current {
		if row, isRecorded := recorded[alert.ID]; isRecorded {
			alert.Since = database.Time(row.Since)
			delete(recorded, alert.ID)
		} else {
			alert.Since = cmp.Or(alert.Since, now)
			found.started = append(found.started, alert)
		}
	}
	for _, row := range recorded {
		found.ended = append(found.ended, row.Number)
	}
	return found, nil
}

func (c comparison) save(tx *gorm.DB, now time.Time) error {
	if err := tx.Where("ended_at < ?", now.Add(-keepEndedAlerts).UnixMicro()).Delete(&alertRow{}).Error; err != nil {
		return err
	}
	for _, a := range c.started {
		row := alertRow{AlertID: a.ID, Kind: a.Kind, Provider: a.Provider, Message: a.Message, Since: a.Since.UnixMicro()}
		row.Translatable, _ = a.Translatable.(*message.Message)
		if err := tx.Create(&row).Error; err != nil {
			return err
		}
	}
	return updateAlerts(tx, c.ended, "ended_at", now.UnixMicro())
}

func updateAlerts[Value any](tx *gorm.DB, numbers []int64, column string, value Value) error {
	return database.InChunks(numbers, func(chunk []int64) error {
		return tx.Model(&alertRow{}).Where("number IN ?", chunk).Update(column, value).Error
	})
}
