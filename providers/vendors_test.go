package providers_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"plangraph/providers"
	"plangraph/providers/digiledge"
	"plangraph/providers/internal/providertest"
	"plangraph/providers/oneclickdz"
	"plangraph/providers/pinelabs"
)

const secret = "s3cret/Key+value"

// vendor is what the tests of shared behaviour need to know of a protocol.
type vendor struct {
	name    string
	connect func(baseURL, secret string, limits providers.Limits) providers.Provider
	scope   providers.Scope
	isPaged bool
	// The formats take a row's ID and amount; a list and its totals; and a failure's code and message.
	rowFormat, listFormat, faultFormat string
}

var vendors = []vendor{
	{
		name: "oneclickdz",
		connect: func(baseURL, secret string, limits providers.Limits) providers.Provider {
			return oneclickdz.New(oneclickdz.Config{BaseURL: baseURL, APIKey: secret, Limits: limits})
		},
		rowFormat:   `{"amount":%[2]s,"code":%[1]s,"operator":"Djezzy"}`,
		listFormat:  `{"success":true,"data":{"dynamicPlans":[],"fixedPlans":%[1]s}}`,
		faultFormat: `{"success":false,"error":{"code":%q,"message":%q},"requestId":"req-77"}`,
	},
	{
		name: "digiledge",
		connect: func(baseURL, secret string, limits providers.Limits) providers.Provider {
			return digiledge.New(digiledge.Config{
				BaseURL: baseURL, AuthHeaderName: "X-Key", AuthHeaderValue: "Key " + secret, Limits: limits,
			})
		},
		scope:       providers.Scope{Key: "TEST00000NAT01"},
		isPaged:     true,
		rowFormat:   `{"amountInRupees":%[2]s,"planId":%[1]s}`,
		listFormat:  `{"generalResp":{"statusCode":200},"plansList":{"plans":%s},"totalElements":%d,"totalPages":%d}`,
		faultFormat: `{"generalResp":{"statusCode":%q,"message":%q}}`,
	},
	{
		name: "pinelabs",
		connect: func(baseURL, secret string, limits providers.Limits) providers.Provider {
			return pinelabs.New(pinelabs.Config{BaseURL: baseURL, ClientID: "merchant", ClientSecret: secret, Limits: limits})
		},
		isPaged:     true,
		rowFormat:   `{"amount":{"value":%[2]s,"currency":"INR"},"plan_id":%[1]s}`,
		listFormat:  `{"plans":%s,"page":{"total_elements":%d,"total_pages":%d}}`,
		faultFormat: `{"code":%q,"message":%q}`,
	},
}

func forEachVendor(t *testing.T, test func(*testing.T, vendor)) {
	t.Helper()
	for _, v := range vendors {
		t.Run(v.name, func(t *testing.T) { test(t, v) })
	}
}

func (v vendor) row(id, amount string) string { return fmt.Sprintf(v.rowFormat, id, amount) }

func (v vendor) page(totalRows, totalPages int, rows ...string) string {
	return fmt.Sprintf(v.listFormat, "["+strings.Join(rows, ",")+"]", totalRows, totalPages)
}

func (v vendor) goodReply() string { return v.page(1, 1, v.row(`"a"`, "100")) }

// serve answers plan requests with the handlers in turn, and with the last from then on. It counts those requests.
func (v vendor) serve(t *testing.T, limits providers.Limits, handlers ...http.HandlerFunc) (providers.Provider, *atomic.Int64) {
	t.Helper()
	var requests atomic.Int64
	url := providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/token") {
			ok(`{"access_token":"bearer-token"}`)(w, r)
			return
		}
		handlers[min(int(requests.Add(1)), len(handlers))-1](w, r)
	})
	return v.connect(url, secret, limits), &requests
}

func ok(body string) http.HandlerFunc { return providertest.Answer(http.StatusOK, body) }

func TestCredentialDigest(t *testing.T) {
	forEachVendor(t, func(t *testing.T, v vendor) {
		digest := func(secret string) string { return v.connect("", secret, providers.Limits{}).CredentialDigest() }
		if first, same, other := digest("a"), digest("a"), digest("b"); first != same || first == other || len(first) != 8 {
			t.Errorf("got %q and %q for one secret, and %q for another", first, same, other)
		}
	})
}
