package described

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"plangraph/models"
	"plangraph/providers/internal/providertest"
)

// mapRows reads rows that have a plan's keys already.
func mapRows(t *testing.T, more string, rows ...string) models.Batch {
	t.Helper()
	return fetchAll(t, serve(t, head+more+"source:\n  url: ${URL}", providertest.Answer(http.StatusOK, "["+strings.Join(rows, ",")+"]")))
}

var usual = providertest.Fields{"code": `"A"`, "operator": `"Glo"`, "faceValue": "15"}

type changes = providertest.Fields

func TestARowBecomesAPlan(t *testing.T) {
	for _, c := range []struct {
		changes changes
		want    string
	}{
		{changes{"code": "2862.0", "faceValue": `"19.99"`}, "2862 19.99"},
		{changes{"code": "12345678901234567890123", "faceValue": "1e3"}, "12345678901234567890123 1000.00"},
		{changes{"faceValue": `"$1,299.50"`}, "A 1299.50"},
		{changes{"commissionPercent": "12"}, "A 15.00 cost 13.2"},
		{changes{"commissionPercent": `"2.5%"`, "feePercent": "1", "fee": "0.943054"}, "A 15.00 cost 15.718054"},
		{changes{"faceValue": "0.14", "commissionPercent": "0", "fee": "0.943054"}, "A 0.14 cost 1.083054"},
		{changes{"commissionPercent": "null", "fee": "0"}, "A 15.00"},
		{changes{"cost": "14"}, "A 15.00 cost 14"},
		{changes{"cost": "14.00000001"}, "A 15.00 cost 14.00000001"},
		{changes{"faceValue": "null", "minAmount": "1", "maxAmount": "50"}, "A 1.00..50.00"},
		{changes{"receives": "5000", "receivesCurrency": `"ngn"`}, "A 15.00 gives 5000.00 NGN"},
		{changes{"receives": "655.96", "receivesCurrency": `"XOF"`}, "A 15.00"},
		{changes{"enabled": `"Active"`, "validity": "null"}, "A 15.00"},
		{changes{"enabled": "0"}, "A 15.00 off"},
		{changes{"kind": `"biller"`, "circles": `"Goa, Assam"`}, "A 15.00 in Assam,Goa"},

		{changes{"faceValue": ""}, "A rejected: faceValue is missing"},
		{changes{"faceValue": "0"}, "A rejected: the amount is not above zero"},
		{changes{"faceValue": "1.005"}, "A rejected: faceValue: more decimals than the 2 of USD"},
		{changes{"faceValue": `"1,299"`}, "A rejected: faceValue is not a number"},
		{changes{"cost": `"€14"`}, "A rejected: cost is not a number"},
		{changes{"cost": "1400"}, "A rejected: the cost is not between"},
		{changes{"cost": "0"}, "A rejected: the cost is not between"},
		{changes{"commissionPercent": "96"}, "A rejected: the cost is not between"},
		{changes{"fee": "-14"}, "A rejected: the cost is not between"},
		{changes{"cost": "14", "fee": "1"}, "A rejected: give either cost, or"},
		{changes{"operator": "null"}, "A rejected: operator is missing"},
		{changes{"facevalue": "1"}, `A rejected: a plan has the unknown key "facevalue"; did you mean faceValue?`},
		{changes{"validity": "28"}, "A rejected: validity is not for a fixed plan, but for the kind biller"},
		{changes{"faceValue": "", "minAmount": "1", "maxAmount": "9", "cost": "1"}, "A rejected: cost is not for a dynamic plan; give commissionPercent or fee"},
		{changes{"kind": `"voucher"`}, "A rejected: kind is not"},
		{changes{"currency": `"EUR"`}, `A rejected: the row is in "EUR", not in USD; check currency in acme.yaml`},
		{changes{"country": `"Ghana"`}, "A rejected: country is not"},
		{changes{"availableUntil": `"03/04/2031"`}, "A rejected: availableUntil is not a date"},
		{changes{"receives": "5000"}, "A rejected: receives needs receivesCurrency"},
		{changes{"code": "null"}, "rejected: row 1: code is missing"},
	} {
		row := usual.With(c.changes)
		if got := summary(mapRows(t, "", row)); got != c.want && (!strings.Contains(c.want, "rejected") || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%s\n got %s\nwant %s", row, got, c.want)
		}
	}
}

func TestTheErrorOfJqsArithmeticReachesNoAmount(t *testing.T) {
	for _, c := range []struct{ amounts, want string }{
		{"faceValue: 1.1, cost: (1.1 + 0.1)", "A 1.10 cost 1.2"},
		{"faceValue: 2, commissionPercent: (0.035 * 100)", "A 2.00 cost 1.93"},
		{"faceValue: 1, fee: (100000.1 - 100000)", "A 1.00 cost 1.1"},
		{"faceValue: (19.99 * 100), cost: (1999 * 0.97)", "A 1999.00 cost 1939.03"},
		{"faceValue: (123456789.01 + 0.1)", "A 123456789.11"},
		{"faceValue: 5, receives: (0.07 * 100), receivesCurrency: \"JPY\"", "A 5.00 gives 7 JPY"},
		{"faceValue: (10 / 3)", "A rejected: faceValue: more decimals than the 2 of USD"},
	} {
		wantText(t, summary(mapRows(t, "plans: '{ code, operator, "+c.amounts+" }'\n", usual.With(nil))), c.want)
	}
}

func TestAValidityMayBeAnISO8601Period(t *testing.T) {
	for text, want := range map[string]string{"P30D": "30 DAY", "P4W": "28 DAY", "PT24H": "24 HOUR", "P3M": "3 MONTH", "P1Y": "1 YEAR", "PT30M": "", "P1M15D": ""} {
		got := ""
		if v := mapRows(t, "", usual.With(changes{"kind": `"biller"`, "validity": strconv.Quote(text)})).Listings[0].Validity; v != nil {
			got = fmt.Sprint(v.Count, " ", v.Unit)
		}
		wantText(t, text+": "+got, text+": "+want)
	}
}

func TestAmountsInMinorUnits(t *testing.T) {
	row := usual.With(changes{"faceValue": "1999", "cost": "1850", "receives": "3000", "receivesCurrency": `"JPY"`})
	wantText(t, summary(mapRows(t, "amounts: minor\n", row)), "A 19.99 cost 18.5 gives 3000 JPY")
}

func TestTermsOfEachKind(t *testing.T) {
	biller := usual.With(changes{
		"kind": `"biller"`, "name": `"Talk &amp; text"`, "operator": `"Djezzy Algeria"`, "operatorCode": "7", "country": `"dza"`, "category": `"Data"`,
		"validity": "28", "tags": `{"Data":"2 GB/day","SMS":null}`, "availableFrom": `"2031-03-01T10:00:00+01:00"`, "availableUntil": `"2031-03-31"`,
	})
	dollars := &models.Money{Minor: 1500, Currency: "USD"}
	providertest.WantOnly(t, mapRows(t, "", biller), models.Listing{
		ID: "plan:acme:A", Provider: "acme", Code: "A", Kind: models.KindBiller, Name: "Talk & text", OperatorID: "operator:acme:7", Network: models.Djezzy,
		FaceValue: dollars, IsEnabled: true, AvailableFrom: providertest.Instant("2031-03-01T09:00:00Z"), AvailableUntil: providertest.Instant("2031-04-01T00:00:00Z"),
		BillerTerms: &models.BillerTerms{
			BillerID: "7", Category: "Data", Tags: []models.Attribute{{Name: "Data", Value: "2 GB/day"}},
			Validity: &models.Validity{Count: 28, Unit: models.UnitDay, Text: "28 days"},
		},
	})
	subscription := usual.With(changes{"kind": `"subscription"`, "operator": "", "frequency": `"HALF_YEARLY"`, "trialDays": `"7"`})
	providertest.WantOnly(t, mapRows(t, "", subscription), models.Listing{
		ID: "plan:acme:A", Provider: "acme", Code: "A", Kind: models.KindSubscription, Name: "A", FaceValue: dollars, IsEnabled: true,
		SubscriptionTerms: &models.SubscriptionTerms{Frequency: models.FrequencyHalfYearly, TrialDays: 7},
	})
}

func TestANullOrStrangeStatusIsMissing(t *testing.T) {
	batch := mapRows(t, "", usual.With(changes{"enabled": "null"}), usual.With(changes{"code": `"B"`, "enabled": "-1"}), usual.With(changes{"code": `"C"`, "enabled": `"paused"`}))
	wantText(t, strings.Join(batch.WithoutStatus, " "), "plan:acme:A plan:acme:B")
}

func TestRepeatedRows(t *testing.T) {
	in := func(category, circles string) string {
		return usual.With(changes{"kind": `"biller"`, "category": category, "circles": circles})
	}
	repeats := []string{in(`"Talk"`, `"Goa"`), in(`"Data"`, `["Assam"]`), in(`"Talk"`, `"Assam"`)}
	batch := mapRows(t, "", repeats...)
	wantText(t, summary(batch), "A 15.00 in Assam,Goa")
	wantText(t, string(batch.Listings[0].Category)+" "+strings.Join(batch.Listings[0].Subcategories, ","), "Data Talk")
	slices.Reverse(repeats)
	providertest.WantOnly(t, mapRows(t, "", repeats...), batch.Listings[0])

	wantText(t, summary(mapRows(t, "", in("null", `"Goa"`), in("null", "null"))), "A 15.00")
	wantText(t, summary(mapRows(t, "", usual.With(nil), usual.With(changes{"faceValue": "16"}))), "A rejected: two different rows have this ID")
	wantPart(t, summary(mapRows(t, "", usual.With(nil), usual.With(changes{"code": `"B"`, "country": `"GH"`}))), "B rejected: the operator is in two countries")
}

func TestAFailureOfPlansRejectsOnlyItsRowAndTellsNoCost(t *testing.T) {
	batch := mapRows(t, "plans: |\n  .faceValue += 1\n", usual.With(nil), usual.With(changes{"code": `"B"`, "faceValue": `"13.57"`}))
	wantText(t, summary(batch), "A 16.00\nrejected: row 2: plans: cannot add: string and number")
}

func FuzzRowToPlan(f *testing.F) {
	f.Add(usual.With(changes{"cost": "14", "receives": "5", "receivesCurrency": `"NGN"`, "enabled": `"live"`}))
	f.Add(usual.With(changes{"kind": `"biller"`, "tags": `{"Data":["1 GB"]}`, "circles": `["Goa"]`, "validity": `"1 month"`, "availableUntil": `"2031-03-31"`}))
	f.Add(usual.With(changes{"faceValue": "", "minAmount": `"1 000,5"`, "maxAmount": "9e9", "commissionPercent": "2", "fee": "1e-9"}))
	f.Add(usual.With(changes{"kind": `"subscription"`, "frequency": `"monthly"`, "trialDays": "3"}))
	f.Add(reloadlyBundles)
	f.Add(reloadlyCircles)
	all := []*Provider{
		parse(f, "acme.yaml", head+"source: { file: a.json }", nil),
		parse(f, "acme.yaml", head+"amounts: minor\nsource: { file: a.json }", nil),
		parse(f, "reloadly.yaml", Reloadly, settings{"RELOADLY_CLIENT_ID": "an-id", "RELOADLY_CLIENT_SECRET": secret}),
	}
	f.Fuzz(func(t *testing.T, text string) {
		row, err := decodeJSON([]byte(text))
		if err != nil {
			t.Skip()
		}
		for _, p := range all {
			providertest.CheckParser(t, func() (models.Batch, error) {
				gathered := p.newFetch(context.Background())
				if err := gathered.addRow(context.Background(), row, nil, jsonNumbers{}); err != nil {
					return models.Batch{}, err
				}
				return gathered.finish(), nil
			})
		}
	})
}
