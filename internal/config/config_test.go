package config

import (
	"log/slog"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"
)

func writeFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), ".env")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, dotenv string, environ ...string) Config {
	t.Helper()
	cfg, err := Load(environ, writeFile(t, dotenv))
	if err != nil {
		t.Fatal(err)
	}
	return cfg
}

func assertEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// assertRefused also checks that the error does not show "hunter2", which every secret in these tests holds.
func assertRefused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got the error %v, want one with %q and no secret", err, want)
	}
}

func TestDefaults(t *testing.T) {
	cfg, err := Load(nil, filepath.Join(t.TempDir(), "absent"))
	if err != nil {
		t.Fatal(err)
	}
	cfg.SyncSchedule = nil // See TestSchedule.
	assertEqual(t, cfg, Config{
		Addr:               "127.0.0.1:8080",
		StaleAfter:         48 * time.Hour,
		CORSOrigins:        []string{"*"},
		ResponseCacheBytes: 64 << 20,
		RowCacheBytes:      96 << 20,
		KeepHistory:        400 * 24 * time.Hour,
	})
}

func TestEverySetting(t *testing.T) {
	got := load(t, "",
		"PLANGRAPH_ADDR=[::]:9000",
		"PLANGRAPH_DATABASE=shop:pw@tcp(db)/plans?tls=true",
		"PLANGRAPH_ADMIN_TOKEN=0123456789abcdef, fedcba9876543210,",
		"PLANGRAPH_SYNC_SCHEDULE=OFF",
		"PLANGRAPH_STALE_AFTER=90m",
		"PLANGRAPH_WEBHOOK_SECRET=hook",
		"PLANGRAPH_CORS_ORIGINS=https://Shop.example/, capacitor://localhost,https://*.shop.example:8443",
		"PLANGRAPH_RATE_LIMIT=2.5",
		"PLANGRAPH_TRUSTED_PROXIES=10.1.2.3/8, ::1",
		"PLANGRAPH_RESPONSE_CACHE_MB=0",
		"PLANGRAPH_ROW_CACHE_MB=2",
		"PLANGRAPH_HISTORY_DAYS=30",
		"PLANGRAPH_LOG_LEVEL=warn",
		"ONECLICKDZ_API_KEY=key",
		"DIGILEDGE_BASE_URL=https://bbps.example/api/",
		"DIGILEDGE_AUTH_HEADER=Authorization:\u00a0Basic a:b==",
		"DIGILEDGE_BILLERS=A1, B2, A1",
		"DIGILEDGE_CIRCLES=A1:Kerala | Tamil Nadu, B2:Punjab",
		"PINELABS_CLIENT_ID=id",
		"PINELABS_CLIENT_SECRET=secret",
	)
	assertEqual(t, got, Config{
		Addr:           "[::]:9000",
		Database:       "shop:pw@tcp(db)/plans?tls=true",
		AdminTokens:    []string{"0123456789abcdef", "fedcba9876543210"},
		StaleAfter:     90 * time.Minute,
		WebhookSecret:  "hook",
		CORSOrigins:    []string{"https://shop.example", "capacitor://localhost", "https://*.shop.example:8443"},
		RateLimit:      2.5,
		RowCacheBytes:  2 << 20,
		KeepHistory:    30 * 24 * time.Hour,
		TrustedProxies: []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8"), netip.MustParsePrefix("::1/128")},
		LogLevel:       slog.LevelWarn,
		OneClickDz:     &OneClickDz{BaseURL: "https://api.oneclickdz.com", APIKey: "key"},
		Digiledge: &Digiledge{
			BaseURL:         "https://bbps.example/api",
			AuthHeaderName:  "Authorization",
			AuthHeaderValue: "Basic a:b==",
			Billers:         []string{"A1", "B2"},
			Circles:         map[string][]string{"A1": {"Kerala", "Tamil Nadu"}, "B2": {"Punjab"}},
		},
		PineLabs: &PineLabs{BaseURL: "https://api.pluralpay.in", ClientID: "id", ClientSecret: "secret"},
	})
}

func TestEnvironmentWinsUnlessBlank(t *testing.T) {
	const dotenv = "PLANGRAPH_ADDR=:1\nPLANGRAPH_DATABASE=file.db"
	cfg := load(t, dotenv, "PLANGRAPH_ADDR=:2", "PLANGRAPH_DATABASE=env.db")
	assertEqual(t, cfg.Addr+" "+cfg.Database, ":2 env.db")
	cfg = load(t, dotenv, "PLANGRAPH_ADDR= ", "PLANGRAPH_DATABASE=")
	assertEqual(t, cfg.Addr+" "+cfg.Database, ":1 file.db")
}

func TestPortIsTheFallbackAddress(t *testing.T) {
	assertEqual(t, load(t, "", "PORT=3000").Addr, ":3000")
	assertEqual(t, load(t, "PLANGRAPH_ADDR=localhost:1", "PORT=3000").Addr, "localhost:1")
}

func TestDefaultBaseURLsAloneLeaveProvidersOff(t *testing.T) {
	got := load(t, "ONECLICKDZ_BASE_URL=https://api.oneclickdz.com/v3/\nPINELABS_BASE_URL=https://api.pluralpay.in/")
	assertEqual(t, got, load(t, ""))
}

func TestSecretFiles(t *testing.T) {
	secrets := map[string]string{
		"PLANGRAPH_DATABASE":       "mysql://u:p@db/plans",
		"PLANGRAPH_ADMIN_TOKEN":    "0123456789abcdef",
		"PLANGRAPH_WEBHOOK_SECRET": "hook",
		"ONECLICKDZ_API_KEY":       "key",
		"DIGILEDGE_AUTH_HEADER":    "X-Key: key",
		"PINELABS_CLIENT_ID":       "id",
		"PINELABS_CLIENT_SECRET":   "secret",
	}
	dotenv := "DIGILEDGE_BASE_URL=https://bbps.example\n"
	var direct, inFiles []string
	for name, text := range secrets {
		direct = append(direct, name+"="+text)
		inFiles = append(inFiles, name+"_FILE="+writeFile(t, "\uFEFF"+text+"\r\n"))
		dotenv += name + "=overridden\n"
	}
	assertEqual(t, load(t, dotenv, inFiles...), load(t, dotenv, direct...))
}

func TestSchedule(t *testing.T) {
	now := time.Date(2026, 3, 1, 12, 30, 0, 0, time.UTC).In(time.FixedZone("the machine's", 3600))
	for spec, want := range map[string]string{
		"":                                 "2026-03-02 00:00:00",
		"0 */6 * * *":                      "2026-03-01 18:00:00",
		"@daily":                           "2026-03-02 00:00:00",
		"@every 10m":                       "2026-03-01 12:40:00",
		"CRON_TZ=Asia/Kolkata\t0  0 * * *": "2026-03-01 18:30:00",
	} {
		next := load(t, "", "PLANGRAPH_SYNC_SCHEDULE="+spec).SyncSchedule.Next(now)
		if got := next.UTC().Format(time.DateTime); got != want {
			t.Errorf("%q next fires at %s, want %s", spec, got, want)
		}
	}
}

func TestBadValueIsRefusedByName(t *testing.T) {
	for name, values := range map[string][]string{
		"PORT":                        {"http", "65536"},
		"PLANGRAPH_ADDR":              {"8080", "localhost:", "http://localhost:8080"},
		"PLANGRAPH_ADMIN_TOKEN":       {"hunter2", "hunter2hunter2hunter2,hunter2", ","},
		"PLANGRAPH_SYNC_SCHEDULE":     {"daily", "0 0 30 2 *", "TZ=UTC", "CRON_TZ=Mars/Olympus 0 0 * * *"},
		"PLANGRAPH_STALE_AFTER":       {"2d", "0s", "-1h"},
		"PLANGRAPH_LOCALE":            {"de", "french"},
		"PLANGRAPH_CORS_ORIGINS":      {"shop.example", "https://shop.example/cart"},
		"PLANGRAPH_RATE_LIMIT":        {"-1", "NaN", "Inf", "2,5"},
		"PLANGRAPH_TRUSTED_PROXIES":   {"proxy", "10.0.0.0/33"},
		"PLANGRAPH_HISTORY_DAYS":      {"0", "1y"},
		"PLANGRAPH_RESPONSE_CACHE_MB": {"64MB", "-1", "9000000000000"},
		"PLANGRAPH_LOG_LEVEL":         {"loud"},
		"ONECLICKDZ_BASE_URL":         {"api.example", "https://me:hunter2@api.example", "https://api.example?key=hunter2"},
		"DIGILEDGE_AUTH_HEADER":       {"hunter2", "Bearer hunter2: x", "hunter2:", "X: hunter2\nY: z"},
		"DIGILEDGE_BILLERS":           {"A:1", "A1 B2"},
		"DIGILEDGE_CIRCLES":           {"A1", "A1:", ":Kerala", "A1:Kerala;B2:Goa", "A1:Kerala,A1:Goa"},
		"ONECLICKDZ_API_KEY_FILE":     {"hunter2", t.TempDir(), writeFile(t, "\n"), writeFile(t, "hunter2\nhunter2")},
	} {
		t.Run(name, func(t *testing.T) {
			for _, text := range values {
				_, err := Load([]string{name + "=" + text}, "")
				assertRefused(t, err, name+": ")
			}
		})
	}
}

func TestSettingsThatDoNotFitTogether(t *testing.T) {
	for environ, want := range map[string]string{
		"ONECLICKDZ_BASE_URL=https://test.example":             "ONECLICKDZ_API_KEY is not set, and ONECLICKDZ_BASE_URL needs it",
		"DIGILEDGE_AUTH_HEADER=X:hunter2":                      "DIGILEDGE_BASE_URL is not set",
		"DIGILEDGE_BILLERS=A1":                                 "DIGILEDGE_BASE_URL is not set",
		"DIGILEDGE_CIRCLES=A1:Goa":                             "DIGILEDGE_BASE_URL is not set",
		"DIGILEDGE_BILLERS=A1 DIGILEDGE_CIRCLES=B2:Goa":        `"B2" is not in DIGILEDGE_BILLERS`,
		"PINELABS_CLIENT_ID=hunter2":                           "PINELABS_CLIENT_SECRET is not set",
		"PINELABS_CLIENT_SECRET=hunter2":                       "PINELABS_CLIENT_ID is not set",
		"PINELABS_BASE_URL=https://test.example":               "PINELABS_CLIENT_ID is not set",
		"ONECLICKDZ_API_KEY=hunter2 ONECLICKDZ_API_KEY_FILE=k": "are both set",
	} {
		_, err := Load(strings.Fields(environ), "")
		assertRefused(t, err, want)
	}
}

func TestAllProblemsAreReportedAtOnce(t *testing.T) {
	_, err := Load([]string{"PLANGRAPH_ADDR=x", "PINELABS_CLIENT_ID=hunter2"}, writeFile(t, "hunter2\nPLANGRAPH_RATE_LIMIT=x"))
	for _, want := range []string{"PLANGRAPH_ADDR", "PINELABS_CLIENT_SECRET", "line 1", "PLANGRAPH_RATE_LIMIT"} {
		assertRefused(t, err, want)
	}
}

func TestIsLoopback(t *testing.T) {
	for addr, want := range map[string]bool{
		"127.0.0.1:80": true, "127.1.2.3:0": true, "[::1]:80": true, "localhost:80": true,
		":80": false, "0.0.0.0:80": false, "[::]:80": false, "localhost.example:80": false,
	} {
		if got := (Config{Addr: addr}).IsLoopback(); got != want {
			t.Errorf("IsLoopback(%s) = %t", addr, got)
		}
	}
}
