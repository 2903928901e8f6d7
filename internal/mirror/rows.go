package mirror

import (
	"slices"
	"time"

	"plangraph/internal/index"
	"plangraph/internal/store"
	"plangraph/models"
)

// cachedPlan lets all price lists share a listing, which is most of a plan's size. It is never changed.
// A version is never used twice, so one that matches cannot be out of date.
type cachedPlan struct {
	listingVersion int64
	// record is whole, for the list that asked first.
	record *models.PlanRecord
	offerName
	otherOffers []cachedOffer
}

type offerName struct {
	version   int64
	priceList string
}

// cachedOffer holds the fields of a record that differ between price lists.
type cachedOffer struct {
	offerName
	rule                          *models.PriceRule
	commission                    *models.Commission
	discounts                     *models.Discounts
	promotion                     *models.PlanPromotion
	price, maxPrice, regularPrice *models.Money
	updatedAt                     time.Time
}

func newCachedOffer(name offerName, p *models.PlanRecord) cachedOffer {
	return cachedOffer{name, p.Rule, p.Commission, p.Discounts, p.Promotion, p.Price, p.MaxPrice, p.RegularPrice, p.UpdatedAt}
}

// withListingOf names each field that it takes from the other list's record, so that no price of that list can slip through.
func (o *cachedOffer) withListingOf(p *models.PlanRecord) *models.PlanRecord {
	return &models.PlanRecord{
		Listing: p.Listing, Texts: p.Texts, IsHidden: p.IsHidden, IsWithdrawn: p.IsWithdrawn,
		Rule: o.rule, Commission: o.commission, Discounts: o.discounts, Promotion: o.promotion,
		Price: o.price, MaxPrice: o.maxPrice, RegularPrice: o.regularPrice, UpdatedAt: o.updatedAt,
	}
}

func (p *cachedPlan) bytes() int {
	const recordBytes, offerBytes = 600, 120
	size := recordBytes + p.record.TextBytes() + offerBytes*len(p.otherOffers)
	for _, text := range p.record.Texts.All() {
		size += len(text.Locale) + len(text.Name) + len(text.Description)
	}
	return size
}

// Cached returns the plans that the index chose, with nil for each that has to be read from the database.
func (m *Mirror) Cached(rows []index.Row) []*models.PlanRecord {
	plans := make([]*models.PlanRecord, len(rows))
	for i, row := range rows {
		if plan := m.rows.get(row.Slot); plan != nil && plan.listingVersion == row.ListingVersion {
			plans[i] = plan.withOffer(row.OfferVersion)
		}
	}
	return plans
}

func (p *cachedPlan) withOffer(version int64) *models.PlanRecord {
	if p.version == version {
		return p.record
	}
	for i := range p.otherOffers {
		if offer := &p.otherOffers[i]; offer.version == version {
			return offer.withListingOf(p.record)
		}
	}
	return nil
}

// Keep caches a plan that was read from the database, in place of the list's earlier offer for it.
func (m *Mirror) Keep(slot uint32, priceList string, stored store.StoredPlan) {
	plan := cachedPlan{listingVersion: stored.ListingVersion}
	if known := m.rows.get(slot); known != nil && known.listingVersion == stored.ListingVersion {
		plan = *known
	}
	if name := (offerName{stored.OfferVersion, priceList}); plan.record == nil || plan.priceList == priceList {
		plan.record, plan.offerName = compact(stored.PlanRecord), name
	} else {
		plan.otherOffers = slices.DeleteFunc(slices.Clone(plan.otherOffers), func(o cachedOffer) bool { return o.priceList == priceList })
		plan.otherOffers = append(plan.otherOffers, newCachedOffer(name, stored.PlanRecord))
	}
	m.rows.put(slot, plan, plan.bytes())
}
