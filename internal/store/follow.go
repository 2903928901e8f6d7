package store

import (
	"cmp"
	"database/sql"

	"golang.org/x/sync/errgroup"

	"plangraph/internal/database"
	"plangraph/internal/index"
)

// Mark differs after anything that a server keeps in memory has changed.
type Mark struct {
	Revision int64
	// SyncedSum adds up the providers' sync times, which move even if a sync changes no plan.
	SyncedSum int64
}

// Mark is cheap enough to ask for several times a second.
func (r Reader) Mark() (mark Mark, err error) {
	err = r.db.Raw("SELECT revision, COALESCE((SELECT SUM(last_synced_at) FROM providers), 0) AS synced_sum FROM catalog").Take(&mark).Error
	return mark, database.Failure(err, "read the revision")
}

// BeforeAll is a revision before that of every row.
const BeforeAll = -1

func (r Reader) since(revision int64, table, columns string, scan func(*sql.Rows) error) error {
	query := r.db.Table(table).Select(columns)
	if revision != BeforeAll {
		query = query.Where("revision > ?", revision)
	}
	return database.Failure(eachRow(query, scan), "read the %s that changed", table)
}

// ListingsSince visits, one at a time, the listings that were written after a revision.
// Decoding is most of the work, so batches are decoded side by side while earlier ones are visited.
func (r Reader) ListingsSince(revision int64, visit func(*index.Listing)) error {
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
func (r Reader) OffersSince(revision int64, visit func(index.Offer)) error {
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
func (r Reader) VersionSum(mask int64) (sum int64, err error) {
	err = r.db.Raw(`SELECT (SELECT COALESCE(SUM(version & ?), 0) FROM listings) + (SELECT COALESCE(SUM(version & ?), 0) FROM offers)`,
		mask, mask).Scan(&sum).Error
	return sum, database.Failure(err, "add up the rows' versions")
}
