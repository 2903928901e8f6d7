package store

import (
	"context"
	"math/rand/v2"
	"time"

	"gorm.io/gorm"

	"plangraph/internal/database"
)

// Reader reads rows, within a transaction or without one.
type Reader struct {
	db    *gorm.DB
	store *Store
}

// Rows reads each row as it is at the time.
func (s *Store) Rows(ctx context.Context) Reader { return Reader{s.db.Reads.WithContext(ctx), s} }

// Lookups is Rows for quotes and lookups by ID. It has connections of its own, so that no amount of browsing holds up a checkout.
func (s *Store) Lookups(ctx context.Context) Reader { return Reader{s.db.Lookups.WithContext(ctx), s} }

// BackgroundRows is Rows for frequent looks, which it keeps away from the connections that serve requests.
func (s *Store) BackgroundRows(ctx context.Context) Reader {
	return Reader{s.db.Follower.WithContext(ctx), s}
}

// WriterRows is Rows for a look at whether a change is needed at all, which spares the wait for the lock.
func (s *Store) WriterRows(ctx context.Context) Reader {
	return Reader{s.db.Writes.WithContext(ctx), s}
}

// RowsIn reads within a transaction that the caller has begun on [Store.DB].
func (s *Store) RowsIn(tx *gorm.DB) Reader { return Reader{tx, s} }

// SQL gives the reader's connection or transaction to a package that keeps tables of its own.
func (r Reader) SQL() *gorm.DB { return r.db }

// Snapshot lets work read the database as of one moment. It holds up no change.
func (s *Store) Snapshot(ctx context.Context, work func(Reader) error) error {
	return s.db.ReadTogether(ctx, s.db.Reads, func(db *gorm.DB) error { return work(Reader{db, s}) })
}

// BackgroundSnapshot is Snapshot on the connection of [Store.BackgroundRows].
func (s *Store) BackgroundSnapshot(ctx context.Context, work func(Reader) error) error {
	return s.db.ReadTogether(ctx, s.db.Follower, func(db *gorm.DB) error { return work(Reader{db, s}) })
}

// Tx is a transaction that holds the catalog's lock. Changes therefore commit in the order of
// their revisions, and each sees the plans and settings of all before it.
type Tx struct {
	Reader
	// Now is the time of all that it writes.
	Now time.Time
	// RunID names the sync, if there is one, in the history.
	RunID string

	inserter              *database.Inserter
	revision, lastVersion int64
	// changeset is the number, if there is one, under which history is added.
	changeset int64
	// editions holds the new edition of each list whose audience can see this change.
	editions map[string]*Edition
	// isDirty raises the revision, which makes every server read what changed. Set it after any write that readers keep in memory.
	isDirty bool
}

// Change commits work, and returns once this process's readers see it.
func (s *Store) Change(ctx context.Context, work func(*Tx) error) error {
	mayHaveCommitted := false
	err := s.Commit(ctx, func(tx *Tx) error {
		err := work(tx)
		mayHaveCommitted = mayHaveCommitted || err == nil
		return err
	})
	if mayHaveCommitted { // even after an error: a commit whose acknowledgement was lost has still happened
		s.Refresh(ctx)
	}
	return err
}

// Commit is Change without the wait for readers, who then see it within a moment. Work may run more than once.
func (s *Store) Commit(ctx context.Context, work func(*Tx) error) error {
	select {
	case s.changing <- struct{}{}:
		defer func() { <-s.changing }()
	case <-ctx.Done():
		return ctx.Err()
	}

	return s.db.Transact(ctx, func(db *gorm.DB) error {
		var catalog catalogRow
		if err := db.Clauses(database.ForUpdate).Take(&catalog).Error; err != nil {
			return database.Failure(err, "lock the catalog")
		}
		if err := catalog.admits(s.options.IsDemo); err != nil {
			return err
		}
		tx := &Tx{
			Reader: Reader{db, s}, Now: s.Now(), inserter: s.db.NewInserter(db),
			revision: catalog.Revision + 1, lastVersion: rand.Int64N(1 << 62), editions: map[string]*Edition{},
		}
		if err := work(tx); err != nil || !tx.isDirty {
			return err
		}
		for _, edition := range tx.editions {
			if err := db.Create(edition).Error; err != nil {
				return database.Failure(err, "add an edition to the list %s", edition.PriceList)
			}
		}
		return database.Failure(db.Model(&catalog).Updates(map[string]any{"revision": tx.revision, "is_demo": s.options.IsDemo}).Error, "raise the revision")
	})
}

func (tx *Tx) insert(table database.Table, values []any) error {
	return tx.inserter.Insert(table, values)
}

// execAll runs statements that each take the same argument, until one fails.
func (tx *Tx) execAll(argument any, statements ...string) error {
	for _, statement := range statements {
		if err := tx.db.Exec(statement, argument).Error; err != nil {
			return err
		}
	}
	return nil
}

// deleteRows takes values of the key's first column, and one for its second if it has two.
func (tx *Tx) deleteRows(table database.Table, firsts []string, second string) error {
	err := database.InChunks(firsts, func(chunk []string) error {
		query := tx.db.Table(table.Name).Where(table.Key[0]+" IN ?", chunk)
		if len(table.Key) > 1 {
			query = query.Where(table.Key[1]+" = ?", second)
		}
		return query.Delete(nil).Error
	})
	return database.Failure(err, "delete from the table %s", table.Name)
}

// newStamp is for a row that servers keep in memory. The revision is this change's. The version names this one state of
// this one row: each change counts up from a random number, so not even a restore reuses one.
func (tx *Tx) newStamp() (revision, version int64) {
	tx.isDirty = true
	tx.lastVersion++
	return tx.revision, tx.lastVersion
}
