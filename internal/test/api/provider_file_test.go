package api

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

const acme models.ProviderCode = "acme"

const acmeFile = "name: Acme Recharge\ncurrency: USD\ncountry: NG\nsource:\n  url: ${ACME_URL}/plans?key=${ACME_KEY}\n"

// fileVendor answers every request with the latest reply that a test gave it.
type fileVendor struct {
	url   string
	reply atomic.Pointer[http.HandlerFunc]
}

func newFileVendor(t *testing.T) *fileVendor {
	s := &fileVendor{}
	s.list()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*s.reply.Load())(w, r) }))
	t.Cleanup(server.Close)
	s.url = server.URL
	return s
}

func (s *fileVendor) answer(reply http.HandlerFunc) { s.reply.Store(&reply) }

func (s *fileVendor) list(rows ...object) {
	s.answer(kit.Answer(http.StatusOK, kit.JSON(append([]object{}, rows...))))
}

// folderWith returns the setting for a new folder of files, given as names and contents.
func folderWith(t *testing.T, files ...string) (folder, setting string) {
	folder = t.TempDir()
	for i := 0; i < len(files); i += 2 {
		kit.Must(t, os.WriteFile(filepath.Join(folder, files[i]), []byte(files[i+1]), 0o600))
	}
	return folder, "PLANGRAPH_PROVIDERS_DIR=" + folder
}

func (s *fileVendor) env(t *testing.T, file string) []string {
	_, setting := folderWith(t, "acme.yaml", file)
	return []string{setting, "ACME_URL=" + s.url, "ACME_KEY=" + kit.VendorKey}
}

func acmePlans() []object {
	return []object{
		{"code": "N15", "operator": "Glo", "faceValue": 15, "commissionPercent": 12, "fee": "0.943054", "receives": 21000, "receivesCurrency": "NGN"},
		{"code": "ANY", "operator": "Glo", "minAmount": 1, "maxAmount": 50, "commissionPercent": 5},
		{"code": "M3", "operator": "Inwi", "country": "MA", "faceValue": 3, "cost": 2},
		{"code": "D4", "operator": "Djezzy Algeria", "country": "DZ", "faceValue": 4},
	}
}

func TestAProviderFromAFileIsSoldLikeAnyOther(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendor := newFileVendor(t)
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{Env: append(vendor.env(t, acmeFile), "PLANGRAPH_WEBHOOK_SECRET=a-hook-secret")})
		vendors.List(kit.TopUps, kit.Fixed("LOCAL", 100))
		s.SyncAll(t)
		s.SetRule(t, object{"target": "provider:acme", "base": "COST", "fee": "0.10"})
		vendor.list(acmePlans()...)
		kit.Equal(t, "added", s.Sync(t, acme).Get("added").Int(), 4)

		// 15 × 0.88 + 0.943054 + 0.10, rounded once.
		kit.EqualJSON(t, s.Data(t, `{ plan(id: "plan:acme:N15") { price { amount currency } receives { amount currency } provider { id code slug name } } }`, nil),
			`{"plan":{"price":{"amount":"14.24","currency":"USD"},"receives":{"amount":"21000.00","currency":"NGN"},
			"provider":{"id":"provider:acme","code":"OTHER","slug":"acme","name":"Acme Recharge"}}}`)
		kit.Equal(t, "a stated cost, plus the fee", s.Price(t, "plan:acme:M3"), "2.10")
		kit.Equal(t, "a range that reaches into the filter", s.Codes(t, object{"price": object{"currency": "USD", "gte": 20}}), []string{"ANY"})
		kit.Equal(t, "by enum", len(s.Codes(t, object{"providers": []string{"OTHER"}})), 4)
		kit.EqualJSON(t, s.Data(t, `{
			plans(filter: {providerIds: ["provider:acme"], countries: ["dz"]}) {
				nodes { code provider { code slug } } facets { providers { ...Chip } providerIds { ...Chip } countries { ...Chip } } }
			operators(providerId: "provider:acme", country: "ma") { nodes { id } }
			others: operators(provider: OTHER) { totalCount }
			providers { slug }
			node(id: "provider:nobody") { id }
		} fragment Chip on FacetValue { value label count }`, nil), `{
			"plans":{"nodes":[{"code":"D4","provider":{"code":"OTHER","slug":"acme"}}],"facets":{
				"providers":[{"value":"OTHER","label":"Other","count":1}],
				"providerIds":[{"value":"provider:acme","label":"Acme Recharge","count":1},{"value":"provider:oneclickdz","label":"OneClickDz","count":1}],
				"countries":[{"value":"NG","label":"Nigeria","count":2},{"value":"DZ","label":"Algeria","count":1},{"value":"MA","label":"Morocco","count":1}]}},
			"operators":{"nodes":[{"id":"operator:acme:Inwi"}]}, "others":{"totalCount":3},
			"providers":[{"slug":"oneclickdz"},{"slug":"digiledge"},{"slug":"pinelabs"},{"slug":"acme"}], "node":null}`)
		live := s.Admin().Data(t, `{ plan(id: "plan:acme:M3") { live { result } provider { ruleCurrency } } }`, nil)
		kit.EqualJSON(t, live, `{"plan":{"live":{"result":"UNCHANGED"},"provider":{"ruleCurrency":"USD"}}}`)
		kit.Contains(t, "the price sheet", s.Admin().Do(t, http.MethodGet, "/admin/sheets/export?format=csv&provider=acme", "").Body, "plan:acme:N15")

		vendor.list()
		kit.Equal(t, "an empty list", s.Sync(t, acme).Get("status").String(), "HELD")
		kit.Contains(t, "the alerts", s.Admin().Data(t, `{ alerts { message } }`, nil).Raw, "Acme Recharge")
		kit.Equal(t, "held plans", s.Metric(t, `plangraph_sync_held_plans{provider="acme"}`), 4)

		vendor.answer(func(w http.ResponseWriter, r *http.Request) {
			kit.Answer(http.StatusBadRequest, kit.JSON(object{"message": "cannot serve " + r.URL.String()}))(w, r)
		})
		failed := s.Sync(t, acme).Raw
		kit.Contains(t, "the run", failed, "cannot serve /plans?key=[redacted]")
		kit.Equal(t, "the key is logged", strings.Contains(s.Log.String(), "vendor-secret"), false)

		vendor.list(append(acmePlans(), object{"code": "NEW", "operator": "Glo", "faceValue": 9})...)
		kit.Equal(t, "a hook", s.Do(t, http.MethodPost, "/hooks/acme?secret=a-hook-secret", "").Status, http.StatusAccepted)
		kit.Eventually(t, "the hook's sync is done", func() bool { return s.Price(t, "plan:acme:NEW") != "" })
	})
}

func TestSyncProviderTakesExactlyOneProvider(t *testing.T) {
	t.Parallel()
	s := kit.Start(t, kit.SQLite(t), kit.Setup{})
	for arguments, want := range map[string]string{
		`acceptRemovals: false`:                       "INVALID_VALUE",
		`provider: OTHER`:                             "INVALID_VALUE",
		`provider: PINELABS, id: "provider:pinelabs"`: "INVALID_VALUE",
		`id: "plan:pinelabs:1"`:                       "NOT_FOUND",
		`id: "provider:nobody"`:                       "NOT_FOUND",
		`id: "provider:pinelabs"`:                     "NOT_AVAILABLE",
	} {
		got := s.Admin().Data(t, `mutation { syncProvider(`+arguments+`) { errors { code } } }`, nil)
		kit.Equal(t, arguments, got.Get("syncProvider.errors.0.code").String(), want)
	}
}

func TestAServerWithoutTheFileServesItsPlans(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		replica, vendor := kit.Start(t, db, kit.Setup{}), newFileVendor(t)
		providers := func() string { return replica.Data(t, `{ providers { name } }`, nil).Raw }
		s := kit.Start(t, db, kit.Setup{Env: vendor.env(t, acmeFile)})
		kit.Equal(t, "before any plan", providers(), `{"providers":[]}`)
		vendor.list(acmePlans()...)
		s.Sync(t, acme)
		s.Stop()

		replica.SetRule(t, object{"target": "operator:acme:Glo", "base": "FACE_VALUE", "fee": "0.25"})
		kit.Equal(t, "the price", replica.Price(t, "plan:acme:N15"), "15.25")
		kit.Equal(t, "the providers", providers(), `{"providers":[{"name":"Acme Recharge"}]}`)
		refusal := replica.Admin().Data(t, `mutation { syncProvider(id: "provider:acme") { errors { code message } } }`, nil)
		kit.EqualJSON(t, refusal.Get("syncProvider.errors"), `[{"code":"NOT_AVAILABLE","message":"this server has no settings for Acme Recharge"}]`)

		kit.Start(t, db, kit.Setup{Env: vendor.env(t, strings.Replace(acmeFile, "Acme Recharge", "Acme Pay", 1))})
		kit.Eventually(t, "the replica has the new name", func() bool {
			return strings.Contains(replica.Data(t, `{ plans { facets { providerIds { label } } } }`, nil).Raw, "Acme Pay")
		})
		kit.Equal(t, "taken for a restore", replica.Log.Lines("restore"), nil)
	})
}

func TestAProvidersCurrencyChangesOnlyWhileItHasNothing(t *testing.T) {
	inEuros := strings.Replace(acmeFile, "USD", "EUR", 1)
	for name, use := range map[string]func(*testing.T, *kit.Server){
		"plans": func(t *testing.T, s *kit.Server) { s.Sync(t, acme) },
		"a rule": func(t *testing.T, s *kit.Server) {
			s.SetRule(t, object{"target": "provider:acme", "base": "FACE_VALUE", "fee": 1})
		},
	} {
		t.Run(name, func(t *testing.T) {
			kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
				vendor := newFileVendor(t)
				vendor.list(acmePlans()...)
				outdated := kit.Start(t, db, kit.Setup{Env: vendor.env(t, inEuros)})
				s := kit.Start(t, db, kit.Setup{Env: vendor.env(t, acmeFile)})
				kit.Contains(t, "a sync with the old file", outdated.Sync(t, acme).Raw, "are in EUR, but the database has USD")

				use(t, s)
				err := kit.FailToStart(t, db, kit.Setup{Env: vendor.env(t, inEuros)})
				kit.Contains(t, "the refusal", err.Error(), "acme has plans or prices in USD, so its currency cannot become EUR")
			})
		})
	}
}

func TestPhoneNumbersOfAnyCountry(t *testing.T) {
	t.Parallel()
	vendor := newFileVendor(t)
	s := kit.Start(t, kit.SQLite(t), kit.Setup{Env: vendor.env(t, acmeFile)})
	vendor.list(acmePlans()...)
	s.Sync(t, acme)
	read := func(number string) string {
		return s.Data(t, `query($n: String!) { phoneNumber(number: $n) { msisdn country operator { id } } }`, object{"n": number}).Get("phoneNumber").Raw
	}
	kit.Equal(t, "national", read("0803 123 4567"), `{"msisdn":"+2348031234567","country":"NG","operator":null}`)
	kit.Equal(t, "Algerian", read("+213 771 23 45 67"), `{"msisdn":"0771234567","country":"DZ","operator":{"id":"operator:acme:Djezzy Algeria"}}`)
	kit.Equal(t, "Algerian or Moroccan", read("0661234567"), "null")
	for number, want := range map[string][]string{"0803 123 4567": {"ANY", "N15"}, "+213771234567": {"D4"}, "+213661234567": nil, "+33661234567": nil} {
		kit.Equal(t, "plans for "+number, s.Codes(t, object{"phoneNumber": number}), want)
	}
	for number, want := range map[string]string{"0661234567": "+212661234567", "+2348031234567": "OPERATOR_MISMATCH", "12345": "INVALID_PHONE_NUMBER"} {
		got := s.Data(t, `query($n: String) { quotes(items: [{planId: "plan:acme:M3", phoneNumber: $n}]) { quote { msisdn } error { code } } }`, object{"n": number})
		kit.Equal(t, "a quote for "+number, got.Get("quotes.0.quote.msisdn").String()+got.Get("quotes.0.error.code").String(), want)
	}

	s.SetHidden(t, "operator:acme:Inwi", true)
	kit.Contains(t, "with Morocco hidden", read("0661234567"), `"country":"DZ"`)
}

func TestTheLargestOfManyOperatorsAreTheChips(t *testing.T) {
	t.Parallel()
	vendor := newFileVendor(t)
	s := kit.Start(t, kit.SQLite(t), kit.Setup{Env: vendor.env(t, acmeFile)})
	var rows []object
	for i := range 130 { // the operators from 1110 on have two plans
		rows = append(rows, object{"code": i, "operator": 1000 + min(i, 110+i%10), "faceValue": 1})
	}
	vendor.list(rows...)
	s.Sync(t, acme)
	chips := kit.Strings(s.Data(t, `{ plans { facets { operators { value } } } }`, nil).Get("plans.facets.operators.#.value"))
	kit.Equal(t, "how many", len(chips), 100)
	kit.Equal(t, "the first and last of each size", []string{chips[0], chips[9], chips[10], chips[99]}, []string{"1110", "1119", "1000", "1089"})
}
