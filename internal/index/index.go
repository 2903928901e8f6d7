// Package index chooses plans. Given a filter, a sort and a search, it returns IDs and counts.
//
// It lives in memory, runs no SQL, and holds only what choosing needs, so it can be thrown away and built again
// from the stored rows. An Index never changes: an [Editor] makes the next one, which shares all that stayed the same.
package index

import (
	"sync"
	"sync/atomic"
	"time"

	"plangraph/internal/index/words"
	"plangraph/models"
)

// Index is one state of the catalog. It is safe for concurrent use.
type Index struct {
	// A plan keeps its slot, which is its place in each vector, because plans are never deleted.
	// Only editors use the map, so all the states that follow from one another share it.
	slots map[string]uint32
	plans vector[plan]
	// facetValues stand apart from the plans, because a count reads them all and waits mostly for memory.
	facetValues vector[facetValues]
	// offers are by the code of their price list.
	offers     map[string]*vector[offer]
	facets     [columnCount]dictionary
	words      words.Index
	operators  map[string]*models.Operator
	providers  map[string]*models.Provider
	versionSum int64
	// rangeCurrencies are those in which any plan has ever had a range of amounts.
	rangeCurrencies []string

	// These are worked out when they are first needed.
	orders          sync.Map // *order, by orderName
	lastPeriod      atomic.Pointer[period]
	operatorsByName func() []namedOperator
	market          func() market
}

// View is who reads, and when.
type View struct {
	IsAdmin bool
	// PriceList is the code of the list whose prices the viewer gets.
	PriceList string
	Now       time.Time
}

// New returns an index of nothing.
func New() *Index {
	x := &Index{slots: map[string]uint32{}, offers: map[string]*vector[offer]{}}
	return x.Edit(nil, nil).Done()
}

// VersionSum adds up the rows' versions, each cut to [VersionMask]. The database gives the same sum if it holds the same rows.
func (x *Index) VersionSum() int64 { return x.versionSum }

// VersionMask keeps a sum of versions from overflowing.
const VersionMask = 1<<30 - 1

// list is the plans with their offers on one price list.
type list struct {
	*Index
	code   string
	offers *vector[offer]
}

// list takes an unknown code for a list without offers, so that nobody ever gets another list's prices.
func (x *Index) list(code string) list {
	offers := x.offers[code]
	if offers == nil {
		offers = &vector[offer]{}
	}
	return list{x, code, offers}
}

var noOffer offer

// at returns a plan with its offer. In a database that is half restored, either may be missing.
func (l list) at(slot uint32) (*plan, *offer) {
	if slot >= l.offers.length {
		return l.plans.at(slot), &noOffer
	}
	return l.plans.at(slot), l.offers.at(slot)
}
