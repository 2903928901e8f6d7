// Package app puts plangraph's parts together. The commands and the tests both start from it.
package app

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"plangraph/examples/storefront"
	"plangraph/internal/alerts"
	"plangraph/internal/background"
	"plangraph/internal/config"
	"plangraph/internal/engine"
	"plangraph/internal/httpapi"
	"plangraph/internal/metrics"
	"plangraph/internal/mirror"
	"plangraph/internal/reprice"
	"plangraph/internal/runlog"
	"plangraph/internal/sheet"
	"plangraph/internal/store"
	"plangraph/internal/syncer"
	"plangraph/internal/upgrade"
	"plangraph/loaders"
	"plangraph/models"
	"plangraph/providers"
)

// Options are the settings, and what does not come from settings.
type Options struct {
	Config    config.Config
	Providers []providers.Provider
	Log       *slog.Logger
	Now       func() time.Time
	IsDemo    bool
	// SignInSecret is what the demo's link to the console holds.
	SignInSecret string
	// OnProgress, if set, follows syncs.
	OnProgress func(provider models.ProviderCode, done, total int)
	// Prepare, if set, runs when Serve has opened the database, and OnReady when it first answers queries.
	Prepare func(*App) error
	OnReady func()
	Tuning  Tuning
}

// Tuning lets tests shorten waits and look inside. Its zero value is what users get.
type Tuning struct {
	SyncTick        time.Duration
	AlertTick       time.Duration
	AuditEvery      time.Duration
	PublicTimeout   time.Duration
	HeavySlots      int
	Streams         httpapi.StreamLimits
	WithoutFastPath bool
	OnRead          func(statement string)
	OnRound         background.Observer
}

// App is an open database with a syncer.
type App struct {
	Store    *store.Store
	Runs     *runlog.Log
	Syncer   *syncer.Syncer
	Notifier alerts.Notifier
	options  Options
}

// Open migrates the database. It asks no provider for anything.
func Open(ctx context.Context, options Options) (*App, error) {
	s, err := store.Open(ctx, store.Options{
		Database: options.Config.Database, Connections: options.Config.DatabaseConnections, BuiltInProviders: providers.BuiltIn(),
		IsDemo: options.IsDemo, StaleAfter: options.Config.StaleAfter, KeepHistory: options.Config.KeepHistory,
		Now: options.Now, Log: options.Log, OnRead: options.Tuning.OnRead,
	})
	if err != nil {
		return nil, err
	}
	if err = upgrade.Finish(ctx, s, options.Log); err == nil {
		err = syncer.Register(ctx, s, providers.Profiles(options.Providers))
	}
	if err == nil {
		err = reprice.AdvancePromotions(ctx, s) // those that were due while no server ran
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	runs := runlog.New(s)
	notifier := alerts.Notifier{
		Store: s, Runs: runs, URL: options.Config.AlertURL, Locale: options.Config.Locale,
		Tick: options.Tuning.AlertTick, OnRound: options.Tuning.OnRound, Log: options.Log,
	}
	return &App{Store: s, Runs: runs, Notifier: notifier, options: options, Syncer: syncer.New(s, runs, options.Providers, syncer.Options{
		ScheduleOf: options.Config.ScheduleOf, Tick: options.Tuning.SyncTick, OnRound: options.Tuning.OnRound,
		Now: options.Now, Log: options.Log, OnProgress: options.OnProgress,
	})}, nil
}

// Close interrupts any sync, and releases the database.
func (a *App) Close() error {
	a.Syncer.Stop()
	return a.Store.Close()
}

func (a *App) newAPI(memory *mirror.Mirror) *httpapi.Server {
	o, settings := a.options, a.options.Config
	measures := metrics.New(a.Store, a.Runs, a.Syncer.Configured(), o.Now)
	return httpapi.New(httpapi.Options{
		Engine: engine.New(engine.Options{
			Sources: loaders.Sources{Store: a.Store, Runs: a.Runs, Mirror: memory, Syncer: a.Syncer}, Metrics: measures, Log: o.Log, Now: o.Now,
			PublicTimeout: o.Tuning.PublicTimeout, HeavySlots: o.Tuning.HeavySlots, WithoutFastPath: o.Tuning.WithoutFastPath,
		}),
		Store: a.Store, Mirror: memory, Syncer: a.Syncer, Metrics: measures, Log: o.Log, Now: o.Now, SignInSecret: o.SignInSecret,
		AdminTokens: settings.AdminTokens, WebhookSecret: settings.WebhookSecret, CORSOrigins: settings.CORSOrigins,
		RateLimit: settings.RateLimit, TrustedProxies: settings.TrustedProxies, CacheBytes: settings.ResponseCacheBytes,
		Shop:    storefront.Shop{Name: settings.Shop.Name, OrderURL: settings.Shop.OrderURL, IsDemo: o.IsDemo},
		Streams: o.Tuning.Streams, Sheets: sheet.Handler(a.Store, o.Log, o.Now),
	})
}
