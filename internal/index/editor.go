package index

import (
	"slices"
	"sync"

	"github.com/bits-and-blooms/bitset"

	"plangraph/internal/index/words"
	"plangraph/models"
)

// Editor makes the index that follows another. Of the indexes that follow from one [New], only one may be edited at a time.
// An editor may be abandoned, which leaves its index as it was.
type Editor struct {
	old, next *Index
	words     *words.Editor
	// names lets the plans of one name share its sort keys.
	names map[string]*sortName
	// The slots whose place in an order may have changed: in any list's, and in one list's.
	changedPlans  bitset.BitSet
	changedOffers map[string]*bitset.BitSet
}

// Edit starts the next index, which has these operators and price lists. The offers of any other list are dropped.
// If an operator has changed, its plans' listings must be put again.
func (x *Index) Edit(operators map[string]*models.Operator, priceLists []string) *Editor {
	next := &Index{
		slots: x.slots, plans: x.plans.fork(), facetValues: x.facetValues.fork(),
		offers: map[string]*vector[offer]{}, operators: operators, providers: x.providers, versionSum: x.versionSum,
		rangeCurrencies: slices.Clip(x.rangeCurrencies),
	}
	next.operatorsByName, next.market = sync.OnceValue(next.sortOperators), sync.OnceValue(next.findMarket)
	for f := range x.facets {
		next.facets[f] = x.facets[f].fork()
	}
	e := &Editor{old: x, next: next, words: x.words.Edit(), names: map[string]*sortName{}, changedOffers: map[string]*bitset.BitSet{}}
	for _, code := range priceLists {
		next.offers[code], e.changedOffers[code] = new(x.list(code).offers.fork()), &bitset.BitSet{}
	}
	for code, offers := range x.offers {
		for slot := uint32(0); next.offers[code] == nil && slot < offers.length; slot++ {
			next.versionSum -= offers.at(slot).version & VersionMask
		}
	}
	return e
}

// PutProviders replaces the providers, which are by ID. Their names label the facets.
func (e *Editor) PutProviders(providers map[string]*models.Provider) { e.next.providers = providers }

// PutListing adds a plan, or replaces its listing.
func (e *Editor) PutListing(l *Listing) {
	operator := e.next.operators[l.OperatorID]
	p := newPlan(l, operator)
	name := l.Texts.NameOr(l.Name, "")
	if e.names[name] == nil {
		e.names[name] = newSortName(name)
	}
	p.name = e.names[name]
	if l.Kind == models.KindDynamic && !slices.Contains(e.next.rangeCurrencies, p.currency) {
		e.next.rangeCurrencies = append(e.next.rangeCurrencies, p.currency)
	}

	slot := e.slotOf(l.ID)
	values := e.next.facetValues.writable(slot)
	for f := range columnCount {
		values[f] = e.next.facets[f].numberOf(f, &l.Listing)
	}
	p.operator = values[OperatorFacet]
	stored := e.next.plans.writable(slot)
	e.next.versionSum += p.version&VersionMask - stored.version&VersionMask
	*stored = p
	e.changedPlans.Set(uint(slot))
	e.words.Put(words.Document{Slot: slot, Listing: &l.Listing, Texts: l.Texts, Operator: operator})
}

// PutOffer adds a plan's offer on one list, or replaces it.
func (e *Editor) PutOffer(o Offer) {
	offers := e.next.offers[o.PriceList]
	if offers == nil {
		// A partial restore can leave offers without their list. Nobody gets them, but the database's sum has them.
		e.next.versionSum += o.Version & VersionMask
		return
	}
	slot := e.slotOf(o.PlanID)
	stored := offers.writable(slot)
	e.next.versionSum += o.Version&VersionMask - stored.version&VersionMask
	*stored = offer{
		isOffered: true, isOnPromotion: o.IsOnPromotion, margin: o.Margin, price: o.Price, maxPrice: o.MaxPrice, updatedAt: o.UpdatedAt, version: o.Version,
	}
	e.changedOffers[o.PriceList].Set(uint(slot))
}

func (e *Editor) slotOf(id string) uint32 {
	slot, isKnown := e.next.slots[id]
	if !isKnown {
		slot = uint32(len(e.next.slots))
		e.next.slots[id] = slot
	}
	e.next.plans.growTo(slot + 1)
	e.next.facetValues.growTo(slot + 1)
	return slot
}

// Done returns the new index. The editor must not be used afterwards.
func (e *Editor) Done() *Index {
	e.next.words = e.words.Done()
	e.old.orders.Range(func(key, value any) bool {
		name, changed := key.(orderName), &e.changedPlans
		if name.priceList != "" {
			changedOffers, isKept := e.changedOffers[name.priceList]
			if !isKept {
				return true
			}
			changed = changed.Union(changedOffers)
		}
		if following := value.(*order).after(changed); following != nil {
			e.next.orders.Store(name, following)
		}
		return true
	})
	return e.next
}
