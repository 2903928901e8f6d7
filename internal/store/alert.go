package store

import (
	"context"
	"errors"
	"time"

	"gorm.io/gorm"

	"plangraph/internal/message"
	"plangraph/internal/revise"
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

// OpenAlert is one that has been recorded, and has not ended.
type OpenAlert struct {
	Number int64
	Since  time.Time
}

// OpenAlerts returns them by ID.
func (r Reader) OpenAlerts() (map[string]OpenAlert, error) {
	var rows []alertRow
	err := r.db.Select("number", "alert_id", "since").Where("ended_at IS NULL").Find(&rows).Error
	open := make(map[string]OpenAlert, len(rows))
	for _, row := range rows {
		open[row.AlertID] = OpenAlert{row.Number, fromMicros(row.Since)}
	}
	return open, failure(err, "read the alerts")
}

// RecordAlerts has compare say, under a lock, which alerts have started and which numbers have ended.
// Of several replicas, only the first then finds a difference.
func (s *Store) RecordAlerts(ctx context.Context, compare func(Reader) (started []*models.Alert, ended []int64, err error)) error {
	err := s.db.Transact(ctx, func(tx *gorm.DB) error {
		if _, err := lockSender(tx); err != nil {
			return err
		}
		started, ended, err := compare(Reader{tx, s})
		if err != nil {
			return err
		}
		if err := tx.Where("ended_at < ?", s.Now().Add(-keepEndedAlerts).UnixMicro()).Delete(&alertRow{}).Error; err != nil {
			return err
		}
		for _, a := range started {
			row := alertRow{AlertID: a.ID, Kind: a.Kind, Provider: a.Provider, Message: a.Message, Since: a.Since.UnixMicro()}
			row.Translatable, _ = a.Translatable.(*message.Message)
			if err := tx.Create(&row).Error; err != nil {
				return err
			}
		}
		return updateAlerts(tx, ended, "ended_at", s.Now().UnixMicro())
	})
	return failure(err, "record the alerts")
}

func updateAlerts[Value any](tx *gorm.DB, numbers []int64, column string, value Value) error {
	return inChunks(numbers, func(chunk []int64) error {
		return tx.Model(&alertRow{}).Where("number IN ?", chunk).Update(column, value).Error
	})
}

const maxPlansNamed = 20

// SomePlans is a set of plans, of which only the first few are named.
type SomePlans struct {
	IDs []string
	// Count and PriceLists are filled in only for a reading in detail.
	Count      int
	PriceLists []string
	// Reasons has one for each of IDs, if the plans are on old rows and the reading is in detail.
	Reasons []string
}

// notesWhere leaves out those of hidden and withdrawn plans.
func (r Reader) notesWhere(provider models.ProviderCode, condition string) *gorm.DB {
	return r.db.Table(notes.Name).Where(plansOfScope("plan_id", provider, "")).
		Where(condition + " AND (SELECT hidden + withdrawn FROM listings WHERE listings.id = plan_id) = 0")
}

// PlansMissingCost returns those whose provider no longer states a cost.
func (r Reader) PlansMissingCost(provider models.ProviderCode, inDetail bool) (SomePlans, error) {
	plans, err := somePlans(r.notesWhere(provider, "cost_missing = 1"), inDetail)
	return plans, failure(err, "find the plans of %s that miss a cost", provider.Slug())
}

// PlansOnOldRows returns those that are on sale though their provider's row is unreadable.
func (r Reader) PlansOnOldRows(provider models.ProviderCode, inDetail bool) (SomePlans, error) {
	query := r.notesWhere(provider, "rejection > ''").Session(&gorm.Session{})
	plans, err := somePlans(query, inDetail)
	if err == nil && plans.Count > 0 {
		// The IDs are read again with their reasons, since a sync may have committed meanwhile.
		var rows []noteRow
		err = query.Order("plan_id").Limit(maxPlansNamed).Find(&rows).Error
		plans.IDs = nil
		for _, row := range rows {
			plans.IDs, plans.Reasons = append(plans.IDs, row.PlanID), append(plans.Reasons, row.Rejection)
		}
	}
	return plans, failure(err, "find the plans of %s that are sold on an old row", provider.Slug())
}

// PlansWithConcern returns those that have it on any list.
func (r Reader) PlansWithConcern(provider models.ProviderCode, concern revise.Concerns, inDetail bool) (SomePlans, error) {
	query := r.db.Table(offers.Name).Where(plansOfScope("plan_id", provider, "")).
		Where("concerns IN ?", []revise.Concerns{concern, revise.AllConcerns}).Session(&gorm.Session{})
	plans, err := somePlans(query, inDetail)
	if err == nil && plans.Count > 0 {
		err = query.Distinct().Order("price_list").Pluck("price_list", &plans.PriceLists).Error
	}
	return plans, failure(err, "find the prices of %s that need attention", provider.Slug())
}

// somePlans takes a query for rows that have a plan_id. Without detail it stops at the first, however many there are.
func somePlans(query *gorm.DB, inDetail bool) (p SomePlans, err error) {
	query = query.Session(&gorm.Session{})
	if err := query.Limit(1).Pluck("plan_id", &p.IDs).Error; err != nil || !inDetail || len(p.IDs) == 0 {
		return p, err
	}
	err = errors.Join(
		query.Distinct().Order("plan_id").Limit(maxPlansNamed).Pluck("plan_id", &p.IDs).Error,
		query.Select("COUNT(DISTINCT plan_id)").Scan(&p.Count).Error,
	)
	return p, err
}
