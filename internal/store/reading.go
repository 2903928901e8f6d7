package store

import (
	"cmp"
	"context"
	"database/sql"
	"time"

	"golang.org/x/sync/errgroup"
	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/index"
	"plangraph/models"
)

// Mark differs after anything that a server keeps in memory has changed.
type Mark struct {
	Revision int64
	// SyncedSum adds up the providers' sync times, which move even if a sync changes no plan.
	SyncedSum int64
}

func readMark(tx *gorm.DB) (mark Mark, err error) {
	err = tx.Raw("SELECT revision, COALESCE((SELECT SUM(last_synced_at) FROM providers), 0) AS synced_sum FROM catalog").Take(&mark).Error
	return mark, failure(err, "read the revision")
}

// Mark is cheap enough to ask for several times a second.
func (s *Store) Mark(ctx context.Context) (Mark, error) {
	ctx, cancel := context.WithTimeout(ctx, database.ProbeTimeout)
	defer cancel()
	return readMark(s.db.Follower.WithContext(ctx))
}

// Directory is the small tables, which a server keeps in memory whole.
type Directory struct {
	// Operators and Providers are by ID.
	Operators map[string]*models.Operator
	Providers map[string]*models.Provider
	// PriceLists and their latest Editions are by the list's code.
	PriceLists map[string]*models.PriceList
	Editions   map[string]models.CatalogChange
	// Keys are by their hash.
	Keys map[string]*models.PriceListKey
	// PromotionsDue holds, for each list that has one, the time at which a promotion must next be started or ended.
	PromotionsDue map[string]time.Time
}

// Reading is the database as of one moment, for a server that brings its memory up to date.
type Reading struct {
	Mark      Mark
	Directory Directory

	db *gorm.DB
}

// Read calls use with a Reading, which is good until use returns.
func (s *Store) Read(ctx context.Context, use func(*Reading) error) error {
	return s.db.ReadTogether(ctx, s.db.Follower, func(tx *gorm.DB) (err error) {
		r := &Reading{db: tx}
		if r.Mark, err = readMark(tx); err != nil {
			return err
		}
		if r.Directory, err = (Reader{tx, s}).directory(); err != nil {
			return err
		}
		return use(r)
	})
}

func (r Reader) directory() (d Directory, err error) {
	d = Directory{
		PriceLists: map[string]*models.PriceList{}, Editions: map[string]models.CatalogChange{}, PromotionsDue: map[string]time.Time{},
	}
	if d.Providers, err = r.Providers(); err != nil {
		return d, err
	}
	if d.Keys, err = r.Keys(); err != nil {
		return d, err
	}
	lists, err := r.PriceLists()
	if err != nil {
		return d, err
	}
	for _, list := range lists {
		edition, err := r.LatestEdition(list.Code)
		if err != nil {
			return d, err
		}
		d.PriceLists[list.Code], d.Editions[list.Code] = list, edition.model()
	}
	promotions, err := r.UnfinishedPromotions()
	if err != nil {
		return d, err
	}
	for _, p := range promotions {
		for _, code := range p.PriceListCodes {
			if known, isKnown := d.PromotionsDue[code]; !isKnown || p.DueAt().Before(known) {
				d.PromotionsDue[code] = p.DueAt()
			}
		}
	}
	d.Operators, err = r.EveryOperator()
	return d, err
}

// BeforeAll is a revision before that of every row.
const BeforeAll = -1

func (r *Reading) since(revision int64, table, columns string, scan func(*sql.Rows) error) error {
	query := r.db.Table(table).Select(columns)
	if revision != BeforeAll {
		query = query.Where("revision > ?", revision)
	}
	return failure(eachRow(query, scan), "read the %s that changed", table)
}

// ListingsSince visits, one at a time, the listings that were written after a revision.
// Decoding is most of the work, so batches are decoded side by side while earlier ones are visited.
func (r *Reading) ListingsSince(revision int64, visit func(*index.Listing)) error {
	const batchSize, batchesAtOnce = 256, 4
	var decoding errgroup.Group
	decoding.SetLimit(batchesAtOnce)
	var rows []listingRow
	turn := make(chan struct{})
	close(turn)
	flush := func() {
		batch, ownTurn, nextTurn := rows, turn, make(chan struct{})
		rows, turn = nil, nextTurn
		decoding.Go(func() error {
			defer close(nextTurn)
			listings, err := decodeListings(batch)
			<-ownTurn
			for i := range listings {
				visit(&listings[i])
			}
			return err
		})
	}
	err := r.since(revision, "listings", "id, version, hidden, withdrawn, listing, own_texts", func(found *sql.Rows) error {
		if len(rows) == batchSize {
			flush()
		}
		rows = append(rows, listingRow{})
		row := &rows[len(rows)-1]
		return found.Scan(&row.ID, &row.Version, &row.Hidden, &row.Withdrawn, &row.Listing, &row.Texts)
	})
	if err == nil {
		flush()
	}
	return cmp.Or(err, decoding.Wait())
}

func decodeListings(rows []listingRow) ([]index.Listing, error) {
	listings := make([]index.Listing, len(rows))
	for i, row := range rows {
		listings[i] = index.Listing{Version: row.Version, IsHidden: row.Hidden, IsWithdrawn: row.Withdrawn}
		if err := row.decode(&listings[i].Listing, &listings[i].Texts); err != nil {
			return nil, err
		}
	}
	return listings, nil
}

// OffersSince visits the offers that were written after a revision.
func (r *Reading) OffersSince(revision int64, visit func(index.Offer)) error {
	var o index.Offer
	return r.since(revision, "offers", "price_list, plan_id, version, price, max_price, changed_at, margin, on_promotion", func(found *sql.Rows) error {
		err := found.Scan(&o.PriceList, &o.PlanID, &o.Version, &o.Price, &o.MaxPrice, &o.UpdatedAt, &o.Margin, &o.IsOnPromotion)
		if err == nil {
			visit(o)
		}
		return err
	})
}

// VersionSum adds up the versions of all listings and offers, each cut to a mask. It reads a whole index of both tables.
func (r *Reading) VersionSum(mask int64) (sum int64, err error) {
	err = r.db.Raw(`SELECT (SELECT COALESCE(SUM(version & ?), 0) FROM listings) + (SELECT COALESCE(SUM(version & ?), 0) FROM offers)`,
		mask, mask).Scan(&sum).Error
	return sum, failure(err, "add up the rows' versions")
}
