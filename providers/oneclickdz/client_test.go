package oneclickdz

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/internal/providertest"
	"plangraph/providers/internal/wire"
)

type fields = providertest.Fields

var flexy = fields{
	"code": `"FLEXY"`, "name": `"📱 Flexy | فليكسي"`, "operator": `"Ooredoo"`, "cost": "0.9375", "isEnabled": "true",
	"min_amount": "70", "max_amount": "2500",
}

const pack = `{"code":"PACK","name":"Pack","operator":"PIXX","amount":150.5}`

func replyOf(dynamic, fixed string) string {
	return `{"success":true,"data":{"dynamicPlans":[` + dynamic + `],"fixedPlans":[` + fixed + `]}}`
}

func fetch(t *testing.T, dynamic, fixed string) models.Batch {
	t.Helper()
	url := providertest.Serve(t, providertest.Answer(http.StatusOK, replyOf(dynamic, fixed)))
	return providertest.Fetch(t, New(Config{BaseURL: url}), providers.Scope{})
}

func dinars(minor int64) *models.Money { return &models.Money{Minor: minor, Currency: "DZD"} }

func TestDynamicPlan(t *testing.T) {
	for name, test := range map[string]struct {
		changes fields
		effect  func(*models.Listing)
	}{
		"clean":              {},
		"numbers as strings": {changes: fields{"cost": `"0.93750"`, "min_amount": `" 70.00"`, "max_amount": "2.5e3"}},
		"boolean as string":  {changes: fields{"isEnabled": `"True"`}},
		"case and space":     {changes: fields{"operator": `" OOREDOO"`, "name": `"📱 Flexy | فليكسي\u0000 "`}},
		"unknown fields":     {changes: fields{"amount": `"n/a"`, "extra": `{"code":"X"}`}},
		"no isEnabled":       {fields{"isEnabled": ""}, func(l *models.Listing) { l.IsEnabled = false }},
		"null cost":          {fields{"cost": "null"}, func(l *models.Listing) { l.CostMultiplier = nil }},
		"no name":            {fields{"name": ""}, func(l *models.Listing) { l.Name = "FLEXY" }},
		"wholesale":          {fields{"operator": `"gooredoo"`}, func(l *models.Listing) { l.OperatorID = "operator:oneclickdz:GOoredoo" }},
		"menu": {fields{"code": `"GETMENU_X"`}, func(l *models.Listing) {
			l.ID, l.Code, l.Kind, l.FaceValue, l.MaxAmount = "plan:oneclickdz:GETMENU_X", "GETMENU_X", models.KindFixed, nil, nil
		}},
	} {
		t.Run(name, func(t *testing.T) {
			want := models.Listing{
				ID: "plan:oneclickdz:FLEXY", Kind: models.KindDynamic, Provider: models.OneClickDz, Code: "FLEXY",
				Name: "📱 Flexy | فليكسي", OperatorID: "operator:oneclickdz:Ooredoo", Network: models.Ooredoo,
				FaceValue: dinars(70_00), MaxAmount: dinars(2500_00), CostMultiplier: new(models.NewDecimal(9375, -4)), IsEnabled: true,
			}
			if test.effect != nil {
				test.effect(&want)
			}
			providertest.WantOnly(t, fetch(t, flexy.With(test.changes), ""), want)
		})
	}
}

func TestFixedPlan(t *testing.T) {
	providertest.WantOnly(t, fetch(t, "", pack), models.Listing{
		ID: "plan:oneclickdz:PACK", Kind: models.KindFixed, Provider: models.OneClickDz, Code: "PACK",
		Name: "Pack", OperatorID: "operator:oneclickdz:Pixx", FaceValue: dinars(150_50),
	})
	if menu := fetch(t, "", flexy.With(fields{"code": `"GETMENU_X"`, "amount": "0"})); len(menu.Listings) != 1 || !menu.Listings[0].IsMenu() {
		t.Errorf("want a menu, got %+v", menu)
	}
}

func TestOperators(t *testing.T) {
	got := fetch(t, flexy.With(fields{"operator": `"GDJEZZY"`}), pack).Operators
	want := []models.Operator{
		{ID: "operator:oneclickdz:GDjezzy", Provider: models.OneClickDz, Code: "GDjezzy", Name: "GDjezzy", Country: "DZ", IsWholesale: true},
		{ID: "operator:oneclickdz:Pixx", Provider: models.OneClickDz, Code: "Pixx", Name: "Pixx", Country: "DZ"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestBadRow(t *testing.T) {
	for name, test := range map[string]struct {
		changes fields
		reason  string
	}{
		"cost in percent":       {fields{"cost": "93.75"}, "outside 0.5 to 1.5"},
		"cost of zero":          {fields{"cost": "0"}, "outside 0.5 to 1.5"},
		"unreadable cost":       {fields{"cost": `"0,9375"`}, "cost is unreadable"},
		"cost as an object":     {fields{"cost": `{"value":0.9375}`}, "cost is unreadable"},
		"name as an object":     {fields{"name": `{"cost":0.9375}`}, "name is unreadable"},
		"unreadable flag":       {fields{"isEnabled": `"maybe"`}, "isEnabled is unreadable"},
		"minimum above maximum": {fields{"min_amount": "2501"}, "above the maximum"},
		"no minimum":            {fields{"min_amount": ""}, "amount is missing"},
		"no maximum":            {fields{"max_amount": ""}, "maximum amount is missing"},
		"no operator":           {fields{"operator": "null"}, "operator is missing"},
	} {
		t.Run(name, func(t *testing.T) {
			batch := fetch(t, flexy.With(test.changes), pack)
			providertest.WantRejected(t, batch, "plan:oneclickdz:FLEXY", test.reason)
			if reason := batch.Rejected[0].Reason; strings.Contains(reason, "93") {
				t.Errorf("the cost is in %q", reason)
			}
		})
	}
	t.Run("one code in both lists", func(t *testing.T) {
		batch := fetch(t, flexy.With(nil), flexy.With(fields{"amount": "70"})+","+pack)
		providertest.WantRejected(t, batch, "plan:oneclickdz:FLEXY", "two different rows")
	})
}

func TestFailureInTheBody(t *testing.T) {
	failure := func(code string) string {
		return fmt.Sprintf(`{"success":"false","error":{"code":%q,"message":{}},"requestId":"req_81"}`, code)
	}
	for name, test := range map[string]struct {
		status     int
		body, want string
		isRefusal  bool
		requests   int64
	}{
		"bad key":          {200, failure("INVALID_ACCESS_TOKEN"), "code INVALID_ACCESS_TOKEN, requestId req_81", true, 1},
		"blocked":          {200, failure("IP_BLOCKED"), "IP_BLOCKED", true, 1},
		"blocked with 429": {429, failure("IP_BLOCKED"), "IP_BLOCKED", true, 1},
		"rate limit":       {200, failure("RATE_LIMIT_EXCEEDED"), "RATE_LIMIT_EXCEEDED", false, 3},
		"outage":           {200, failure("INTERNAL_ERROR"), "INTERNAL_ERROR", false, 3},
		"failure and data": {200, strings.Replace(replyOf("", pack), "true", "false", 1), "reports a failure", false, 1},
		"one list missing": {200, `{"success":true,"data":{"fixedPlans":[` + pack + `]}}`, "dynamicPlans: the list is missing", false, 1},
	} {
		t.Run(name, func(t *testing.T) {
			var requests atomic.Int64
			url := providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
				requests.Add(1)
				providertest.Answer(test.status, test.body)(w, r)
			})
			_, err := New(Config{BaseURL: url, Limits: providertest.Fast}).Fetch(t.Context(), providers.Scope{})
			isRefusal := errors.Is(err, providers.ErrRefused)
			if !strings.Contains(fmt.Sprint(err), test.want) || isRefusal != test.isRefusal || requests.Load() != test.requests {
				t.Errorf("got %v after %d requests", err, requests.Load())
			}
		})
	}
}

func TestRequest(t *testing.T) {
	url := providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet || r.RequestURI != "/v3/mobile/plans" || r.Header.Get("X-Access-Token") != "key" {
			t.Errorf("got %s %s %v", r.Method, r.RequestURI, r.Header)
		}
		providertest.Answer(http.StatusOK, replyOf("", pack))(w, r)
	})
	for _, suffix := range []string{"", "/", "/v3", "/v3/"} {
		providertest.Fetch(t, New(Config{BaseURL: url + suffix, APIKey: "key"}), providers.Scope{})
	}
}

func FuzzReply(f *testing.F) {
	f.Add([]byte(replyOf(flexy.With(nil), pack)))
	f.Add([]byte(replyOf(`null,{"code":"GETMENU","operator":7,"cost":"1e0"}`, pack+","+pack)))
	f.Fuzz(func(t *testing.T, body []byte) {
		providertest.CheckParser(t, func() (models.Batch, error) {
			reply, err := wire.Decode[plansReply](body)
			if reply.Fault() != nil || err != nil {
				return models.Batch{}, err
			}
			return reply.batch()
		})
	})
}
