package demo

import (
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/digiledge"
	"plangraph/providers/oneclickdz"
	"plangraph/providers/pinelabs"
)

var morning = time.Date(2030, time.May, 6, 0, 5, 0, 0, time.UTC)

func start(t *testing.T, options Options) *Servers {
	t.Helper()
	servers, err := Start(NewCatalog(options))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(servers.Close)
	return servers
}

// download reads every scope, each of which must be clean.
func download(t *testing.T, clients ...providers.Provider) map[string]models.Listing {
	t.Helper()
	listings := map[string]models.Listing{}
	for _, client := range clients {
		list, err := client.Scopes(t.Context())
		if err != nil || list.Incomplete != "" {
			t.Fatalf("%s: %v %s", client.Code(), err, list.Incomplete)
		}
		for _, scope := range list.Scopes {
			batch, err := client.Fetch(t.Context(), scope)
			if err != nil || batch.Incomplete != "" || batch.Rejected != nil || scope.Key != "" && scope.Name == "" {
				t.Fatalf("%s %+v: %v %s %v", client.Code(), scope, err, batch.Incomplete, batch.Rejected)
			}
			for _, listing := range batch.Listings {
				listings[listing.ID] = listing
			}
		}
	}
	return listings
}

func TestDefaultCatalog(t *testing.T) {
	listings := download(t, start(t, Options{Seed: 12345, Now: morning}).Providers()...)
	kinds, availabilities := map[models.PlanKind]bool{}, map[models.Availability]bool{}
	for _, listing := range listings {
		record := models.PlanRecord{Listing: listing}
		kinds[listing.Kind], availabilities[record.AvailabilityAt(morning)] = true, true
	}
	if len(listings) != 350 || len(kinds) != 4 || len(availabilities) != 4 {
		t.Errorf("%d plans of %v in %v", len(listings), kinds, availabilities)
	}

	for code, want := range map[string]string{
		"PREPAID_MOBILIS": "40.00 DZD 3999.00 DZD 0.96",
		"PREPAID_DJEZZY":  "100.00 DZD 10000.00 DZD 0.9925",
		"MIX500_MOBILIS":  "500.00 DZD 0.96",
		"GROS_MOBILIS":    "5000.00 DZD 300000.00 DZD",
		"GETMENU_Mobilis": "0.96",
	} {
		listing := listings["plan:oneclickdz:"+code]
		var got []string
		for _, amount := range []*models.Money{listing.FaceValue, listing.MaxAmount} {
			if amount != nil {
				got = append(got, amount.String())
			}
		}
		if listing.CostMultiplier != nil {
			got = append(got, listing.CostMultiplier.String())
		}
		if strings.Join(got, " ") != want || !listing.IsEnabled {
			t.Errorf("%s: got %q, want %q and enabled", code, got, want)
		}
	}
}

func TestSizeIsExact(t *testing.T) {
	for _, size := range []int{1, 2, 3, 77, 4321} {
		if got := len(download(t, start(t, Options{Plans: size}).Providers()...)); got != size {
			t.Errorf("got %d plans, want %d", got, size)
		}
	}
}

func TestSeedChangesOnlyAmounts(t *testing.T) {
	servers := start(t, Options{Plans: 1000, Seed: 1, Now: morning})
	before := download(t, servers.Providers()...)
	for seed, mostAlike := range map[uint64]int{2: 0, 1 + priceSteps: 60, 1 << 60: 60} {
		servers.Replace(NewCatalog(Options{Plans: 1000, Seed: seed, Now: morning}))
		alike := 0
		for id, listing := range download(t, servers.Providers()...) {
			if old, ok := before[id]; !ok || old.Name != listing.Name {
				t.Fatalf("seed %d: %s is new or renamed", seed, id)
			} else if !listing.IsMenu() && *old.FaceValue == *listing.FaceValue {
				alike++
			}
		}
		if alike > mostAlike {
			t.Errorf("seed %d: %d amounts are as before", seed, alike)
		}
	}
}

func TestRetiredPlansAreTheOnlyDifferenceWithinADay(t *testing.T) {
	servers := start(t, Options{Now: morning, WithRetired: true})
	retired := download(t, servers.Providers()...)
	servers.Replace(NewCatalog(Options{Now: morning.Add(23 * time.Hour)}))
	for id, listing := range download(t, servers.Providers()...) {
		if !reflect.DeepEqual(listing, retired[id]) {
			t.Errorf("%s changed", id)
		}
		delete(retired, id)
	}
	counts := map[models.ProviderCode]int{}
	for _, listing := range retired {
		counts[listing.Provider]++
	}
	for _, provider := range []models.ProviderCode{models.OneClickDz, models.Digiledge, models.PineLabs} {
		if counts[provider] != maxRetired {
			t.Errorf("%s retired %d plans", provider, counts[provider])
		}
	}
}

// connect makes clients from the settings, as another process would, with a suffix on each secret.
func connect(servers *Servers, suffix string, billers digiledge.Config) []providers.Provider {
	env := map[string]string{}
	for _, setting := range servers.Env() {
		name, value, _ := strings.Cut(setting, "=")
		env[name] = value
	}
	billers.BaseURL = env["DIGILEDGE_BASE_URL"]
	billers.AuthHeaderName, billers.AuthHeaderValue, _ = strings.Cut(env["DIGILEDGE_AUTH_HEADER"]+suffix, ": ")
	return []providers.Provider{
		digiledge.New(billers),
		oneclickdz.New(oneclickdz.Config{BaseURL: env["ONECLICKDZ_BASE_URL"], APIKey: env["ONECLICKDZ_API_KEY"] + suffix}),
		pinelabs.New(pinelabs.Config{
			BaseURL: env["PINELABS_BASE_URL"], ClientID: env["PINELABS_CLIENT_ID"], ClientSecret: env["PINELABS_CLIENT_SECRET"] + suffix,
		}),
	}
}

func TestEnvHoldsTheOnlyCredentials(t *testing.T) {
	servers := start(t, Options{Plans: 50})
	if got := len(download(t, connect(servers, "", digiledge.Config{})...)); got != 50 {
		t.Errorf("got %d plans", got)
	}
	for _, client := range connect(servers, "x", digiledge.Config{}) {
		if _, err := client.Fetch(t.Context(), providers.Scope{}); !errors.Is(err, providers.ErrRefused) {
			t.Errorf("%s: got %v", client.Code(), err)
		}
	}
}

func TestConfiguredBillerAndCircle(t *testing.T) {
	const id = "TARA00000NAT01"
	config := digiledge.Config{Billers: []string{id}, Circles: map[string][]string{id: {"Kerala"}}}
	listings := download(t, connect(start(t, Options{Plans: 500}), "", config)[0])
	inKerala := 0
	for _, listing := range listings {
		if strings.Contains(strings.Join(listing.Circles, ","), "Kerala") {
			inKerala++
		}
	}
	if inKerala < len(listings)/4 || inKerala > len(listings)*3/4 {
		t.Errorf("%d of %d plans are sold in Kerala", inKerala, len(listings))
	}
}

func TestAMillionPlansHaveDistinctBillers(t *testing.T) {
	catalog := NewCatalog(Options{Plans: 1_000_000})
	total, names := catalog.topUps+catalog.subscriptions, map[string]bool{}
	for n := range catalog.billers {
		biller, ok := catalog.billerByID(catalog.biller(n).ID)
		if !ok || names[biller.Name] || biller.size != plansPerBiller || len(biller.ID) != 14 {
			t.Fatalf("biller %d is %+v", n, biller)
		}
		names[biller.Name] = true
		total += biller.size
	}
	if total != 1_000_000 {
		t.Errorf("got %d plans", total)
	}
}
