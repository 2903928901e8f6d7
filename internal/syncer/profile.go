package syncer

import (
	"context"
	"fmt"

	"plangraph/internal/store"
	"plangraph/models"
)

// Register stores the providers' names and currencies. It reads first, so that a start waits for the catalog's lock
// only when a provider file is new or has changed.
func Register(ctx context.Context, s *store.Store, profiles []models.ProviderProfile) error {
	stored, err := s.WriterRows(ctx).Providers()
	if err != nil {
		return err
	}
	for _, profile := range profiles {
		if p := stored[models.ProviderID(profile.Code)]; p != nil && p.StoredName == profile.Name && p.Currency == profile.Currency {
			continue
		}
		if err := s.Commit(ctx, func(tx *store.Tx) error { return register(tx, profile) }); err != nil {
			return err
		}
	}
	return nil
}

func register(tx *store.Tx, profile models.ProviderProfile) error {
	old, err := tx.Provider(profile.Code)
	if err != nil {
		return err
	}
	if old != nil && old.Currency != profile.Currency {
		hasAmounts, err := tx.HasAmounts(profile.Code)
		if err != nil {
			return err
		}
		if hasAmounts { // a fee of 100 dinars would become one of 100 dollars
			return fmt.Errorf("%s has plans or prices in %s, so its currency cannot become %s: set it back. "+
				"To sell in %[3]s, give its provider file a new name, and hide %s",
				profile.Code.Slug(), old.Currency, profile.Currency, old.ID)
		}
	}
	return tx.SaveProfile(profile)
}

// checkCurrency keeps out the plans of a replica whose provider file is older than the stored profile.
func checkCurrency(tx *store.Tx, code models.ProviderCode, batch *models.Batch) (refusal string, err error) {
	if code.IsBuiltIn() || len(batch.Listings) == 0 || batch.Listings[0].FaceValue == nil {
		return "", nil
	}
	provider, err := tx.Provider(code)
	if currency := batch.Listings[0].FaceValue.Currency; provider != nil && provider.Currency != currency {
		refusal = fmt.Sprintf("this server's plans are in %s, but the database has %s; give all servers the same provider file", currency, provider.Currency)
	}
	return refusal, err
}
