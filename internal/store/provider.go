package store

import (
	"context"
	"errors"
	"slices"

	"plangraph/models"
)

type providerRow struct {
	Code          models.ProviderCode `gorm:"primaryKey"`
	LastSyncedAt  *int64
	LastStartedAt *int64
	RetryAt       *int64
	RefusedAt     *int64
	RefusedDigest string
	// LeaseRunID is the run that may commit, or 0. Others may take over once the database's clock passes LeaseExpiresAt.
	LeaseRunID     int64
	LeaseExpiresAt int64
}

func (providerRow) TableName() string { return "providers" }

// Providers returns every provider, configured or not, by ID.
func (r Reader) Providers() (map[string]*models.Provider, error) {
	codes := models.ProviderCodes()
	var rows []providerRow
	var hidden []string
	err := errors.Join(r.db.Where("code IN ?", codes).Find(&rows).Error,
		r.db.Table(flags.Name).Where("target_id IN ?", mapSlice(codes, models.ProviderID)).Pluck("target_id", &hidden).Error)
	providers := make(map[string]*models.Provider, len(rows))
	for _, row := range rows {
		id := models.ProviderID(row.Code)
		provider := &models.Provider{ID: id, Code: row.Code, LastSyncedAt: optionalTime(row.LastSyncedAt), IsHidden: slices.Contains(hidden, id)}
		if provider.LastSyncedAt != nil {
			provider.StaleAt = provider.LastSyncedAt.Add(r.store.options.StaleAfter)
		}
		providers[id] = provider
	}
	return providers, failure(err, "read the providers")
}

// ProvidersInUse lists the providers that are configured, or have plans that are not withdrawn.
func (s *Store) ProvidersInUse(ctx context.Context, configured []models.ProviderCode) ([]models.ProviderCode, error) {
	stocked, err := s.Rows(ctx).StockedProviders()
	return slices.DeleteFunc(models.ProviderCodes(), func(code models.ProviderCode) bool {
		return !slices.Contains(configured, code) && !slices.Contains(stocked, code)
	}), err
}

// StockedProviders returns those that have any plan which is not withdrawn.
func (r Reader) StockedProviders() (stocked []models.ProviderCode, err error) {
	err = r.db.Model(&scopeRow{}).Distinct().Pluck("provider", &stocked).Error
	return stocked, failure(err, "find the providers that have plans")
}
