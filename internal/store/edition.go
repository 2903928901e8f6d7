package store

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"plangraph/internal/database"
	"plangraph/models"
)

// Edition is one state of the catalog as the audience of one price list sees it. Each list numbers its own editions,
// so that feed cursors and the subscription tell nothing of a change to a cost, or to another list.
type Edition struct {
	PriceList string `gorm:"primaryKey"`
	Number    int64  `gorm:"column:edition;primaryKey;autoIncrement:false"`
	// Token is random. It tells an edition from one of the same number in another database, or after a restore.
	Token     int64
	ChangedAt int64
}

func newEdition(priceList string, number int64, now time.Time) *Edition {
	return &Edition{PriceList: priceList, Number: number, Token: rand.Int64(), ChangedAt: now.UnixMicro()}
}

// Change is what clients see of an edition.
func (r Edition) Change() models.CatalogChange {
	return models.CatalogChange{Revision: fmt.Sprintf("%d-%016x", r.Number, r.Token), ChangedAt: database.Time(r.ChangedAt)}
}

// LatestEdition gives the zero edition if a restore has not brought the list's editions back yet.
func (r Reader) LatestEdition(priceList string) (latest Edition, err error) {
	err = r.db.Where("price_list = ?", priceList).Order("edition DESC").Limit(1).Find(&latest).Error
	return latest, database.Failure(err, "read the latest edition of %s", priceList)
}

// EditionTokens returns, by number, the tokens of those of a list's editions that are kept.
func (r Reader) EditionTokens(priceList string, numbers ...int64) (map[int64]int64, error) {
	var rows []Edition
	err := r.db.Where("price_list = ? AND edition IN ?", priceList, numbers).Find(&rows).Error
	tokens := map[int64]int64{}
	for _, row := range rows {
		tokens[row.Number] = row.Token
	}
	return tokens, database.Failure(err, "read the editions of %s", priceList)
}

// publish makes this change a new edition of a list, and returns its number.
func (tx *Tx) publish(priceList string) (int64, error) {
	if tx.editions[priceList] == nil {
		// The offers count too: a change made in the middle of a restore can leave them ahead of the editions.
		var last int64
		err := tx.db.Raw(`SELECT COALESCE(MAX(edition), 0) FROM (
			SELECT MAX(edition) AS edition FROM editions WHERE price_list = ? UNION ALL
			SELECT MAX(edition) FROM offers WHERE price_list = ?) latest`, priceList, priceList).Scan(&last).Error
		if err != nil {
			return 0, database.Failure(err, "number the next edition of %s", priceList)
		}
		tx.editions[priceList], tx.isDirty = newEdition(priceList, last+1, tx.Now), true
	}
	return tx.editions[priceList].Number, nil
}

// RestartFeeds makes every feed cursor that was given out so far answer with reset.
// It inserts nothing, so it cannot collide with the rows of a restore that is still under way.
func (s *Store) RestartFeeds(ctx context.Context) error {
	return s.Commit(ctx, func(tx *Tx) error {
		tx.isDirty = tx.revision > 1 // an empty database stays free to become a demo, or not
		return database.Failure(tx.db.Exec("UPDATE editions SET token = ?", rand.Int64()).Error, "restart the feeds")
	})
}
