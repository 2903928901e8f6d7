package mirror

import (
	"time"

	"plangraph/internal/store"
	"plangraph/models"
)

// Directory is the small tables, which a server keeps in memory whole.
type Directory struct {
	// Operators and Providers are by ID.
	Operators map[string]*models.Operator
	Providers map[string]*models.Provider
	// PriceLists and their latest Editions are by the list's code.
	PriceLists map[string]*models.PriceList
	Editions   map[string]models.CatalogChange
	// Keys are by their hash.
	Keys map[string]*models.PriceListKey
	// PromotionsDue holds, for each list that has one, the time at which a promotion must next be started or ended.
	PromotionsDue map[string]time.Time
}

// reading is the database as of one moment.
type reading struct {
	store.Reader
	mark      store.Mark
	directory Directory
}

func newReading(rows store.Reader) (r reading, err error) {
	r.Reader = rows
	if r.mark, err = rows.Mark(); err != nil {
		return r, err
	}
	r.directory, err = readDirectory(rows)
	return r, err
}

func readDirectory(r store.Reader) (d Directory, err error) {
	d = Directory{
		PriceLists: map[string]*models.PriceList{}, Editions: map[string]models.CatalogChange{}, PromotionsDue: map[string]time.Time{},
	}
	if d.Providers, err = r.Providers(); err != nil {
		return d, err
	}
	if d.Keys, err = r.Keys(); err != nil {
		return d, err
	}
	lists, err := r.PriceLists()
	if err != nil {
		return d, err
	}
	for _, list := range lists {
		edition, err := r.LatestEdition(list.Code)
		if err != nil {
			return d, err
		}
		d.PriceLists[list.Code], d.Editions[list.Code] = list, edition.Change()
	}
	promotions, err := r.UnfinishedPromotions()
	if err != nil {
		return d, err
	}
	for _, p := range promotions {
		for _, code := range p.PriceListCodes {
			if known, isKnown := d.PromotionsDue[code]; !isKnown || p.DueAt().Before(known) {
				d.PromotionsDue[code] = p.DueAt()
			}
		}
	}
	d.Operators, err = r.EveryOperator()
	return d, err
}
