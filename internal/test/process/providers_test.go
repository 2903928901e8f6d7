//go:build unix

package process

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"plangraph/internal/test/kit"
)

func (p *process) printed() string { return p.stdout.String() + p.stderr.String() }

// The steps' two blocks of YAML are taken from the page, and pointed at a server on loopback.
func TestTheStepsOfTheProviderFilesPage(t *testing.T) {
	t.Parallel()
	vendor := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Api-Key") != kit.VendorKey {
			kit.Answer(http.StatusUnauthorized, `{"message":"no key `+r.Header.Get("X-Api-Key")+`"}`)(w, r)
			return
		}
		kit.Answer(http.StatusOK, `{"meta":{"total":2},"data":[
			{"id":"P`+r.FormValue("page")+`","title":"Daily","brand":"Monsoon","mrp":299,"commission":2.5,"state":"live"}]}`)(w, r)
	}))
	t.Cleanup(vendor.Close)
	page, err := os.ReadFile("../../../docs/provider-files.md")
	kit.Must(t, err)
	blocks := regexp.MustCompile("(?s)   ```yaml(\n.*?)   ```").FindAllStringSubmatch(string(page), 2)
	path := filepath.Join(t.TempDir(), "acme.yaml")
	write := func(text string) {
		kit.Must(t, os.WriteFile(path, []byte(strings.NewReplacer("\n   ", "\n", "https://api.acme.example", vendor.URL).Replace(text)), 0o600))
	}
	expect := func(status int, env []string, args []string, parts ...string) *process {
		t.Helper()
		p := start(t, env, args...)
		kit.Equal(t, "the status of "+strings.Join(args, " "), p.Wait(), status)
		for _, part := range parts {
			kit.Contains(t, "the output", p.printed(), part)
		}
		kit.Equal(t, "a key is shown", strings.Contains(p.printed(), "vendor-secret"), false)
		return p
	}
	withKey, check := []string{"ACME_KEY=" + kit.VendorKey}, []string{"providers", "check", path}

	write(blocks[0][1])
	expect(1, nil, check, "acme.yaml, line 7: source.headers.X-Api-Key: ${ACME_KEY} is not set")
	expect(1, []string{"ACME_KEY=vendor-secret-old"}, check, "HTTP 401: no key [redacted]; check ACME_KEY")
	expect(1, withKey, check, "a list at .data, of length 1, with the keys: brand, commission, id, mrp, state, title")

	write(blocks[0][1] + blocks[1][1])
	checked := expect(0, withKey, check, "/v2/plans?page=2: HTTP 200", "Plans: 2 (2 on sale", "299.00 INR  291.525")
	left, err := os.ReadDir(checked.folder)
	kit.Must(t, err)
	kit.Equal(t, "files that the check left", len(left), 0)

	inFolder := append([]string{"PLANGRAPH_PROVIDERS_DIR=" + filepath.Dir(path)}, withKey...)
	expect(0, inFolder, []string{"sync", "acme"}, "acme      SUCCEEDED  2")
	write(blocks[0][1] + "schedule: hourly\n")
	expect(1, inFolder, []string{"serve"}, "acme.yaml, line 8: schedule:")
}

func TestCheckTriesABuiltInProvidersKey(t *testing.T) {
	t.Parallel()
	vendors := kit.NewVendors(t)
	vendors.List(kit.TopUps, kit.With(kit.Fixed("GOOD", 1000), kit.Object{"cost": 0.96}), kit.With(kit.Fixed("BAD", 1), kit.Object{"amount": "many"}))
	p := start(t, vendors.Env(), "providers", "check", "oneclickdz")
	kit.Equal(t, "the status", p.Wait(), 1)
	for _, part := range []string{"/v3/mobile/plans: HTTP 200", "1000.00 DZD  960.00", "plan:oneclickdz:BAD: the field amount is unreadable"} {
		kit.Contains(t, "the output", p.printed(), part)
	}
}
