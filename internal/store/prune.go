package store

import (
	"context"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/revise"
)

// prunedAtOnce keeps each transaction short.
const prunedAtOnce = 5000

// Prune deletes what is older than the history is kept: its entries, changesets, promotions that are over, and editions.
func (s *Store) Prune(ctx context.Context) error {
	before := s.Now().Add(-s.options.KeepHistory).UnixMicro()
	for {
		var ids []int64
		err := s.db.Writes.WithContext(ctx).Table(historyTable.Name).Where("changed_at < ?", before).Limit(prunedAtOnce).Pluck("id", &ids).Error
		if err == nil && len(ids) > 0 {
			err = s.db.Transact(ctx, func(tx *gorm.DB) error { return tx.Exec("DELETE FROM history WHERE id IN ?", ids).Error })
		}
		if err != nil {
			return database.Failure(err, "prune the history")
		}
		if len(ids) == 0 {
			break
		}
	}
	if err := s.pruneChangesets(ctx, before); err != nil {
		return database.Failure(err, "prune the changesets")
	}
	err := s.db.Transact(ctx, func(tx *gorm.DB) error {
		lists, err := Reader{tx, s}.PriceListCodes()
		for i := 0; i < len(lists) && err == nil; i++ {
			err = pruneEditions(tx, lists[i], before)
		}
		if err != nil {
			return err
		}
		return tx.Exec("DELETE FROM promotions WHERE stage = ? AND ends_at < ?", revise.Over, before).Error
	})
	return database.Failure(err, "prune the editions and promotions")
}

// pruneChangesets takes the catalog's lock, so that no undo finds only some parts of one.
func (s *Store) pruneChangesets(ctx context.Context, before int64) error {
	var last int64
	err := s.db.Writes.WithContext(ctx).Model(&changesetRow{}).Select("COALESCE(MAX(number), 0)").Where("made_at < ?", before).Scan(&last).Error
	if err != nil || last == 0 {
		return err
	}
	return s.Commit(ctx, func(tx *Tx) error {
		return tx.execAll(last, "DELETE FROM changeset_parts WHERE changeset <= ?", "DELETE FROM changesets WHERE number <= ?", "UPDATE catalog SET pruned_changeset = ?")
	})
}

// pruneEditions keeps a list's first edition, by which a feed cursor is known to be its own, and the one that was current at a time.
func pruneEditions(tx *gorm.DB, list string, before int64) error {
	var oldestKept int64
	err := tx.Model(&Edition{}).Select("COALESCE(MAX(edition), 0)").Where("price_list = ? AND changed_at < ?", list, before).Scan(&oldestKept).Error
	if err != nil || oldestKept <= 1 {
		return err
	}
	return tx.Where("price_list = ? AND edition > 0 AND edition < ?", list, oldestKept).Delete(&Edition{}).Error
}
