package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"plangraph/bench/load"
	"plangraph/bench/rig"
	"plangraph/internal/demo"
	"plangraph/models"
	"plangraph/providers"
)

const (
	providersPart = "providers"

	manyProviders, manyOperators = 30, 700
	// plansPerOperator leaves each operator full pages, so a small catalog has fewer operators.
	plansPerOperator = 120

	// billerFile reads Digiledge's protocol. It takes the billers' IDs, and into how many operators to split each.
	billerFile = `currency: INR
country: IN
source:
  url: ${VENDOR_URL}/masters/plans
  headers: { X-Api-Key: "${VENDOR_KEY}" }
  query: { pagesize: 500 }
  each: { billerId: [%s] }
  paging: { page: page, from: 0 }
  total: .totalElements
rows: .plansList.plans
plans: |
  { kind: "biller", code: "\(.billerId)-\(.planId)", name: "\(.categoryType) · \(.additionalInfo.tags[0].value)", description,
    operator: "\(.billerId)-\(.planId | tonumber %% %d)", faceValue: .amountInRupees, category: .categoryType, enabled: .status,
    availableFrom: .effctvFrom, availableUntil: .effctvTo, tags: (.additionalInfo.tags | from_entries) }
`
)

// stocked is a server that has synced an empty database.
type stocked struct {
	*rig.Server
	plans, syncMemory int64
	syncTime          time.Duration
}

// compareProviders takes the same biller plans through Digiledge's client, through one provider file, and through many.
func (b *bench) compareProviders(ctx context.Context) error {
	log.Print(providersPart)
	// Nine tenths of a generated catalog are billers' plans.
	vendors, err := demo.Start(demo.NewCatalog(demo.Options{Plans: b.small * 10 / 9}))
	if err != nil {
		return err
	}
	defer vendors.Close()
	all := vendors.Providers()
	billers, err := all[slices.IndexFunc(all, func(p providers.Provider) bool { return p.Code() == models.Digiledge })].Scopes(ctx)
	if err != nil {
		return err
	}
	settings := slices.DeleteFunc(vendors.Env(), func(setting string) bool { return !strings.HasPrefix(setting, "DIGILEDGE_") })

	client, err := b.stock(ctx, "by_client", []models.ProviderCode{models.Digiledge}, settings)
	if err != nil {
		return err
	}
	defer client.Stop()
	file, err := b.stockFromFiles(ctx, "by_file", settings, billers.Scopes, 1, 1)
	if err != nil {
		return err
	}
	file.Stop()
	if file.plans != client.plans {
		return fmt.Errorf("the file gave %d plans, and the client %d", file.plans, client.plans)
	}
	b.report.plans = int(client.plans)
	b.report.compare("First sync through a provider file", elapsed(file.syncTime), "Digiledge's client's", elapsed(client.syncTime), atMost(times(1.5)))
	b.report.compare("Peak memory of that sync", megabytes(file.syncMemory), "Digiledge's client's", megabytes(client.syncMemory), atMost(times(2)))

	count := len(billers.Scopes)
	split := (min(manyOperators, b.small/plansPerOperator) + count - 1) / count
	many, err := b.stockFromFiles(ctx, "by_files", settings, billers.Scopes, min(manyProviders, count), split)
	if err != nil {
		return err
	}
	defer many.Stop()
	return b.compareReadsOfMany(ctx, english.Sprintf("%d providers and %d operators", min(manyProviders, count), split*count), many, client)
}

func (b *bench) compareReadsOfMany(ctx context.Context, with string, many, one *stocked) error {
	var pages, screens [2]side
	for i, s := range []*stocked{many, one} {
		found, err := takeSurvey(ctx, s.Server)
		if err != nil {
			return err
		}
		requests := found.Shelves.pages(distinctPages)
		if err := checkAnswers(ctx, s.Server, requests[:popularPages], isFullPage); err != nil {
			return err
		}
		pages[i] = side{s.Server, load.New(requests, connections)}
		screens[i] = side{s.Server, load.New([][]byte{rig.Request{Query: screenQuery}.Body()}, connections)}
	}
	for _, work := range []struct {
		name  string
		sides [2]side
	}{{"Storefront page", pages}, {"First screen with facets", screens}} {
		ofMany, ofOne, err := b.alternate(ctx, b.duration, work.sides[0], work.sides[1])
		if err != nil {
			return err
		}
		b.report.compare(work.name+", "+with, ofMany.rate(), "one provider's", ofOne.rate(), atLeast(times(0.9)))
	}
	return nil
}

// stockFromFiles deals the billers out to so many provider files.
func (b *bench) stockFromFiles(ctx context.Context, database string, digiledge []string, billers []providers.Scope, files, split int) (*stocked, error) {
	folder := b.rig.Path(database)
	if err := errors.Join(os.RemoveAll(folder), os.MkdirAll(folder, 0o750)); err != nil {
		return nil, err
	}
	var codes []models.ProviderCode
	for n := range files {
		var ids []string
		for i := n; i < len(billers); i += files {
			ids = append(ids, billers[i].Key)
		}
		slug := fmt.Sprint("supplier-", n)
		if err := os.WriteFile(filepath.Join(folder, slug+".yaml"), fmt.Appendf(nil, billerFile, strings.Join(ids, ", "), split), 0o600); err != nil {
			return nil, err
		}
		codes = append(codes, models.ProviderCode(slug))
	}
	asVendor := strings.NewReplacer("DIGILEDGE_BASE_URL=", "VENDOR_URL=", "DIGILEDGE_AUTH_HEADER=X-Api-Key: ", "VENDOR_KEY=")
	settings := []string{"PLANGRAPH_PROVIDERS_DIR=" + folder}
	for _, setting := range digiledge {
		settings = append(settings, asVendor.Replace(setting))
	}
	return b.stock(ctx, database, codes, settings)
}

func (b *bench) stock(ctx context.Context, database string, codes []models.ProviderCode, settings []string) (_ *stocked, err error) {
	if err := errors.Join(b.rig.DB.Reset(ctx, database), b.rig.DB.Settle(ctx)); err != nil {
		return nil, err
	}
	s := &stocked{}
	if s.Server, err = b.rig.Plangraph(ctx, database, append(settings, rig.CacheOff)...); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			s.Stop()
		}
	}()
	began := time.Now()
	for _, code := range codes {
		run, err := syncProvider(ctx, s.Server, code)
		if err != nil {
			return nil, err
		}
		if run.Status != models.SyncSucceeded {
			return nil, fmt.Errorf("the sync of %s ended as %q", code.Slug(), run.Status)
		}
		s.plans += run.Added
	}
	s.syncTime = time.Since(began)
	if s.syncMemory, err = s.PeakMemory(); err != nil {
		return nil, err
	}
	return s, b.rig.DB.Settle(ctx)
}
