package oneclickdz

import (
	"cmp"
	"errors"
	"strings"

	"plangraph/models"
	"plangraph/providers/internal/batch"
	"plangraph/providers/internal/wire"
)

const currency = "DZD"

var status = batch.Status{Field: "isEnabled", Read: func(row wire.Row) models.SaleStatus {
	isEnabled := wire.Field[*wire.Bool](row, "isEnabled")
	return models.SaleStatus{IsOff: isEnabled != nil && !bool(*isEnabled)}
}}

// common is what the rows of both lists have.
type common struct {
	Name      wire.Text   `json:"name"`
	Operator  wire.Text   `json:"operator"`
	Cost      wire.Number `json:"cost"`
	IsEnabled wire.Bool   `json:"isEnabled"`
}

type fixedRow struct {
	common

	Amount wire.Number `json:"amount"`
}

type dynamicRow struct {
	common

	MinAmount wire.Number `json:"min_amount"`
	MaxAmount wire.Number `json:"max_amount"`
}

func (r fixedRow) listing(code string) (models.Listing, error) {
	listing, err := r.withoutAmounts(code)
	if err != nil || isMenu(code) {
		return listing, err
	}
	if r.Amount.Value == nil { // or it would pass for a menu
		return listing, errors.New("the amount is missing")
	}
	listing.FaceValue, err = r.Amount.Money(currency)
	return listing, err
}

func (r dynamicRow) listing(code string) (models.Listing, error) {
	listing, err := r.withoutAmounts(code)
	if err != nil || isMenu(code) {
		return listing, err
	}
	listing.Kind = models.KindDynamic
	if listing.FaceValue, err = r.MinAmount.Money(currency); err != nil {
		return listing, err
	}
	listing.MaxAmount, err = r.MaxAmount.Money(currency)
	return listing, err
}

// withoutAmounts gives the whole listing of a menu, and the start of any other.
func (r common) withoutAmounts(code string) (models.Listing, error) {
	if r.Operator == "" { // the plan would slip out from under its operator's price rule
		return models.Listing{}, errors.New("the operator is missing")
	}
	operator := operatorByCode(string(r.Operator))
	return models.Listing{
		Kind:           models.KindFixed,
		Name:           cmp.Or(wire.Shown(r.Name), code),
		OperatorID:     operator.id(),
		Network:        operator.network,
		CostMultiplier: r.Cost.Value,
		IsEnabled:      bool(r.IsEnabled),
	}, nil
}

func isMenu(code string) bool { return strings.HasPrefix(strings.ToUpper(code), "GETMENU") }
