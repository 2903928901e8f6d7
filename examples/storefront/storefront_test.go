package storefront_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"plangraph/examples/storefront"
	"plangraph/internal/message"
)

// What the page does is tested in a browser, in internal/test/clients.

func get(handler http.Handler, path string, header http.Header) *httptest.ResponseRecorder {
	request, reply := httptest.NewRequest(http.MethodGet, path, http.NoBody), httptest.NewRecorder()
	request.Header = header
	handler.ServeHTTP(reply, request)
	return reply
}

func TestOnlyTheShopsFilesAreServed(t *testing.T) {
	for path, want := range map[string]int{
		"/shop":                http.StatusFound,
		"/shop/":               http.StatusOK,
		"/shop/shop.js":        http.StatusOK,
		"/shop/style.css":      http.StatusOK,
		"/shop/storefront.go":  http.StatusNotFound,
		"/shop/page.html":      http.StatusNotFound,
		"/shop/..%2Fpage.html": http.StatusNotFound,
	} {
		if got := get(storefront.Handler(), path, nil).Code; got != want {
			t.Errorf("GET %s = %d, want %d", path, got, want)
		}
	}
	known := http.Header{"If-None-Match": {get(storefront.Handler(), "/shop/shop.js", nil).Header().Get("ETag")}}
	same, other := get(storefront.Handler(), "/shop/shop.js", known).Code, get(storefront.Handler(), "/shop/api.js", known).Code
	if same != http.StatusNotModified || other != http.StatusOK {
		t.Errorf("with an ETag, its file gives %d and another %d", same, other)
	}
}

func TestTheLanguageIsTheLinksThenTheChosenThenTheBrowsers(t *testing.T) {
	for _, c := range []struct{ query, cookie, accepted, want string }{
		{"", "", "", `lang="en" dir="ltr"`},
		{"", "", "kab-DZ, en;q=0.5, ar-DZ;q=0.9", `lang="ar" dir="rtl"`},
		{"", "", "de, *", `lang="en" dir="ltr"`},
		{"", "fr", "ar", `lang="fr" dir="ltr"`},
		{"?lang=ar", "fr", "en", `lang="ar" dir="rtl"`},
		{"?lang=%22%3E", "xx", "fr-FR", `lang="fr" dir="ltr"`},
	} {
		reply := get(storefront.Handler(), "/shop/"+c.query, http.Header{"Accept-Language": {c.accepted}, "Cookie": {"plangraph_language=" + c.cookie}})
		if !strings.Contains(reply.Body.String(), "<html "+c.want+">") || !strings.Contains(reply.Header().Get("Cache-Control"), "private") {
			t.Errorf("%+v: got %.50q, with %v", c, reply.Body, reply.Header())
		}
	}
}

func TestOnlyTheDemoSaysInventedAndSettingsStayText(t *testing.T) {
	const markup = "</script><b>"
	page := get(storefront.Shop{Name: markup, OrderURL: "https://shop.example/" + markup}.Handler(), "/shop/", nil).Body.String()
	if strings.Contains(page, "invented") || strings.Contains(page, "<b>") || !strings.Contains(page, "&lt;/script&gt;&lt;b&gt;") {
		t.Errorf("a real shop's page is\n%s", page)
	}
	if demo := get(storefront.Handler(), "/shop/", nil).Body.String(); !strings.Contains(demo, "invented") {
		t.Errorf("the demo's page is\n%s", demo)
	}
}

func TestThePageSaysOnlyWhatTheCatalogHolds(t *testing.T) {
	scripts, _ := filepath.Glob("static/*.js")
	words, said := message.Area("shop", "en"), regexp.MustCompile(`(?:say\(|sayPlainly\(|Say "shop\.)"?(\w+)"`)
	found := 0
	for _, name := range append(scripts, "page.html") {
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range said.FindAllStringSubmatch(string(source), -1) {
			if found++; words[match[1]] == nil {
				t.Errorf("%s says %s, which the catalog lacks", name, match[1])
			}
		}
	}
	if found == 0 {
		t.Error("found no message in the page")
	}
}
