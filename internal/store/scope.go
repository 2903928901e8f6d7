package store

import (
	"cmp"
	"context"
	"encoding/json"

	"gorm.io/gorm"

	"plangraph/internal/catalog"
	"plangraph/internal/database"
	"plangraph/models"
)

// scopeRow exists for each scope that has plans which are not withdrawn.
type scopeRow struct {
	Provider models.ProviderCode `gorm:"primaryKey"`
	Scope    string              `gorm:"primaryKey"`
	// State is a [catalog.State] as JSON.
	State string
	Salt  string
	// NeedsAttention repeats [catalog.State.NeedsAttention], so that the few such scopes can be found.
	NeedsAttention bool
	OldHold
}

func (scopeRow) TableName() string { return "scopes" }

// OldHold is how release 1 kept a hold. It is empty once that has been moved into the state.
type OldHold struct {
	HeldSince    int64
	HeldDigest   string
	HeldBaseline int
}

// Scope is what is remembered of a provider's whole catalog, or of one biller.
type Scope struct {
	Provider models.ProviderCode
	Key      string
	catalog.State
	Salt    string
	OldHold OldHold
	// row is the zero row for a scope that is not stored.
	row scopeRow
}

func findScopes(query *gorm.DB) ([]Scope, error) {
	var rows []scopeRow
	if err := query.Order("provider, scope").Find(&rows).Error; err != nil {
		return nil, database.Failure(err, "read scopes")
	}
	scopes := make([]Scope, len(rows))
	for i, row := range rows {
		scopes[i] = Scope{Provider: row.Provider, Key: row.Scope, Salt: row.Salt, OldHold: row.OldHold, row: row}
		if err := json.Unmarshal([]byte(cmp.Or(row.State, "{}")), &scopes[i].State); err != nil {
			return nil, database.Failure(err, "decode the state of scope %q", row.Scope)
		}
	}
	return scopes, nil
}

// Scope returns one, whose state is empty if it is not stored.
func (r Reader) Scope(provider models.ProviderCode, key string) (Scope, error) {
	found, err := findScopes(r.db.Where("provider = ? AND scope = ?", provider, key))
	return append(found, Scope{Provider: provider, Key: key})[0], err
}

// WatchedScopes returns those with a hold, or with most of their plans off sale.
func (r Reader) WatchedScopes() ([]Scope, error) {
	return findScopes(r.db.Where("needs_attention = 1"))
}

// ScopesWithOldHolds returns those that have an [OldHold].
func (r Reader) ScopesWithOldHolds() ([]Scope, error) {
	return findScopes(r.db.Where("held_digest <> ''"))
}

// StockedScopes lists the provider's scopes that have plans which are not withdrawn.
func (s *Store) StockedScopes(ctx context.Context, provider models.ProviderCode) (keys []string, err error) {
	err = s.Rows(ctx).db.Model(&scopeRow{}).Where("provider = ?", provider).Order("scope").Pluck("scope", &keys).Error
	return keys, database.Failure(err, "read the scopes of %s", provider.Slug())
}

// SaveScope writes a scope's state and salt, if they have changed, and drops its old hold.
func (tx *Tx) SaveScope(s Scope) error {
	row := scopeRow{Provider: s.Provider, Scope: s.Key, State: encode(&s.State), Salt: s.Salt, NeedsAttention: s.NeedsAttention()}
	if row == s.row {
		return nil
	}
	return database.Failure(tx.db.Clauses(database.Overwrite).Create(&row).Error, "save scope %q", s.Key)
}

// DeleteScope is for one whose plans are all withdrawn.
func (tx *Tx) DeleteScope(s Scope) error {
	return database.Failure(tx.db.Where("provider = ? AND scope = ?", s.Provider, s.Key).Delete(&scopeRow{}).Error, "delete scope %q", s.Key)
}
