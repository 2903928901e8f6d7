package digiledge

import (
	"cmp"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"plangraph/models"
	"plangraph/providers/internal/batch"
	"plangraph/providers/internal/terms"
	"plangraph/providers/internal/wire"
)

const planIDField = "planId"

// india has no daylight saving, so it needs no zone database.
var india = time.FixedZone("IST", (5*60+30)*60)

var status = batch.Status{Field: "status", Read: func(row wire.Row) models.SaleStatus {
	text := wire.Field[wire.Text](row, "status")
	return models.SaleStatus{
		IsOff: batch.IsOffWord(text), ProviderStatus: string(text), AvailableUntil: wire.Field[wire.Time](row, "effctvTo").DayEnd(india),
	}
}}

type planRow struct {
	BillerID       wire.Text                 `json:"billerId"`
	Description    wire.Text                 `json:"description"`
	Category       wire.Text                 `json:"categoryType"`
	Subcategories  wire.List[subcategory]    `json:"categorySubType"`
	Amount         wire.Number               `json:"amountInRupees"`
	AdditionalInfo wire.List[additionalInfo] `json:"additionalInfo"`
	From           wire.Time                 `json:"effctvFrom"`
	To             wire.Time                 `json:"effctvTo"`
	Status         wire.Text                 `json:"status"`
}

type additionalInfo struct {
	Tags wire.List[struct {
		Name   wire.Text            `json:"name"`
		Values wire.List[wire.Text] `json:"value"`
	}] `json:"tags"`
}

// subcategory is a name, or an object that holds names.
type subcategory struct {
	Names wire.List[wire.Text] `json:"subType"`
}

// UnmarshalJSON implements [json.Unmarshaler].
func (s *subcategory) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return s.Names.UnmarshalJSON(data)
	}
	type object subcategory
	return json.Unmarshal(data, (*object)(s))
}

func (r planRow) listing(billerID, code string, listedIn []string) (models.Listing, error) {
	if r.BillerID != "" && string(r.BillerID) != billerID {
		return models.Listing{}, errors.New("the plan has another biller's ID")
	}
	amount, err := r.Amount.Money("INR")
	if err != nil {
		return models.Listing{}, err
	}
	tags, subcategories := r.tags(), r.subcategories()
	details := &models.BillerTerms{
		BillerID:      billerID,
		Category:      models.OptionalText(wire.Shown(r.Category)),
		Subcategories: subcategories,
		Circles:       terms.CirclesOf(listedIn, tags),
		Validity:      terms.ValidityOf(tags, subcategories),
		Tags:          tags,
	}
	return models.Listing{
		Kind:           models.KindBiller,
		Name:           cmp.Or(nameOf(details), code),
		Description:    models.OptionalText(wire.Shown(r.Description)),
		OperatorID:     models.OperatorID(models.Digiledge, billerID),
		FaceValue:      amount,
		IsEnabled:      wire.Fold(r.Status) == "active",
		ProviderStatus: string(r.Status),
		AvailableFrom:  r.From.DayStart(india),
		AvailableUntil: r.To.DayEnd(india),
		BillerTerms:    details,
	}, nil
}

func (r planRow) tags() []models.Attribute {
	var tags []models.Attribute
	for _, info := range r.AdditionalInfo {
		for _, tag := range info.Tags {
			if value := strings.Join(nonBlank(tag.Values), ", "); tag.Name != "" || value != "" {
				tags = append(tags, models.Attribute{Name: wire.Shown(tag.Name), Value: value})
			}
		}
	}
	return tags
}

func (r planRow) subcategories() []string {
	var names []string
	for _, subcategory := range r.Subcategories {
		names = append(names, nonBlank(subcategory.Names)...)
	}
	return names
}

func nonBlank(texts []wire.Text) []string {
	var kept []string
	for _, text := range texts {
		if shown := wire.Shown(text); shown != "" {
			kept = append(kept, shown)
		}
	}
	return kept
}

func nameOf(t *models.BillerTerms) string {
	switch {
	case t.Validity == nil:
		return string(t.Category)
	case t.Category == "":
		return t.Validity.Text
	default:
		return string(t.Category) + " · " + t.Validity.Text
	}
}
