package store

import (
	"cmp"
	"database/sql"
	"slices"
	"time"

	"plangraph/internal/database"
	"plangraph/internal/history"
	"plangraph/internal/revise"
	"plangraph/models"
)

// Step is the rows of some plans on their way through a change: read, then revised one by one, then written.
// Plan and Put do all the decoding and encoding, and need no database, so they can run while it works on other steps.
type Step struct {
	// Settings cover the plans, their operators and their providers.
	Settings *revise.Settings
	// Targets holds the IDs of all those.
	Targets []string

	priceLists []string
	known      map[string]*revise.Plan
	listings   map[string]*listingRow
	offers     map[offerKey]*offerRow
	json       offerJSON

	newListings []listingRow
	newOffers   []newOffer
	newSettings settingRows
	History     []history.Change
}

type offerKey struct{ priceList, planID string }

type newOffer struct {
	offerRow
	isChanged, isEdition, isForFeed bool
}

// ReadStep reads what some edits need. If known is not nil, it holds all their stored plans, which are then not read again.
func (r Reader) ReadStep(edits []revise.Edit, priceLists []string, known map[string]*revise.Plan) (s *Step, err error) {
	s = &Step{priceLists: priceLists, known: known, listings: map[string]*listingRow{}, offers: map[offerKey]*offerRow{}}
	var parents []string
	hasStored := known == nil
	for _, edit := range edits {
		_, provider, _ := models.ParseID(edit.ID)
		s.Targets, parents = append(s.Targets, edit.ID), append(parents, models.ProviderID(provider))
		if plan := known[edit.ID]; plan != nil {
			hasStored, parents = true, append(parents, plan.Listing.OperatorID)
		}
		if edit.Listing != nil {
			parents = append(parents, edit.Listing.OperatorID)
		}
	}
	if hasStored {
		if err := r.readStoredPlans(s); err != nil {
			return nil, database.Failure(err, "read the plans to revise")
		}
	}
	for _, row := range s.listings {
		parents = append(parents, row.OperatorID)
	}
	slices.Sort(parents)
	s.Targets = append(s.Targets, slices.Compact(parents)...)
	s.Settings, err = r.Settings(s.Targets)
	return s, err
}

func (r Reader) readStoredPlans(s *Step) error {
	where, err := r.somePlanIDs(s.Targets)
	if err == nil && s.known == nil {
		err = r.eachListing(where("id"), func(row *listingRow) error {
			s.listings[row.ID] = row
			return nil
		})
	}
	if err != nil {
		return err
	}
	var scanned offerRow
	targets := scanned.targets()
	return eachRow(r.db.Table(offers.Name).Select(offerColumns).Where("price_list IN ?", s.priceLists).Where(where("plan_id")), func(rows *sql.Rows) error {
		err := rows.Scan(targets...)
		s.offers[offerKey{scanned.PriceList, scanned.PlanID}] = new(scanned)
		return err
	})
}

// Plan returns a stored plan, or nil, and its offer on each of the step's lists.
func (s *Step) Plan(id string) (plan *revise.Plan, offers []*models.PlanRecord, err error) {
	plan, offers = s.known[id], make([]*models.PlanRecord, len(s.priceLists))
	if row := s.listings[id]; row != nil {
		plan, err = row.plan(nil)
	}
	for i, list := range s.priceLists {
		if row := s.offers[offerKey{list, id}]; row != nil && plan != nil && err == nil {
			offers[i] = &models.PlanRecord{Listing: *plan.Listing, Texts: plan.Texts, IsHidden: plan.IsHidden, IsWithdrawn: plan.IsWithdrawn}
			err = row.addTo(offers[i], &s.json)
		}
	}
	return plan, offers, err
}

// Put keeps the rows that a revision changes, for [Tx.WriteStep].
func (s *Step) Put(r *revise.Revision) {
	plan := r.After
	if r.IsListingNew {
		s.newListings = append(s.newListings, listingRow{
			ID: plan.Listing.ID, OperatorID: plan.Listing.OperatorID, Hidden: plan.IsHidden, Withdrawn: plan.IsWithdrawn,
			Listing: encode(plan.Listing), Texts: encode(plan.Texts),
		})
	}
	for _, offer := range r.Offers {
		row, stored := newOfferRow(offer, &s.json), *cmp.Or(s.offers[offerKey{offer.PriceList, plan.Listing.ID}], &offerRow{})
		row.Edition = stored.Edition
		if row != stored || offer.IsEdition {
			s.newOffers = append(s.newOffers, newOffer{row, row != stored || offer.IsForFeed, offer.IsEdition, offer.IsForFeed})
		}
	}
}

// PutSetting keeps the row that a change of a setting makes, for [Tx.WriteStep].
func (s *Step) PutSetting(c revise.Change, now time.Time) { s.newSettings.add(c, now) }

// WriteStep writes what was put, and the step's history.
func (tx *Tx) WriteStep(s *Step) error {
	var listingValues []any
	offerValues := make([]any, 0, len(s.newOffers)*(len(offers.Key)+len(offers.Others)))
	for _, row := range s.newListings {
		revision, version := tx.newStamp()
		listingValues = append(listingValues, row.ID, revision, version, row.OperatorID, row.Hidden, row.Withdrawn, row.Listing, row.Texts)
	}
	for _, offer := range s.newOffers {
		if offer.isEdition {
			edition, err := tx.publish(offer.PriceList)
			if err != nil {
				return err
			}
			if offer.isForFeed {
				offer.Edition = edition
			}
		}
		if offer.isChanged {
			revision, version := tx.newStamp()
			offerValues = offer.appendValues(offerValues, revision, version)
		}
	}
	if err := tx.insert(listings, listingValues); err != nil {
		return err
	}
	if err := tx.insert(offers, offerValues); err != nil {
		return err
	}
	if err := tx.writeSettings(s.newSettings); err != nil {
		return err
	}
	return tx.AddHistory(s.History...)
}
