package store

import (
	"plangraph/internal/database"
	"plangraph/models"
)

type keyRow struct {
	ID, PriceList, Label string
	// Hash is that of the secret.
	Hash string
	// MadeAt is not called CreatedAt, which GORM would fill in itself, in seconds.
	MadeAt int64
}

func (keyRow) TableName() string { return "price_list_keys" }

// Keys returns those of all price lists, by the hash of their secret.
func (r Reader) Keys() (map[string]*models.PriceListKey, error) {
	var rows []keyRow
	err := r.db.Find(&rows).Error
	keys := make(map[string]*models.PriceListKey, len(rows))
	for _, row := range rows {
		keys[row.Hash] = &models.PriceListKey{ID: row.ID, PriceList: row.PriceList, Label: row.Label, CreatedAt: database.Time(row.MadeAt)}
	}
	return keys, database.Failure(err, "read the keys")
}

// AddKey stores a key with the hash of its secret.
func (tx *Tx) AddKey(key *models.PriceListKey, hash string) error {
	tx.isDirty = true
	row := keyRow{ID: key.ID, PriceList: key.PriceList, Label: key.Label, Hash: hash, MadeAt: key.CreatedAt.UnixMicro()}
	return database.Failure(tx.db.Create(&row).Error, "add a key to the list %s", key.PriceList)
}

// DeleteKey removes one.
func (tx *Tx) DeleteKey(id string) error {
	tx.isDirty = true
	return database.Failure(tx.db.Delete(&keyRow{ID: id}).Error, "delete %s", id)
}
