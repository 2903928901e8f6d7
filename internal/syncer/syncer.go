// Package syncer copies providers' plans into the store: when to, under which lease, and what to make of failures.
package syncer

import (
	"cmp"
	"context"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/netresearch/go-cron"

	"plangraph/internal/background"
	"plangraph/internal/runlog"
	"plangraph/internal/store"
	"plangraph/models"
	"plangraph/providers"
)

// Options configure a Syncer.
type Options struct {
	// ScheduleOf gives nil for a provider that does not sync by itself.
	ScheduleOf func(models.ProviderCode) cron.Schedule
	// Tick is how often to look whether a sync is due, and how long a burst of hooks is gathered. Zero means a second.
	Tick    time.Duration
	OnRound background.Observer
	Now     func() time.Time
	Log     *slog.Logger
	// OnProgress, if set, is told how many of a run's scopes are done.
	OnProgress func(provider models.ProviderCode, done, total int)
}

// Syncer is safe for concurrent use.
type Syncer struct {
	store   *store.Store
	runs    *runlog.Log
	options Options
	sources map[models.ProviderCode]*source
	// configured has the sources' codes, in the order of the settings.
	configured []models.ProviderCode

	// life ends with Stop. Runs and live fetches depend on it, not on the request that asked for them.
	life     context.Context
	end      context.CancelFunc
	spawning sync.Mutex
	spawned  sync.WaitGroup
}

// source is a configured provider.
type source struct {
	providers.Provider
	name     string
	schedule cron.Schedule
	// nudged holds at most one wish for a sync.
	nudged chan struct{}
	live   liveFetches
	// refusedAt is nil unless this process's last word from the provider was a refusal. The database
	// knows only the latest refusal of any replica's run, and nothing of live checks.
	refusedAt atomic.Pointer[time.Time]
}

// New returns a Syncer that does nothing until it is started or asked.
func New(s *store.Store, runs *runlog.Log, configured []providers.Provider, options Options) *Syncer {
	options.Tick = cmp.Or(options.Tick, time.Second)
	syncer := &Syncer{store: s, runs: runs, options: options, sources: map[models.ProviderCode]*source{}}
	syncer.life, syncer.end = context.WithCancel(context.Background())
	names := map[models.ProviderCode]string{}
	for _, profile := range providers.Profiles(configured) {
		names[profile.Code] = profile.Name
	}
	for _, provider := range configured {
		syncer.configured = append(syncer.configured, provider.Code())
		syncer.sources[provider.Code()] = &source{
			Provider: provider, name: names[provider.Code()], schedule: options.ScheduleOf(provider.Code()), nudged: make(chan struct{}, 1), live: newLiveFetches(),
		}
	}
	return syncer
}

// Start follows the schedule and hooks, for each provider on its own.
func (s *Syncer) Start() {
	for _, src := range s.sources {
		s.spawn(func(ctx context.Context) { s.syncWhenDue(ctx, src) })
	}
}

// Stop interrupts all runs and waits until they have recorded that.
func (s *Syncer) Stop() {
	s.spawning.Lock()
	s.end()
	s.spawning.Unlock()
	s.spawned.Wait()
}

// spawn runs work in the background, or after Stop at once, with a context that has ended.
func (s *Syncer) spawn(work func(context.Context)) {
	s.spawning.Lock()
	isStopped := s.life.Err() != nil
	if !isStopped {
		s.spawned.Go(func() { work(s.life) })
	}
	s.spawning.Unlock()
	if isStopped {
		work(s.life)
	}
}

// Configured lists the providers that this server can sync.
func (s *Syncer) Configured() []models.ProviderCode {
	return slices.Clone(s.configured)
}
