package store

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/internal/database"
	"plangraph/models"
)

type providerRow struct {
	Code           models.ProviderCode `gorm:"primaryKey"`
	Name, Currency string
	LastSyncedAt   *int64
	// These are for the package runlog. They have no default, so a new row must name them.
	RefusedDigest              string
	LeaseRunID, LeaseExpiresAt int64
}

func (providerRow) TableName() string { return "providers" }

func newProviderRow(profile models.ProviderProfile) *providerRow {
	return &providerRow{Code: profile.Code, Name: profile.Name, Currency: profile.Currency}
}

// ProviderList returns every provider, configured or not: the built-in ones in their usual order, and then the others by slug.
func (r Reader) ProviderList() ([]*models.Provider, error) {
	var rows []providerRow
	var hidden []string
	err := errors.Join(r.db.Find(&rows).Error,
		r.db.Table(flags.Name).Where(hasPrefix("target_id", models.ProviderID(""))).Pluck("target_id", &hidden).Error)
	builtIn := r.store.options.BuiltInProviders
	rank := func(row providerRow) int {
		if i := slices.IndexFunc(builtIn, func(p models.ProviderProfile) bool { return p.Code == row.Code }); i >= 0 {
			return i
		}
		return len(builtIn)
	}
	slices.SortFunc(rows, func(a, b providerRow) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Code, b.Code)) })

	return mapSlice(rows, func(row providerRow) *models.Provider {
		id := models.ProviderID(row.Code)
		provider := &models.Provider{
			ID: id, Code: row.Code, StoredName: row.Name, Currency: row.Currency,
			LastSyncedAt: database.OptionalTime(row.LastSyncedAt), IsHidden: slices.Contains(hidden, id),
		}
		if provider.LastSyncedAt != nil {
			provider.StaleAt = provider.LastSyncedAt.Add(r.store.options.StaleAfter)
		}
		return provider
	}), database.Failure(err, "read the providers")
}

// Providers returns the same by ID.
func (r Reader) Providers() (map[string]*models.Provider, error) {
	list, err := r.ProviderList()
	providers := make(map[string]*models.Provider, len(list))
	for _, provider := range list {
		providers[provider.ID] = provider
	}
	return providers, err
}

// Provider returns nil if there is no such provider.
func (r Reader) Provider(code models.ProviderCode) (*models.Provider, error) {
	providers, err := r.Providers()
	return providers[models.ProviderID(code)], err
}

// ProvidersInUse lists the providers that are configured, or have plans that are not withdrawn.
func (s *Store) ProvidersInUse(ctx context.Context, configured []models.ProviderCode) ([]models.ProviderCode, error) {
	all, allErr := s.Rows(ctx).ProviderList()
	stocked, stockedErr := s.Rows(ctx).StockedProviders()
	codes := mapSlice(all, func(p *models.Provider) models.ProviderCode { return p.Code })
	return slices.DeleteFunc(codes, func(code models.ProviderCode) bool {
		return !slices.Contains(configured, code) && !slices.Contains(stocked, code)
	}), errors.Join(allErr, stockedErr)
}

// SaveProfile adds a provider, or replaces its name and currency.
func (tx *Tx) SaveProfile(profile models.ProviderProfile) error {
	tx.isDirty = true
	replace := clause.OnConflict{Columns: []clause.Column{{Name: "code"}}, DoUpdates: clause.AssignmentColumns([]string{"name", "currency"})}
	return database.Failure(tx.db.Clauses(replace).Create(newProviderRow(profile)).Error, "save the provider %s", profile.Code.Slug())
}

// HasAmounts reports whether anything is stored in a provider's currency: a plan, even a withdrawn one, a rule, a
// commission or a promotion.
func (r Reader) HasAmounts(code models.ProviderCode) (bool, error) {
	// Its operators and plans can have no settings before it has a plan.
	id := models.ProviderID(code)
	for _, query := range []*gorm.DB{
		r.db.Table(listings.Name).Where(plansOfScope("id", code, "")),
		r.db.Table(rules.Name).Where("target_id = ?", id),
		r.db.Table(commissions.Name).Where("target_id = ?", id),
		r.db.Table(promotions.Name).Where("targets LIKE ?", `%"`+id+`"%`),
	} {
		var found []int
		if err := query.Select("1").Limit(1).Scan(&found).Error; err != nil || len(found) > 0 {
			return len(found) > 0, database.Failure(err, "look for the plans and prices of %s", code.Slug())
		}
	}
	return false, nil
}

// StockedProviders returns those that have any plan which is not withdrawn.
func (r Reader) StockedProviders() (stocked []models.ProviderCode, err error) {
	err = r.db.Model(&scopeRow{}).Distinct().Pluck("provider", &stocked).Error
	return stocked, database.Failure(err, "find the providers that have plans")
}
