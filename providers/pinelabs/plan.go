package pinelabs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"plangraph/models"
	"plangraph/providers/internal/batch"
	"plangraph/providers/internal/terms"
	"plangraph/providers/internal/wire"
)

var status = batch.Status{Field: "status", Read: func(row wire.Row) models.SaleStatus {
	text := wire.Field[wire.Text](row, "status")
	return models.SaleStatus{
		IsOff: batch.IsOffWord(text), ProviderStatus: string(text), AvailableUntil: wire.Field[wire.Time](row, "end_date").Instant(),
	}
}}

type planRow struct {
	Status       wire.Text                               `json:"status"`
	Name         wire.Text                               `json:"plan_name"`
	Description  wire.Text                               `json:"plan_description"`
	Frequency    wire.Text                               `json:"frequency"`
	Amount       wire.Optional[amount]                   `json:"amount"`
	MaxLimit     wire.Optional[amount]                   `json:"max_limit_amount"`
	InitialDebit wire.Optional[amount]                   `json:"initial_debit_amount"`
	TrialDays    wire.Count                              `json:"trial_period_in_days"`
	Start        wire.Time                               `json:"start_date"`
	End          wire.Time                               `json:"end_date"`
	CreatedAt    wire.Time                               `json:"created_at"`
	ModifiedAt   wire.Time                               `json:"modified_at"`
	Metadata     wire.Optional[map[string]wire.Verbatim] `json:"merchant_metadata"`
	Reference    wire.Text                               `json:"merchant_plan_reference"`
	AutoDebit    wire.Bool                               `json:"auto_debit_ot"`
}

func (r planRow) listing(code string) (models.Listing, error) {
	faceValue, err := r.Amount.Value.money()
	if err != nil {
		return models.Listing{}, err
	}
	details, err := r.terms()
	if err != nil {
		return models.Listing{}, err
	}
	word := wire.Fold(r.Status)
	return models.Listing{
		Kind:              models.KindSubscription,
		Name:              cmp.Or(wire.Shown(r.Name), code),
		Description:       models.OptionalText(wire.Shown(r.Description)),
		FaceValue:         faceValue,
		IsEnabled:         word == "active" || word == "created", // a created plan waits for its start date
		ProviderStatus:    string(r.Status),
		AvailableFrom:     r.Start.Instant(),
		AvailableUntil:    r.End.Instant(),
		SubscriptionTerms: details,
	}, nil
}

func (r planRow) terms() (*models.SubscriptionTerms, error) {
	maxLimit, err := r.MaxLimit.Value.optionalMoney()
	if err != nil {
		return nil, fmt.Errorf("max_limit_amount: %w", err)
	}
	initialDebit, err := r.InitialDebit.Value.optionalMoney()
	if err != nil {
		return nil, fmt.Errorf("initial_debit_amount: %w", err)
	}
	return &models.SubscriptionTerms{
		Frequency:          terms.FrequencyOf(string(r.Frequency)),
		TrialDays:          int(r.TrialDays),
		MaxLimitAmount:     maxLimit,
		InitialDebitAmount: initialDebit,
		AutoDebitOneTime:   bool(r.AutoDebit),
		ProviderCreatedAt:  r.CreatedAt.Instant(),
		ProviderModifiedAt: r.ModifiedAt.Instant(),
		MerchantReference:  models.OptionalText(r.Reference),
		MerchantMetadata:   r.metadata(),
	}, nil
}

func (r planRow) metadata() []models.Attribute {
	var attributes []models.Attribute
	for name, value := range r.Metadata.Value {
		attributes = append(attributes, models.Attribute{Name: wire.Clean(name), Value: string(value)})
	}
	slices.SortFunc(attributes, func(a, b models.Attribute) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Value, b.Value))
	})
	return attributes
}

type amount struct {
	Minor    wire.Number `json:"value"`
	Currency wire.Text   `json:"currency"`
}

func (a amount) money() (*models.Money, error) {
	switch {
	case a.Minor.Value == nil:
		return nil, errors.New("the amount is missing")
	case a.Minor.Value.Sign() <= 0:
		return nil, errors.New("the amount is not above zero")
	}
	currency := strings.ToUpper(string(a.Currency))
	digits, err := models.MinorDigits(currency)
	if err != nil {
		return nil, err
	}
	return wire.Number{Value: new(a.Minor.Value.Shift(-digits))}.Money(currency)
}

// optionalMoney takes zero for absent, since the vendor allows no amount that small.
func (a amount) optionalMoney() (*models.Money, error) {
	if a.Minor.Value == nil || a.Minor.Value.Sign() == 0 {
		return nil, nil
	}
	return a.money()
}
