package store

import (
	"context"
	"errors"
	"slices"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/models"
)

// catalogRow is the one row that every change locks first.
type catalogRow struct {
	OnlyRow int `gorm:"primaryKey;autoIncrement:false"`
	// Revision counts all changes, secret ones too, and so is never shown. Clients see editions.
	Revision int64
	IsDemo   bool
	// NeedsRepricing is set by a migration whose new columns only the pricing code can fill.
	NeedsRepricing bool
	// PrunedChangeset is the number of the latest changeset that has been forgotten.
	PrunedChangeset int64
}

func (catalogRow) TableName() string { return "catalog" }

var (
	// ErrDemoDatabase comes from opening the demo's database for real plans.
	ErrDemoDatabase = errors.New("this database holds demo plans; real plans need a database of their own")
	errRealDatabase = errors.New("this database holds real plans; the demo needs a database of its own")
)

// admits lets the first change decide whether a database is a demo.
func (c catalogRow) admits(isDemo bool) error {
	switch {
	case c.Revision == 0 || c.IsDemo == isDemo:
		return nil
	case c.IsDemo:
		return ErrDemoDatabase
	default:
		return errRealDatabase
	}
}

// addFirstRows adds the rows that every database starts with, and refuses one that holds the other kind of plans.
// It reads first, so that a start never waits for another replica's lock.
func (s *Store) addFirstRows(ctx context.Context) error {
	tx := s.db.Writes.WithContext(ctx)
	var catalogs []catalogRow
	var providers []models.ProviderCode
	if err := errors.Join(tx.Find(&catalogs).Error, tx.Model(&providerRow{}).Pluck("code", &providers).Error); err != nil {
		return database.Failure(err, "read the catalog's first rows")
	}
	var missing []any
	if len(catalogs) == 0 {
		lists, err := Reader{tx, s}.PriceListCodes() // more than the public one, if they were restored from a backup
		if err != nil {
			return err
		}
		for _, list := range lists {
			missing = append(missing, newEdition(list, 0, s.Now()))
		}
		missing = append(missing, &catalogRow{OnlyRow: 1})
	} else if err := catalogs[0].admits(s.options.IsDemo); err != nil {
		return err
	}
	for _, profile := range s.options.BuiltInProviders {
		if !slices.Contains(providers, profile.Code) {
			missing = append(missing, newProviderRow(profile))
		}
	}
	for _, row := range missing {
		if err := s.db.Transact(ctx, func(tx *gorm.DB) error { return tx.Clauses(database.KeepExisting).Create(row).Error }); err != nil {
			return database.Failure(err, "add the catalog's first rows")
		}
	}
	return nil
}

// NeedsRepricing reports whether a migration has asked for every plan to be priced again.
func (r Reader) NeedsRepricing() (bool, error) {
	var catalog catalogRow
	err := r.db.Take(&catalog).Error
	return catalog.NeedsRepricing, database.Failure(err, "read the catalog's row")
}

// NoteRepriced takes that request back.
func (tx *Tx) NoteRepriced() error {
	return database.Failure(tx.db.Model(&catalogRow{OnlyRow: 1}).Update("needs_repricing", false).Error, "finish the upgrade")
}
