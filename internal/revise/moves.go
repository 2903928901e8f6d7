package revise

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"plangraph/models"
)

// MaxListedMoves is how many price moves a report spells out.
const MaxListedMoves = 100

// Move is the offer's price before and after. For a dynamic plan, it is that of the minimum.
func (o Offer) Move() models.PriceChange {
	return models.PriceChange{Plan: o.After.Typed(), PriceList: o.PriceList, Before: *o.Before.Price, After: *o.After.Price}
}

// Moves sums up the prices that a change moves. The zero value has none.
type Moves struct {
	// Plans counts each plan once, on however many lists it moves.
	Plans int
	// Prices counts it on each.
	Prices  int
	largest []models.PriceChange
}

// Add takes one plan's revision.
func (m *Moves) Add(r *Revision) {
	hasMoved := false
	for _, o := range r.Offers {
		if o.IsMove {
			m.Prices++
			hasMoved, m.largest = true, addMove(m.largest, o.Move(), MaxListedMoves)
		}
	}
	if hasMoved {
		m.Plans++
	}
}

// Largest returns up to [MaxListedMoves], the largest first.
func (m *Moves) Largest() []models.PriceChange { return m.largest }

// addMove keeps a list in order, and to a length.
func addMove(largest []models.PriceChange, move models.PriceChange, length int) []models.PriceChange {
	if len(largest) == length {
		if largerFirst(move, largest[length-1]) > 0 {
			return largest
		}
		largest = largest[:length-1]
	}
	place, _ := slices.BinarySearchFunc(largest, move, largerFirst)
	return slices.Insert(largest, place, move)
}

// largerFirst compares moves as shares of the price before, since their currencies may differ.
func largerFirst(a, b models.PriceChange) int {
	sizeA, sizeB := sizeOf(a), sizeOf(b)
	highA, lowA := bits.Mul64(sizeA, uint64(b.Before.Minor))
	highB, lowB := bits.Mul64(sizeB, uint64(a.Before.Minor))
	if order := cmp.Or(cmp.Compare(highB, highA), cmp.Compare(lowB, lowA), cmp.Compare(sizeB, sizeA)); order != 0 {
		return order
	}
	return cmp.Or(strings.Compare(a.Plan.NodeID(), b.Plan.NodeID()), strings.Compare(publicFirst(a.PriceList), publicFirst(b.PriceList)))
}

func publicFirst(priceList string) string {
	if priceList == models.PublicPriceList {
		return ""
	}
	return priceList
}

func sizeOf(move models.PriceChange) uint64 {
	return uint64(max(move.After.Minor-move.Before.Minor, move.Before.Minor-move.After.Minor))
}
