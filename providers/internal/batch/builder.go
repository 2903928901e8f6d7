// Package batch sorts a scope's rows into valid listings and rejections.
package batch

import (
	"bytes"
	"encoding/json"
	"errors"

	"plangraph/models"
	"plangraph/providers/internal/paging"
	"plangraph/providers/internal/wire"
)

var (
	errNoID     = errors.New("the row has no readable ID")
	errConflict = errors.New("two different rows have this ID")
)

// Builder gathers one scope, in the order in which its plans first came.
type Builder struct {
	// Merge, if set, gives two listings of one ID the same values in the fields in which they may differ.
	Merge func(first, repeat *models.Listing)

	provider models.ProviderCode
	scope    string
	status   Status
	listings []models.Listing
	// problems says, by position, why a listing is rejected.
	problems  map[int]error
	positions map[string]int
	// sales holds, by ID, the status of each row that is rejected or disabled.
	sales map[string]models.SaleStatus
}

// NewBuilder starts the batch of a scope.
func NewBuilder(provider models.ProviderCode, scope string, status Status) *Builder {
	return &Builder{
		provider: provider, scope: scope, status: status,
		problems: map[int]error{}, positions: map[string]int{}, sales: map[string]models.SaleStatus{},
	}
}

// Visitor decodes each row as an R, and adds what convert makes of it.
func Visitor[R any](b *Builder, convert func(row R, code string) (models.Listing, error)) paging.Visitor {
	return func(code string, raw wire.Row) {
		if code == "" {
			b.Reject(errNoID)
			return
		}
		var listing models.Listing
		row, err := wire.DecodeRow[R](raw)
		if err == nil {
			listing, err = convert(row, code)
		}
		b.Add(code, listing, err, func() models.SaleStatus { return b.status.Read(raw) })
	}
}

// Reject adds a row without an ID.
func (b *Builder) Reject(problem error) { b.push(models.Listing{}, problem) }

// Add adds a listing, or the problem that its row has. It sets the listing's ID, Provider and Code.
func (b *Builder) Add(code string, listing models.Listing, problem error, readSale func() models.SaleStatus) {
	listing.ID, listing.Provider, listing.Code = models.PlanID(b.provider, b.scope, code), b.provider, code
	if problem == nil {
		problem = listing.Validate()
	}
	// Of two different rows with one ID, one that says "off" is believed.
	if (problem != nil || !listing.IsEnabled) && !b.sales[listing.ID].IsOff {
		b.sales[listing.ID] = readSale()
	}
	b.add(listing, problem)
}

func (b *Builder) add(listing models.Listing, problem error) {
	position, isRepeat := b.positions[listing.ID]
	switch {
	case !isRepeat:
		b.positions[listing.ID] = len(b.listings)
		b.push(listing, problem)
	case b.problems[position] != nil:
		// It stays rejected, for its first reason.
	case problem != nil:
		b.problems[position] = errConflict
	default:
		if err := b.join(&b.listings[position], &listing); err != nil {
			b.problems[position] = err
		}
	}
}

func (b *Builder) join(first, repeat *models.Listing) error {
	if b.Merge != nil {
		b.Merge(first, repeat)
	}
	if !areEqual(*first, *repeat) {
		return errConflict
	}
	return first.Validate()
}

func (b *Builder) push(listing models.Listing, problem error) {
	if problem != nil {
		b.problems[len(b.listings)] = problem
		listing = models.Listing{ID: listing.ID} // the rest may be huge
	}
	b.listings = append(b.listings, listing)
}

// areEqual compares as change detection does.
func areEqual(a, b models.Listing) bool {
	first, firstErr := json.Marshal(a)
	second, secondErr := json.Marshal(b)
	return firstErr == nil && secondErr == nil && bytes.Equal(first, second)
}

// Finish returns the batch of a list that has been read, and uses the builder up. It calls describe once for each operator ID in use.
func (b *Builder) Finish(list *paging.List, describe func(operatorID string) models.Operator) models.Batch {
	batch := models.Batch{Incomplete: list.Incomplete(), StatusField: b.status.Field}
	described := map[string]bool{"": true}
	kept := b.listings[:0] // in place, since a list may be a whole catalog
	for position, listing := range b.listings {
		if problem := b.problems[position]; problem != nil {
			batch.Rejected = append(batch.Rejected, models.Rejection{PlanID: listing.ID, Reason: problem.Error(), Sale: b.sales[listing.ID]})
			continue
		}
		kept = append(kept, listing)
		batch.Listings = kept
		if !listing.IsEnabled && !b.sales[listing.ID].IsOff {
			batch.WithoutStatus = append(batch.WithoutStatus, listing.ID)
		}
		if !described[listing.OperatorID] {
			described[listing.OperatorID] = true
			batch.Operators = append(batch.Operators, describe(listing.OperatorID))
		}
	}
	return batch
}
