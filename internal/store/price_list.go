package store

import (
	"plangraph/internal/database"
	"plangraph/models"
)

// UnnamedPublicList is the public list's name until it is renamed, and only then does it have a row.
const UnnamedPublicList = "Public"

var priceLists = database.Table{Name: "price_lists", Key: []string{"code"}, Others: []string{"name"}}

// PriceLists returns the public list, then the others by code.
func (r Reader) PriceLists() ([]*models.PriceList, error) {
	var rows []*models.PriceList
	err := r.db.Table(priceLists.Name).Order("code").Find(&rows).Error
	lists := []*models.PriceList{{Code: models.PublicPriceList, Name: UnnamedPublicList}}
	for _, list := range rows {
		if list.Code == models.PublicPriceList {
			lists[0] = list
		} else {
			lists = append(lists, list)
		}
	}
	return lists, database.Failure(err, "read the price lists")
}

// PriceListCodes returns the codes of [Reader.PriceLists].
func (r Reader) PriceListCodes() ([]string, error) {
	lists, err := r.PriceLists()
	return mapSlice(lists, func(list *models.PriceList) string { return list.Code }), err
}

// SavePriceList renames a list, or adds it with its first edition. The caller gives a new one its offers.
func (tx *Tx) SavePriceList(list *models.PriceList) error {
	tx.isDirty = true
	if err := tx.db.Clauses(database.KeepExisting).Create(newEdition(list.Code, 0, tx.Now)).Error; err != nil {
		return database.Failure(err, "add the first edition of %s", list.Code)
	}
	return tx.insert(priceLists, []any{list.Code, list.Name})
}

// DeletePriceList removes a list with its offers, editions and keys.
func (tx *Tx) DeletePriceList(code string) error {
	tx.isDirty = true
	err := tx.execAll(code, "DELETE FROM offers WHERE price_list = ?", "DELETE FROM editions WHERE price_list = ?",
		"DELETE FROM price_list_keys WHERE price_list = ?", "DELETE FROM price_lists WHERE code = ?")
	return database.Failure(err, "delete the price list %s", code)
}
