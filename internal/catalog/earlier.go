package catalog

import (
	"slices"
	"time"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// maxEarlierPrices bounds a note. A plan whose price follows an exchange rate can change at every sync.
const maxEarlierPrices = 16

// EarlierPrice is the first of the prices that a plan had lately. New prices are compared with them all, so that a move
// cannot pass in steps. Going back is no suspect move: otherwise a mistake that was believed, such as a rise in every
// cost, would get its own correction held. It is never changed, only replaced. Its JSON form is a storage format.
type EarlierPrice struct {
	FaceValue *models.Money   `json:"faceValue,omitempty"`
	CostShare *models.Decimal `json:"cost,omitempty"`
	Until     time.Time       `json:"until"`
	// Later holds the others, oldest first.
	Later []EarlierPrice `json:"later,omitempty"`
}

// all lists the prices, oldest first. The receiver may be nil.
func (e *EarlierPrice) all() []EarlierPrice {
	if e == nil {
		return nil
	}
	return append([]EarlierPrice{{FaceValue: e.FaceValue, CostShare: e.CostShare, Until: e.Until}}, e.Later...)
}

// earlierPriceOf is the reverse of all.
func earlierPriceOf(prices []EarlierPrice) *EarlierPrice {
	if len(prices) == 0 {
		return nil
	}
	first := prices[0]
	first.Later = prices[1:]
	return &first
}

func (e *EarlierPrice) costs() (known []*models.Decimal) {
	for _, price := range e.all() {
		if price.CostShare != nil {
			known = append(known, price.CostShare)
		}
	}
	return known
}

// since forgets the prices that had ended by then.
func (e *EarlierPrice) since(start time.Time) *EarlierPrice {
	if e == nil || e.Until.After(start) {
		return e
	}
	return earlierPriceOf(slices.DeleteFunc(e.all(), func(price EarlierPrice) bool { return !price.Until.After(start) }))
}

// with adds the latest price. If there are then too many, the one that was replaced soonest goes.
func (e *EarlierPrice) with(latest EarlierPrice) *EarlierPrice {
	prices := append(e.all(), latest)
	if len(prices) > maxEarlierPrices {
		lasted := func(i int) time.Duration { return prices[i].Until.Sub(prices[i-1].Until) }
		shortest := 1
		for i := 2; i < len(prices)-1; i++ {
			if lasted(i) < lasted(shortest) {
				shortest = i
			}
		}
		prices = slices.Delete(prices, shortest, shortest+1)
	}
	return earlierPriceOf(prices)
}

// rememberEarlierPrices notes each price that a plan leaves, until it is back at the first or an admin accepts another.
func (j *judgement) rememberEarlierPrices() {
	for _, c := range j.believed() {
		left := EarlierPrice{FaceValue: c.before.FaceValue, CostShare: costShare(c.before), Until: j.now}
		switch first := c.note.Earlier; {
		case j.isPriceMoveAccepted, first != nil && first.isThatOf(c.after):
			c.note.Earlier = nil
		case left.isThatOf(c.after):
		case first != nil && first.isAboutThatOf(c.after): // what came between was a mistake, or too small to matter
			c.note.Earlier = earlierPriceOf(first.all()[:1])
		default:
			c.note.Earlier = first.with(left)
		}
	}
}

// isThatOf takes a cost that either side does not state to be the same.
func (e *EarlierPrice) isThatOf(l *models.Listing) bool {
	cost := costShare(l)
	return pricing.SameMoney(l.FaceValue, e.FaceValue) && (cost == nil || e.CostShare == nil || cost.Cmp(*e.CostShare) == 0)
}

// isAboutThatOf allows a twentieth of the amount, and 0.01 of the cost.
func (e *EarlierPrice) isAboutThatOf(l *models.Listing) bool {
	a, b, cost, slack := e.FaceValue, l.FaceValue, costShare(l), models.NewDecimal(1, -2)
	return a != nil && b != nil && a.Currency == b.Currency && max(a.Minor-b.Minor, b.Minor-a.Minor) <= a.Minor/20 &&
		(cost == nil || e.CostShare == nil || cost.Add(slack).Cmp(*e.CostShare) >= 0 && e.CostShare.Add(slack).Cmp(*cost) >= 0)
}
