package store

import (
	"database/sql"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/models"
)

// StoredPlan is a listing joined with one of its offers, with the versions of the two rows.
type StoredPlan struct {
	*models.PlanRecord
	ListingVersion, OfferVersion int64
	// Edition is that of the last change that the list's feed must report.
	Edition int64
}

func (r Reader) selectPlans(priceList string) *gorm.DB {
	return r.db.Table(offers.Name).Select(offerColumns+", offers.version, listings.version, hidden, withdrawn, listing, own_texts").
		Joins("JOIN listings ON listings.id = offers.plan_id").Where("price_list = ?", priceList)
}

func appendPlans(plans []StoredPlan, query *gorm.DB) ([]StoredPlan, error) {
	var offer offerRow
	var listing listingRow
	var offerVersion int64
	var shared offerJSON
	targets := append(offer.targets(), &offerVersion, &listing.Version, &listing.Hidden, &listing.Withdrawn, &listing.Listing, &listing.Texts)
	err := eachRow(query, func(rows *sql.Rows) error {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		plan := &models.PlanRecord{IsHidden: listing.Hidden, IsWithdrawn: listing.Withdrawn}
		plans, listing.ID = append(plans, StoredPlan{plan, listing.Version, offerVersion, offer.Edition}), offer.PlanID
		if err := listing.decode(&plan.Listing, &plan.Texts); err != nil {
			return err
		}
		return offer.addTo(plan, &shared)
	})
	if err != nil {
		return nil, database.Failure(err, "read plans")
	}
	return plans, nil
}

// Plans returns those that exist, hidden or not, priced for one list and in no particular order.
func (r Reader) Plans(priceList string, ids []string) (plans []StoredPlan, err error) {
	err = database.InChunks(ids, func(chunk []string) (err error) {
		plans, err = appendPlans(plans, r.selectPlans(priceList).Where("plan_id IN ?", chunk))
		return err
	})
	return plans, err
}

// PlansAfter returns a list's plans in the order of their editions and IDs, from a position on.
// It leaves out those that have been hidden or withdrawn since the edition goneBy, or before.
func (r Reader) PlansAfter(priceList string, edition int64, id string, goneBy int64, limit int) ([]StoredPlan, error) {
	return appendPlans(nil, r.selectPlans(priceList).Where(r.store.db.After("edition", edition, "plan_id", id)).
		Where("hidden = ? AND withdrawn = ? OR edition > ?", false, false, goneBy).Order("edition, plan_id").Limit(limit))
}
