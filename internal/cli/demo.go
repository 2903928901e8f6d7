package cli

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"time"

	"plangraph/internal/app"
	"plangraph/internal/demo"
)

// The console's link signs in. Its secret comes after the #, so a browser never sends it in a URL.
const demoBanner = `
This is the demo: invented plans in %s.

  Console      %s/admin/#sign-in=%s
  Storefront   %[2]s/shop
  GraphiQL     %[2]s/
  Admin token  %[4]s
  Agents' key  %s

`

// serveDemo puts the built-in providers in the place of any real ones.
func serveDemo(ctx context.Context, p Process, options app.Options, isThrowaway bool, listener net.Listener) error {
	where := "the database in PLANGRAPH_DATABASE"
	if isThrowaway {
		folder, err := os.MkdirTemp("", "plangraph-demo-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		options.Config.Database, where = filepath.Join(folder, defaultDatabase), "a throwaway database"
	}
	token := "the one in PLANGRAPH_ADMIN_TOKEN"
	if len(options.Config.AdminTokens) == 0 {
		token = rand.Text()
		options.Config.AdminTokens = []string{token}
	}
	options.SignInSecret = rand.Text()

	servers, err := demo.Start(demo.NewCatalog(demo.Options{Now: options.Now(), WithRetired: true}))
	if err != nil {
		return err
	}
	defer servers.Close()
	harmattan, err := servers.Harmattan()
	if err != nil {
		return err
	}
	options.Providers, options.IsDemo = append(servers.Providers(), harmattan), true
	var agentsKey string
	options.Prepare = func(a *app.App) (err error) {
		if err = stockDemo(ctx, a, servers, demo.NewCatalog(demo.Options{Now: options.Now()})); err == nil {
			agentsKey, err = newDemoKey(ctx, a.Store)
		}
		return err
	}
	options.OnReady = func() {
		fmt.Fprintf(p.Stdout, demoBanner, where, localURL(listener), options.SignInSecret, token, agentsKey)
	}
	return app.Serve(ctx, listener, options)
}

// stockDemo syncs a new database twice, so that the plans which the current catalog lacks show as withdrawn.
func stockDemo(ctx context.Context, a *app.App, servers *demo.Servers, current *demo.Catalog) error {
	stocked, err := a.Store.ProvidersInUse(ctx, nil)
	if err != nil {
		return err
	}
	if len(stocked) == 0 {
		if _, err := syncAll(ctx, a, a.Syncer.Configured(), false); err != nil {
			return err
		}
		if err := priceDemo(ctx, a.Store, time.Now()); err != nil {
			return err
		}
	}
	servers.Replace(current)
	_, err = syncAll(ctx, a, a.Syncer.Configured(), false)
	return err
}
