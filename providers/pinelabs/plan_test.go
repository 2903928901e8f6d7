package pinelabs

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/internal/paging"
	"plangraph/providers/internal/providertest"
	"plangraph/providers/internal/wire"
)

type fields = providertest.Fields

var gym = fields{
	"plan_id": `"plan-aB"`, "status": `"ACTIVE"`, "plan_name": `"Gym"`, "plan_description": `"All hours"`, "frequency": `"Month"`,
	"amount":               `{"value":49950,"currency":"INR"}`,
	"max_limit_amount":     `{"value":90000,"currency":"INR"}`,
	"initial_debit_amount": `{"value":100,"currency":"INR"}`,
	"trial_period_in_days": "7", "auto_debit_ot": `"true"`,
	"start_date": `"2030-01-02T03:04:05Z"`, "end_date": `"2031-01-02T00:00:00Z"`,
	"created_at": `"2029-05-06T07:08:09Z"`, "modified_at": `"2029-06-07T08:09:10Z"`,
	"merchant_metadata": `{"tier":"2","city":"Pune"}`, "merchant_plan_reference": `"1007"`,
}

func replyOf(rows ...string) string {
	return fmt.Sprintf(`{"plans":[%s],"page":{"total_elements":%d,"total_pages":1}}`, strings.Join(rows, ","), len(rows))
}

func fetch(t *testing.T, rows ...string) models.Batch {
	t.Helper()
	return providertest.Fetch(t, (&vendor{plans: replyOf(rows...)}).connect(t), providers.Scope{})
}

func paise(minor int64) *models.Money { return &models.Money{Minor: minor, Currency: "INR"} }

func cleanListing() models.Listing {
	return models.Listing{
		ID: "plan:pinelabs:plan-aB", Kind: models.KindSubscription, Provider: models.PineLabs, Code: "plan-aB",
		Name: "Gym", Description: "All hours", FaceValue: paise(49950), IsEnabled: true, ProviderStatus: "ACTIVE",
		AvailableFrom:  providertest.Instant("2030-01-02T03:04:05Z"),
		AvailableUntil: providertest.Instant("2031-01-02T00:00:00Z"),
		SubscriptionTerms: &models.SubscriptionTerms{
			Frequency: models.FrequencyMonthly, TrialDays: 7, AutoDebitOneTime: true,
			MaxLimitAmount: paise(90000), InitialDebitAmount: paise(100),
			ProviderCreatedAt:  providertest.Instant("2029-05-06T07:08:09Z"),
			ProviderModifiedAt: providertest.Instant("2029-06-07T08:09:10Z"),
			MerchantReference:  "1007",
			MerchantMetadata:   []models.Attribute{{Name: "city", Value: "Pune"}, {Name: "tier", Value: "2"}},
		},
	}
}

func TestPlan(t *testing.T) {
	noDebit := func(l *models.Listing) { l.InitialDebitAmount = nil }
	for name, test := range map[string]struct {
		changes fields
		effect  func(*models.Listing)
	}{
		"clean":                {},
		"numbers as strings":   {changes: fields{"amount": `{"value":"49950.0","currency":"inr "}`, "trial_period_in_days": `"7"`}},
		"strings as others":    {changes: fields{"auto_debit_ot": "true", "merchant_plan_reference": "1007"}},
		"number in metadata":   {changes: fields{"merchant_metadata": `{"tier":2,"city":"Pune"}`}},
		"frequency in a case":  {changes: fields{"frequency": `" month"`}},
		"other date spellings": {changes: fields{"start_date": `"2030-01-02T08:34:05+05:30"`, "end_date": `"20310102"`}},
		"no initial debit":     {fields{"initial_debit_amount": ""}, noDebit},
		"blank initial debit":  {fields{"initial_debit_amount": `""`}, noDebit},
		"zero initial debit":   {fields{"initial_debit_amount": `{"value":0}`}, noDebit},
		"created":              {fields{"status": `"Created"`}, func(l *models.Listing) { l.ProviderStatus = "Created" }},
		"inactive":             {fields{"status": `"INACTIVE"`}, func(l *models.Listing) { l.IsEnabled, l.ProviderStatus = false, "INACTIVE" }},
		"no status":            {fields{"status": "null"}, func(l *models.Listing) { l.IsEnabled, l.ProviderStatus = false, "" }},
		"empty metadata":       {fields{"merchant_metadata": "[]"}, func(l *models.Listing) { l.MerchantMetadata = nil }},
		"nested metadata": {fields{"merchant_metadata": `{"city":"Pune","tier":{ "a": [1] }}`}, func(l *models.Listing) {
			l.MerchantMetadata[1].Value = `{"a":[1]}`
		}},
		"currency without decimals": {fields{"amount": `{"value":49950,"currency":"JPY"}`}, func(l *models.Listing) {
			l.FaceValue.Currency = "JPY"
		}},
	} {
		t.Run(name, func(t *testing.T) {
			want := cleanListing()
			if test.effect != nil {
				test.effect(&want)
			}
			providertest.WantOnly(t, fetch(t, gym.With(test.changes)), want)
		})
	}
}

func TestFrequency(t *testing.T) {
	for text, frequency := range map[string]models.BillingFrequency{
		"Day": "DAILY", "Week": "WEEKLY", "Year": "YEARLY", "Bi-Monthly": "BI_MONTHLY", "Quarterly": "QUARTERLY",
		"Half-Yearly": "HALF_YEARLY", "AS": "AS_PRESENTED", "OT": "ONE_TIME", "Not Applicable": "NOT_APPLICABLE",
		"Fortnight": "OTHER", "": "OTHER",
	} {
		want := cleanListing()
		want.Frequency = frequency
		providertest.WantOnly(t, fetch(t, gym.With(fields{"frequency": `"` + text + `"`})), want)
	}
}

func TestBadRow(t *testing.T) {
	for reason, changes := range map[string]fields{
		`unknown currency "XYZ"`:             {"amount": `{"value":100,"currency":"XYZ"}`},
		`unknown currency ""`:                {"amount": `{"value":100}`},
		"amount is unreadable":               {"amount": "100"},
		"max_limit_amount: the amount is":    {"max_limit_amount": `{"value":-1,"currency":"INR"}`},
		"initial_debit_amount: bad amount":   {"initial_debit_amount": `{"value":0.5,"currency":"INR"}`},
		"end_date is unreadable":             {"end_date": `"03/04/2026"`},
		"trial_period_in_days is unreadable": {"trial_period_in_days": "2147483648"},
	} {
		t.Run(reason, func(t *testing.T) {
			providertest.WantRejected(t, fetch(t, gym.With(fields{"plan_id": "2"}), gym.With(changes)), "plan:pinelabs:plan-aB", reason)
		})
	}
}

func FuzzReply(f *testing.F) {
	f.Add([]byte(replyOf(gym.With(nil))))
	f.Add([]byte(replyOf("[]", gym.With(fields{"merchant_metadata": `{"a":{"b":null}," a":1}`, "amount": `{"value":"1e3","currency":"KWD"}`}))))
	f.Fuzz(func(t *testing.T, body []byte) {
		reply, err := wire.Decode[plansReply](body)
		pages := func(context.Context, int) (paging.Page, error) { return reply.page(), err }
		providertest.CheckParser(t, func() (models.Batch, error) { return readPlans(t.Context(), 3, pages) })
	})
}
