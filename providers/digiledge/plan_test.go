package digiledge

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/internal/paging"
	"plangraph/providers/internal/providertest"
	"plangraph/providers/internal/wire"
)

type fields = providertest.Fields

var (
	biller = providers.Scope{Key: "TEST00000NAT01", Name: "Test Mobile"}
	topUp  = fields{
		"planId": `"41"`, "billerId": `"TEST00000NAT01"`, "description": `"रोज़ 2 GB"`, "categoryType": `"Data"`,
		"categorySubType": `["Family"]`, "amountInRupees": "599", "status": `"ACTIVE"`,
		"additionalInfo": `{"tags":[{"tagId":"x","name":"Validity","value":"28 Days"}]}`,
		"effctvFrom":     `"2030-01-15"`, "effctvTo": `"2030-06-30"`,
	}
)

func replyOf(total int, rows ...string) string {
	return fmt.Sprintf(`{"plansList":{"plans":[%s]},"generalResp":{"statusCode":"200"},"totalElements":"%d","totalPages":1}`,
		strings.Join(rows, ","), total)
}

func fetch(t *testing.T, rows ...string) models.Batch {
	t.Helper()
	url := providertest.Serve(t, providertest.Answer(http.StatusOK, replyOf(len(rows), rows...)))
	return providertest.Fetch(t, New(Config{BaseURL: url}), biller)
}

func TestPlan(t *testing.T) {
	for name, test := range map[string]struct {
		changes fields
		effect  func(*models.Listing)
	}{
		"clean":                 {},
		"numbers and strings":   {changes: fields{"planId": "41", "amountInRupees": `"599.0"`}},
		"one tag":               {changes: fields{"additionalInfo": `{"tags":{"name":"Validity ","value":"28 Days"}}`}},
		"subcategory as text":   {changes: fields{"categorySubType": `"Family"`}},
		"subcategory as object": {changes: fields{"categorySubType": `{"subType":"Family"}`}},
		"subcategory objects":   {changes: fields{"categorySubType": `[{"subType":["Family"]},null,""]`}},
		"other date spellings":  {changes: fields{"effctvFrom": "20300115", "effctvTo": `"2030-06-30T00:00:00"`}},
		"no biller ID":          {changes: fields{"billerId": ""}},
		"status in other case":  {fields{"status": `"Active "`}, func(l *models.Listing) { l.ProviderStatus = "Active" }},
		"deactivated":           {fields{"status": `"DEACTIVE"`}, func(l *models.Listing) { l.IsEnabled, l.ProviderStatus = false, "DEACTIVE" }},
		"no status":             {fields{"status": ""}, func(l *models.Listing) { l.IsEnabled, l.ProviderStatus = false, "" }},
		"no category":           {fields{"categoryType": "null"}, func(l *models.Listing) { l.Name, l.Category = "28 Days", "" }},
		"no dates": {fields{"effctvFrom": "null", "effctvTo": `""`}, func(l *models.Listing) {
			l.AvailableFrom, l.AvailableUntil = nil, nil
		}},
		"no tags or subcategories": {fields{"additionalInfo": "null", "categorySubType": "[]"}, func(l *models.Listing) {
			l.Name, l.Tags, l.Validity, l.Subcategories = "Data", nil, nil, nil
		}},
		"validity in the subcategory": {fields{"additionalInfo": `""`, "categorySubType": `"28 Days"`}, func(l *models.Listing) {
			l.Tags, l.Subcategories = nil, []string{"28 Days"}
		}},
		"another validity tag": {
			fields{"additionalInfo": `{"tags":[{"name":"OTT validity","value":"1 Year"},{"name":"PLAN_validity","value":"28 Days"}]}`},
			func(l *models.Listing) {
				l.Tags = []models.Attribute{{Name: "OTT validity", Value: "1 Year"}, {Name: "PLAN_validity", Value: "28 Days"}}
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			want := cleanListing()
			if test.effect != nil {
				test.effect(&want)
			}
			providertest.WantOnly(t, fetch(t, topUp.With(test.changes)), want)
		})
	}
}

func cleanListing() models.Listing {
	return models.Listing{
		ID: "plan:digiledge:TEST00000NAT01:41", Kind: models.KindBiller, Provider: models.Digiledge, Code: "41",
		Name: "Data · 28 Days", Description: "रोज़ 2 GB", OperatorID: "operator:digiledge:TEST00000NAT01",
		FaceValue: &models.Money{Minor: 599_00, Currency: "INR"}, IsEnabled: true, ProviderStatus: "ACTIVE",
		AvailableFrom:  providertest.Instant("2030-01-14T18:30:00Z"),
		AvailableUntil: providertest.Instant("2030-06-30T18:30:00Z"),
		BillerTerms: &models.BillerTerms{
			BillerID: biller.Key, Category: "Data", Subcategories: []string{"Family"},
			Validity: &models.Validity{Count: 28, Unit: models.UnitDay, Text: "28 Days"},
			Tags:     []models.Attribute{{Name: "Validity", Value: "28 Days"}},
		},
	}
}

func TestOperator(t *testing.T) {
	want := models.Operator{
		ID: "operator:digiledge:TEST00000NAT01", Provider: models.Digiledge, Code: biller.Key, Name: biller.Name, Country: "IN",
	}
	if got := fetch(t, topUp.With(nil)).Operators; len(got) != 1 || got[0] != want {
		t.Errorf("got %+v", got)
	}
}

func TestBadRow(t *testing.T) {
	for reason, changes := range map[string]fields{
		"another biller":                    {"billerId": `"ELSE00000NAT01"`},
		"effctvTo is unreadable":            {"effctvTo": `"03/04/2026"`},
		"additionalInfo.tags is unreadable": {"additionalInfo": `{"tags":"Circle: Kerala"}`},
		"the text is longer":                {"description": `"` + strings.Repeat("x", 70_000) + `"`},
	} {
		t.Run(reason, func(t *testing.T) {
			batch := fetch(t, topUp.With(changes), topUp.With(fields{"planId": "42"}))
			providertest.WantRejected(t, batch, "plan:digiledge:TEST00000NAT01:41", reason)
		})
	}
}

func FuzzReply(f *testing.F) {
	f.Add([]byte(replyOf(1, topUp.With(nil))))
	f.Add([]byte(replyOf(9, "null", topUp.With(fields{
		"categorySubType": `{"subType":"1 Year"}`, "effctvTo": `"9999-12-31T23:00:00Z"`,
		"additionalInfo": `{"tags":{"name":"Circle","value":["Goa|Assam"]}}`,
	}))))
	f.Fuzz(func(t *testing.T, body []byte) {
		providertest.CheckParser(t, func() (models.Batch, error) {
			return readPlans(t.Context(), 3, func(context.Context, int) (paging.Page, error) {
				reply, err := wire.Decode[plansReply](body)
				return reply.page(), err
			}, biller, nil)
		})
	})
}
