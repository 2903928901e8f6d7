package sheet

import "plangraph/internal/pricing"

// entry is a row on its way through a comparison.
type entry struct {
	row
	key pricing.RuleKey
	// noTarget says why the row names nothing, and is nil if key is set.
	noTarget error
	// typed is what the cells hold, exported what the mark says they held, and present what an export would write now.
	typed, exported, present values
	// isValid is false if a cell could not be read.
	isValid bool
	origin  origin
}

func (cp *comparison) read(r row) entry {
	e := entry{row: r, key: pricing.RuleKey{PriceList: r.priceList()}}
	e.key.TargetID, e.noTarget = cp.targetOf(r)
	e.present = cp.catalog.valuesOf(e.key)
	if mark := r.cell(colMark).Text; mark != "" {
		e.exported, e.origin = readMark(mark, e.key)
	}
	currency := cp.catalog.currencyOf(e.key.TargetID)
	if e.typed, e.isValid = r.readValues(currency, cp.problems); r.table.isPriceList {
		e.typed[colPrice] = e.typed[colFixedPrice]
	} else if price, err := r.readValue(colPrice, currency); err == nil {
		e.typed[colPrice] = price
	} else {
		e.typed[colPrice] = r.cell(colPrice).Text // it sets nothing, so it only has to differ from any price
	}
	return e
}

// mayMakeNoEdit is false for a row that is sure to make an edit if its target is unknown.
func (e *entry) mayMakeNoEdit() bool {
	return !e.isValid || e.typed[colBase] == none || e.typed[colCommission] == none || e.typed == values{colPrice: e.typed[colPrice]} && e.fillsAny(0, colPrice)
}

// isEdited reports whether a cell of these columns differs from what the export wrote. Without a mark, any may.
func (e *entry) isEdited(first, end column) bool {
	for c := first; c < end; c++ {
		if e.table.has(c) && e.typed[c] != e.exported[c] {
			return true
		}
	}
	return e.origin != exported
}

// cleared reports whether these columns are all blank though the target has a setting there, and returns the first that had a value.
func (e *entry) cleared(first, end column) (column, bool) {
	for c := first; c < end; c++ {
		if e.table.reads(c) && e.present[c] != "" && (e.origin != exported || e.exported[c] != "") {
			return c, !e.fillsAny(first, end)
		}
	}
	return 0, false
}
