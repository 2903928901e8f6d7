package described

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"plangraph/providers"
	"plangraph/providers/internal/providertest"
)

const api = head + "rows: .data\nsource:\n  url: ${URL}/plans\n"

func TestPaging(t *testing.T) {
	// The server has 5 rows, and gives 2 at a time.
	from := func(first, total int) string {
		next := "null"
		if first+2 < 5 {
			next = strconv.Itoa(first + 2)
		}
		return fmt.Sprintf(`{"data":%s,"total":%d,"next":%s}`, rows(first, min(first+2, 5)), total, next)
	}
	for name, c := range map[string]struct {
		source          string
		reply           func(n int) string
		plans, requests int
		gap             string
	}{
		"no paging":            {"", func(int) string { return from(0, 5) }, 2, 1, ""},
		"no paging, a total":   {"  total: .total", func(int) string { return from(0, 5) }, 2, 1, "only 2 of 5 rows came"},
		"pages from 0":         {"  paging: { page: n, from: 0 }", func(n int) string { return from(2*n, 5) }, 5, 4, ""},
		"pages from 1":         {"  paging: { page: n, from: 1 }\n  total: .total", func(n int) string { return from(2*n-2, 5) }, 5, 3, ""},
		"offsets":              {"  paging: { offset: n }\n  total: .total", func(n int) string { return from(n, 5) }, 5, 3, ""},
		"cursors":              {"  paging: { cursor: n, next: .next }", func(n int) string { return from(n, 5) }, 5, 3, ""},
		"a total in a header":  {"  paging: { offset: n }\n  total: $headers[\"x-total\"]", func(n int) string { return from(n, 0) }, 5, 3, ""},
		"a cursor in a header": {"  paging:\n    cursor: n\n    next: $headers[\"x-next\"]", func(n int) string { return from(n, 0) }, 5, 3, ""},
		"in a body":            {"  body: { all: true }\n  paging: { offset: n }", func(n int) string { return from(n, 5) }, 5, 4, ""},
		"fewer than stated":    {"  paging: { offset: n }\n  total: .total", func(n int) string { return from(n, 6) }, 5, 4, "only 5 of 6 rows came"},
		"a total renamed":      {"  paging: { offset: n }\n  total: .count", func(n int) string { return from(n, 5) }, 5, 4, "source.total finds no number"},
		"paging ignored":       {"  paging: { page: n, from: 1 }", func(int) string { return from(0, 5) }, 2, 2, "reply 2 only repeats earlier rows"},
		"a list that shifts": {"  paging: { page: n, from: 0 }\n  total: .total", func(n int) string {
			return []string{from(0, 4), from(1, 4), from(9, 4)}[n]
		}, 3, 3, "only 3 of 4 rows came"},
	} {
		t.Run(name, func(t *testing.T) {
			var requests atomic.Int32
			batch := fetchAll(t, serve(t, api+c.source, func(w http.ResponseWriter, r *http.Request) {
				requests.Add(1)
				var asked struct{ N int }
				if r.Method == http.MethodPost {
					_ = json.NewDecoder(r.Body).Decode(&asked)
				} else {
					asked.N, _ = strconv.Atoi(r.FormValue("n"))
				}
				w.Header().Set("X-Total", "5")
				if asked.N+2 < 5 {
					w.Header().Set("X-Next", strconv.Itoa(asked.N+2))
				}
				fmt.Fprint(w, c.reply(asked.N))
			}))
			if len(batch.Listings) != c.plans || int(requests.Load()) != c.requests || !strings.HasPrefix(batch.Incomplete, c.gap) || (c.gap == "") != (batch.Incomplete == "") {
				t.Errorf("got %d plans in %d requests, and the gap %q", len(batch.Listings), requests.Load(), batch.Incomplete)
			}
		})
	}
}

func TestWhatIsSent(t *testing.T) {
	var got []string
	batch := fetchAll(t, serve(t, head+`source:
  url: ${URL}/{line}/plans?key=${KEY}
  headers: { X-Shop: "${UNSET:-mine}" }
  query: { id: [007, 8], region: "${UNSET:-}" }
  basic: { user: shop, password: "${KEY}" }
  each: { line: [a/b], product-type: [4G, 5] }
plans: |
  .code = "\($line) \($product_type)" | .name = ($ENV | tojson)
`, func(w http.ResponseWriter, r *http.Request) {
		user, password, _ := r.BasicAuth()
		got = append(got, fmt.Sprint(r.URL.EscapedPath(), " ", r.URL.Query(), " ", r.Header.Get("X-Shop"), " ", user, ":", password))
		fmt.Fprint(w, rows(0, 1))
	}))
	const request = "/a%%2Fb/plans map[id:[007 8] key:[" + secret + "] product-type:[%s]] mine shop:" + secret
	wantText(t, strings.Join(got, "\n"), fmt.Sprintf(request+"\n"+request, "4G", "5"))
	wantText(t, summary(batch), "a/b 4G 5.00\na/b 5 5.00")
	wantText(t, batch.Listings[0].Name, "{}")
}

func TestABadReplyFailsTheList(t *testing.T) {
	for reply, want := range map[string]string{
		`{"ok":false,"message":"Balance 13.57 is low"}`: "request turned down: HTTP 200: Balance # is low",
		`{"ok":false,"message":"Invalid API key"}`:      "credentials refused",
		`{"data":null}`:        "rows finds no list in the reply",
		`{"data":[{"code":1}`:  "the JSON is cut off",
		`{"data":[]} trailing`: "the JSON is cut off",
		`<html>`:               "the reply is HTML",
		``:                     "the reply is empty",
	} {
		failure, _ := tryOut(t, serve(t, api+"  failure: select(.ok == false) | .message", providertest.Answer(http.StatusOK, reply)))
		wantPart(t, failure, want)
	}
}

func TestADryRunShowsWhereTheListsAre(t *testing.T) {
	_, shown := tryOut(t, serve(t, api, providertest.Answer(http.StatusOK, `{"result":{"all items":[{"sku":1,"prices":[{"net":13.57}]}]}}`)))
	wantPart(t, shown, `GET ${URL}/plans: HTTP 200`)
	wantPart(t, shown, `a list at .result."all items", of length 1, with the keys: prices, sku`)
	wantPart(t, shown, `a list at .result."all items"[].prices, of length 1, with the keys: net`)
}

func TestADryRunPointsToSlipsThatRejectNoRow(t *testing.T) {
	const reply = `{"data":[{"sku":1,"price":{"list":5}},{"sku":2,"price":{"list":6},"rate":2}]}`
	_, shown := tryOut(t, serve(t, api, providertest.Answer(http.StatusOK, reply)))
	wantPart(t, shown, "with the keys: price.list, rate, sku")
	wantPart(t, shown, "The file has no plans")

	plans := "plans: '{ code: .sku, operator: \"Glo\", faceValue: .price.list, commissionPercent: .rat, fee: .rate }'"
	_, shown = tryOut(t, serve(t, api+plans, providertest.Answer(http.StatusOK, reply)))
	wantPart(t, shown, "These keys are empty in every plan, as they would be if a field's name were misspelt: commissionPercent ")
}

func TestATokenIsKeptAndRenewedOnce(t *testing.T) {
	var issued, oldestGood atomic.Int32
	login := providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.PostFormValue("secret") != secret || r.Header.Get("X-Key") != "" {
			t.Errorf("the token's host got %v and %v", r.Form, r.Header)
		}
		fmt.Fprintf(w, `{"jwt":"token-%d","ttl":3600}`, issued.Add(1))
	})
	p := serve(t, api+`  headers: { X-Key: "${KEY}" }
  token: { url: "`+login+`", form: { secret: "${KEY}" }, value: .jwt, expiresIn: .ttl }`, func(w http.ResponseWriter, r *http.Request) {
		if number, _ := strconv.Atoi(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer token-")); number < max(1, int(oldestGood.Load())) {
			w.WriteHeader(http.StatusUnauthorized)
		}
		fmt.Fprintf(w, `{"data":%s}`, rows(0, 1))
	})
	for _, step := range []struct{ oldestGood, issued int32 }{{1, 1}, {1, 1}, {2, 2}, {9, 3}} {
		oldestGood.Store(step.oldestGood)
		_, err := p.Fetch(t.Context(), providers.Scope{})
		if issued.Load() != step.issued || errors.Is(err, providers.ErrRefused) != (step.oldestGood == 9) {
			t.Errorf("%+v: %d tokens were issued, and the error is %v", step, issued.Load(), err)
		}
	}
}

func TestSecretsStayOutOfAllThatIsShown(t *testing.T) {
	const token = "tok-abcdefghijklmnopqrstuvwxyz-abcdefghijklmnopqrstuvwxyz"
	elsewhere := providertest.Serve(t, func(http.ResponseWriter, *http.Request) { t.Error("a redirect to another host was followed") })
	echo := func(status int, shape string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			w.WriteHeader(status)
			fmt.Fprintf(w, shape, strconv.Quote(r.Header.Get("Authorization")+" "+r.URL.RawQuery+" "+secret))
		}
	}
	for name, c := range map[string]struct {
		value string
		list  http.HandlerFunc
	}{
		"an error":           {".jwt", echo(http.StatusInternalServerError, `{"message":%s}`)},
		"a refusal":          {".jwt", echo(http.StatusUnauthorized, `{"error":{"code":%s}}`)},
		"a stated failure":   {".jwt", echo(http.StatusOK, `{"failed":%s}`)},
		"a key of the reply": {".jwt", echo(http.StatusOK, `{%s:[]}`)},
		"a failing rows":     {".jwt", echo(http.StatusOK, `{"data":%s}`)},
		"a failing plans":    {".jwt", echo(http.StatusOK, `{"data":[{"n":%s}]}`)},
		"a failing value":    {".jwt.inner", nil},
		"a lost connection":  {".jwt", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }},
		"a redirect": {".jwt", func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, elsewhere+"?"+r.URL.RawQuery, http.StatusFound)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			failure, shown := tryOut(t, serve(t, head+`rows: .data[]
plans: .n | tonumber
source:
  url: ${URL}/plans?key=${KEY}
  failure: .failed
  token: { url: "${URL}/token", json: { secret: "${KEY}" }, value: `+c.value+` }`, func(w http.ResponseWriter, r *http.Request) {
				if r.URL.Path == "/token" {
					fmt.Fprintf(w, `{"jwt":%q}`, token)
					return
				}
				c.list(w, r)
			}))
			if all := failure + shown; strings.Contains(all, "s3cr3t") || strings.Contains(all, "s#cr#t") || strings.Contains(all, "tok-a") || failure == "" && !strings.Contains(shown, "row 1") {
				t.Errorf("got %s", all)
			}
		})
	}
}

func TestARunawayProgramFailsTheList(t *testing.T) {
	for _, program := range []string{
		"plans: until(false; .)",
		"plans: repeat(1)",
		"rows: 'def f: 1 + f; f'",
		`rows: '"x" | until(false; . + .)'`,
	} {
		t.Run(program, func(t *testing.T) {
			failure, _ := tryOut(t, serve(t, head+program+"\nsource:\n  url: ${URL}", providertest.Answer(http.StatusOK, rows(0, 3))))
			wantPart(t, failure, "the jq program was stopped")
		})
	}
	failure, _ := tryOut(t, serve(t, head+"rows: '[reduce range(99) as $i (\"x\" * 1000; [., .])]'\nsource:\n  url: ${URL}", providertest.Answer(http.StatusOK, "[]")))
	wantPart(t, failure, "over the size limit")
}
