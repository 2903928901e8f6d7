package store

import (
	"encoding/json"
	"errors"
	"time"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/revise"
	"plangraph/models"
)

// The discount, the targets and the price lists are JSON.
var promotions = database.Table{Name: "promotions", Key: []string{"id"}, Others: []string{"stage", "starts_at", "ends_at", "discount", "targets", "price_lists"}}

func appendPromotion(values []any, p revise.Staged) []any {
	return append(values, p.ID, string(p.Stage), p.StartsAt.UnixMicro(), p.EndsAt.UnixMicro(), encode(&p.Discount), encode(&p.TargetIDs), encode(&p.PriceListCodes))
}

func findPromotions(query *gorm.DB) ([]revise.Staged, error) {
	var rows []struct {
		ID, Discount, Targets, PriceLists string
		Stage                             revise.Stage
		StartsAt                          int64
	}
	if err := query.Table(promotions.Name).Find(&rows).Error; err != nil {
		return nil, database.Failure(err, "read promotions")
	}
	found := make([]revise.Staged, len(rows))
	for i, row := range rows {
		p := &models.Promotion{ID: row.ID, StartsAt: database.Time(row.StartsAt)}
		err := errors.Join(json.Unmarshal([]byte(row.Discount), &p.Discount),
			json.Unmarshal([]byte(row.Targets), &p.TargetIDs), json.Unmarshal([]byte(row.PriceLists), &p.PriceListCodes))
		if err != nil {
			return nil, database.Failure(err, "decode %s", row.ID)
		}
		found[i] = revise.Staged{Promotion: p, Stage: row.Stage}
	}
	return found, nil
}

// EveryPromotion returns them by ID, also those that are over.
func (r Reader) EveryPromotion() ([]revise.Staged, error) { return findPromotions(r.db.Order("id")) }

// UnfinishedPromotions returns those that are coming or running.
func (r Reader) UnfinishedPromotions() ([]revise.Staged, error) {
	return findPromotions(r.db.Where("stage IN ?", []revise.Stage{revise.Coming, revise.Running}))
}

// PromotionsAfter pages through them, the latest end first. The first page has no ID to come after.
func (r Reader) PromotionsAfter(endsAt time.Time, id string, limit int) ([]revise.Staged, error) {
	query := r.db.Order("ends_at DESC, id").Limit(limit)
	if id != "" {
		query = query.Where("ends_at < ? OR ends_at = ? AND id > ?", endsAt.UnixMicro(), endsAt.UnixMicro(), id)
	}
	return findPromotions(query)
}
