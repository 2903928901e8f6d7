package store

import (
	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/models"
)

// Counts says how many rows a list has, and how many of them come before a page.
type Counts struct{ Total, Earlier int }

// pageByTarget reads a column of JSON in the order of the targets, from after one on.
func pageByTarget[T any](query *gorm.DB, column, afterID string, limit int) (values []*T, counts Counts, err error) {
	query = query.Session(&gorm.Session{})
	if values, err = decodeColumn[T](query.Where("target_id > ?", afterID).Order("target_id").Limit(limit), column); err == nil {
		err = query.Select("COUNT(*) AS total, COUNT(CASE WHEN target_id <= ? THEN 1 END) AS earlier", afterID).Take(&counts).Error
	}
	return values, counts, database.Failure(err, "read a page of %ss", column)
}

// RulesAfter pages through the rules of one price list.
func (r Reader) RulesAfter(priceList, targetID string, limit int) ([]*models.PriceRule, Counts, error) {
	return pageByTarget[models.PriceRule](r.db.Table(rules.Name).Where("price_list = ?", priceList), "rule", targetID, limit)
}

// CommissionsAfter pages through the commissions.
func (r Reader) CommissionsAfter(targetID string, limit int) ([]*models.Commission, Counts, error) {
	return pageByTarget[models.Commission](r.db.Table(commissions.Name), "commission", targetID, limit)
}

// RulesOf returns the rules of a few targets, by target and then by list.
func (r Reader) RulesOf(targets []string) ([]*models.PriceRule, error) {
	found, err := decodeColumn[models.PriceRule](r.db.Table(rules.Name).Where("target_id IN ?", targets).Order("target_id, price_list"), "rule")
	return found, database.Failure(err, "read the rules of %d targets", len(targets))
}

// CommissionsOf returns the commissions of some targets, by target.
func (r Reader) CommissionsOf(targets []string) ([]*models.Commission, error) {
	found, err := decodeColumn[models.Commission](r.db.Table(commissions.Name).Where("target_id IN ?", targets).Order("target_id"), "commission")
	return found, database.Failure(err, "read the commissions of %d targets", len(targets))
}

// RulesWithAssumedCosts returns those that release 1 or 2 stored with one, by target and then by list.
func (r Reader) RulesWithAssumedCosts() ([]*models.PriceRule, error) {
	// A quote inside a JSON string has a backslash before it, so no target's ID can match.
	query := r.db.Table(rules.Name).Where("rule LIKE ?", `%,"assumedCost":%`).Order("target_id, price_list")
	found, err := decodeColumn[models.PriceRule](query, "rule")
	return found, database.Failure(err, "find the rules with assumed costs")
}
