package described

import (
	"fmt"
	"net/http"
	"os"
	"testing"

	"plangraph/providers/internal/providertest"
)

func example(t *testing.T, name string, s settings) *Provider {
	t.Helper()
	path := "../../examples/providers/" + name
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	p := parse(t, path, string(text), s)
	if p.file.Warnings != nil {
		t.Error(p.file.Warnings)
	}
	return p
}

func TestTheExampleOfInternetCards(t *testing.T) {
	url := providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Header.Get("X-Access-Token") != secret:
			fmt.Fprint(w, `{"success":false,"error":{"code":"INVALID_ACCESS_TOKEN","message":"No such key"}}`)
		case r.FormValue("type") == "ADSL":
			fmt.Fprint(w, `{"success":true,"data":{"products":[{"value":3000,"cost":2830,"available":true}]}}`)
		default:
			fmt.Fprint(w, `{"success":true,"data":[{"value":3000,"cost":2900.5,"available":false}]}`)
		}
	})
	withKey := func(key string) *Provider {
		return example(t, "oneclickdz-internet.yaml", settings{"ONECLICKDZ_INTERNET_URL": url, "ONECLICKDZ_API_KEY": key})
	}
	wantText(t, summary(fetchAll(t, withKey(secret))), "ADSL-3000 3000.00 cost 2830\n4G-3000 3000.00 cost 2900.5 off")
	failure, _ := tryOut(t, withKey("another"))
	wantText(t, failure, "type ADSL: credentials refused: HTTP 200, code INVALID_ACCESS_TOKEN: No such key; check ONECLICKDZ_API_KEY")
}

func TestTheExampleOfAPagedAPI(t *testing.T) {
	url := providertest.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.PostFormValue("client_secret") == secret:
			fmt.Fprint(w, `{"access_token":"a-token","expires_in":60}`)
		case r.Header.Get("Authorization") == "Bearer a-token":
			fmt.Fprintf(w, `{"ok":true,"meta":{"total":2},"data":[{"id":"P%s","title":"Daily","brand":"Monsoon","mrp":"299","commission":2.5,
				"category":"Data","circle":"Goa","validity":"28 days","data":"2 GB/day","state":"live"}]}`, r.FormValue("page"))
		}
	})
	p := example(t, "acme.yaml", settings{"ACME_URL": url + "/", "ACME_CLIENT_ID": "an-id", "ACME_CLIENT_SECRET": secret})
	wantText(t, summary(fetchAll(t, p)), "P1 299.00 cost 291.525 in Goa\nP2 299.00 cost 291.525 in Goa")
}

func TestTheExampleOfAWholesalersSheet(t *testing.T) {
	wantText(t, summary(fetchAll(t, example(t, "grossiste.yaml", nil))), "MB500 500.00 cost 482.5\nDJ1000 1000.00 cost 965\nOO1500 1500.00 cost 1430")
}
