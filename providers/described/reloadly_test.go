package described

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"plangraph/providers/internal/providertest"
)

// These operators are invented, in the shape of Reloadly's.
const (
	reloadlyRange = `{"id":11,"name":"Lagoon Mobile","denominationType":"RANGE","senderCurrencyCode":"USD","country":{"isoName":"HT"},
		"internationalDiscount":12,"minAmount":0.5,"maxAmount":70.0,"fixedAmounts":[],"status":"ACTIVE"}`
	reloadlyBundles = `{"id":12,"name":"Savanna Data","denominationType":"FIXED","senderCurrencyCode":"USD","destinationCurrencyCode":"NGN",
		"country":{"isoName":"NG"},"internationalDiscount":4,"fees":{"international":0.943054,"internationalPercentage":1},
		"fixedAmounts":[0.35,5.0],"localFixedAmounts":[500,7500.0],"fixedAmountsDescriptions":{"5.00":"2 GB"},"localFixedAmountsDescriptions":[]}`
	reloadlyPins = `{"operatorId":13,"name":"Prairie PIN","denominationType":"FIXED","senderCurrencyCode":"USD","destinationCurrencyCode":"THB",
		"country":{"isoName":"TH"},"fx":{"rate":52.63},"fixedAmounts":[10.0],"localFixedAmounts":[],"fixedAmountsDescriptions":[],"status":"INACTIVE"}`
	reloadlyCircles = `{"id":14,"name":"Monsoon","denominationType":"FIXED","senderCurrencyCode":"USD","destinationCurrencyCode":"INR",
		"country":{"isoName":"IN"},"internationalDiscount":0,"fixedAmounts":[],"geographicalRechargePlans":[
		{"locationCode":"AS","locationName":"Assam","fixedAmounts":[0.25],"localAmounts":[18],"fixedAmountsDescriptions":{"0.25":"Calls for a week"}},
		{"locationCode":"GO","locationName":"Goa","fixedAmounts":[0.25],"localAmounts":[18],"fixedAmountsDescriptions":{"0.25":"Calls"}},
		{"locationCode":"DL","locationName":"Delhi","fixedAmounts":[0.25],"localAmounts":[18],"fixedAmountsDescriptions":{"0.25":"Calls"}}]}`
)

// reloadly serves one operator on each page.
func reloadly(t *testing.T, more settings, operators ...string) *Provider {
	var base string
	base = providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		var login map[string]string
		page, _ := strconv.Atoi(r.URL.Query().Get("page"))
		switch _ = json.NewDecoder(r.Body).Decode(&login); {
		case r.URL.Path == "/oauth/token" && maps.Equal(login, map[string]string{
			"client_id": "an-id", "client_secret": secret, "grant_type": "client_credentials", "audience": base,
		}):
			fmt.Fprint(w, `{"access_token":"a-token","expires_in":86400}`)
		case r.URL.Path == "/operators" && r.Header.Get("Authorization") == "Bearer a-token" && strings.Contains(r.Header.Get("Accept"), "topups-v1"):
			fmt.Fprintf(w, `{"content":[%s],"totalElements":%d}`, operators[page-1], len(operators))
		default:
			providertest.Answer(http.StatusUnauthorized, `{"message":"Access Denied","errorCode":null}`)(w, r)
		}
	})
	all := settings{"RELOADLY_CLIENT_ID": "an-id", "RELOADLY_CLIENT_SECRET": secret, "RELOADLY_BASE_URL": base, "RELOADLY_AUTH_URL": base}
	maps.Copy(all, more)
	return parse(t, "reloadly.yaml", Reloadly, all)
}

func TestReloadly(t *testing.T) {
	p := reloadly(t, nil, reloadlyRange, reloadlyBundles, reloadlyPins, reloadlyCircles)
	batch := fetchAll(t, p)
	wantText(t, summary(batch), `11 0.50..70.00 cost 0.44
12-500NGN 0.35 cost 1.282554 gives 500.00 NGN
12-7500NGN 5.00 cost 5.793054 gives 7500.00 NGN
13-10 10.00 off
14-18INR-circles 0.25 cost 0.25 gives 18.00 INR in Delhi,Goa
14-18INR-AS 0.25 cost 0.25 gives 18.00 INR in Assam`)
	wantText(t, batch.Listings[2].Name+": "+string(batch.Listings[2].Description), "Savanna Data 7500 NGN: 2 GB")
	wantText(t, fmt.Sprintf("%s %s %s", batch.Operators[2].ID, batch.Operators[2].Name, batch.Operators[2].Country), "operator:reloadly:13 Prairie PIN TH")
	if batch.Incomplete != "" || batch.WithoutStatus != nil || p.file.Warnings != nil {
		t.Errorf("got %q, %v and %v", batch.Incomplete, batch.WithoutStatus, p.file.Warnings)
	}
}

func TestReloadlysSettings(t *testing.T) {
	wantText(t, summary(fetchAll(t, reloadly(t, settings{"RELOADLY_COUNTRIES": "ht,GH"}, reloadlyRange, reloadlyBundles))), "11 0.50..70.00 cost 0.44")
	wantText(t, summary(fetchAll(t, reloadly(t, settings{"RELOADLY_CURRENCY": "EUR"}, reloadlyRange))),
		`11 rejected: the row is in "USD", not in EUR; check RELOADLY_CURRENCY`)
	failure, _ := tryOut(t, reloadly(t, settings{"RELOADLY_CLIENT_SECRET": "another"}))
	wantText(t, failure, "token: credentials refused: HTTP 401: Access Denied; check RELOADLY_BASE_URL, RELOADLY_CLIENT_ID, RELOADLY_CLIENT_SECRET")
}
