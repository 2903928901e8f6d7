package kit

import (
	"cmp"
	"context"
	"log/slog"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"plangraph/internal/app"
	"plangraph/internal/config"
	"plangraph/internal/demo"
	"plangraph/internal/logging"
	"plangraph/models"
	"plangraph/providers"
)

// Epoch is where every test's clock starts.
var Epoch = time.Date(2031, time.March, 10, 12, 0, 0, 0, time.UTC)

// Clock stands still until a test moves it.
type Clock struct{ elapsed atomic.Int64 }

// Now returns the test's time.
func (c *Clock) Now() time.Time { return Epoch.Add(time.Duration(c.elapsed.Load())) }

// Advance moves the clock on.
func (c *Clock) Advance(d time.Duration) { c.elapsed.Add(int64(d)) }

// Output collects text from several goroutines.
type Output struct {
	mu   sync.Mutex
	text strings.Builder
}

func (o *Output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *Output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

// Lines returns the lines that hold a text.
func (o *Output) Lines(holding string) []string {
	return slices.DeleteFunc(slices.Collect(strings.Lines(o.String())), func(line string) bool { return !strings.Contains(line, holding) })
}

// Setup says how a server differs from one with an admin token and no schedule.
type Setup struct {
	// Env holds settings, of which later ones win.
	Env    []string
	Tuning app.Tuning
	// Clock may be shared with other servers.
	Clock *Clock
	// OnProgress, if set, follows syncs.
	OnProgress func(provider models.ProviderCode, done, total int)
}

// Server is the real program in the test's process. As a Client, it is the public.
type Server struct {
	Client
	Clock *Clock
	Log   *Output
	// Stop shuts the server down as SIGTERM does.
	Stop func()

	rounds *rounds
}

// FailToStart returns the error with which a server refuses the database.
func FailToStart(t *testing.T, db *Database, setup Setup) error {
	t.Helper()
	_, options := newServer(t, db, setup)
	a, err := app.Open(t.Context(), options)
	if err == nil {
		t.Fatalf("the server started; closing it gave %v", a.Close())
	}
	return err
}

func newServer(t *testing.T, db *Database, setup Setup) (*Server, app.Options) {
	t.Helper()
	defaults := []string{"PLANGRAPH_DATABASE=" + db.Address, "PLANGRAPH_ADMIN_TOKEN=" + AdminToken, "PLANGRAPH_SYNC_SCHEDULE=off"}
	settings, err := config.Load(slices.Concat(defaults, setup.Env), filepath.Join(t.TempDir(), ".env"))
	Must(t, err)
	s := &Server{Clock: cmp.Or(setup.Clock, &Clock{}), Log: &Output{}, rounds: &db.rounds}
	setup.Tuning.OnRound = func(work string) { db.rounds.add(worker{s, work}) }
	setup.Tuning.SyncTick = cmp.Or(setup.Tuning.SyncTick, 20*time.Millisecond)
	return s, app.Options{
		Config: settings, Log: logging.New(s.Log, slog.LevelDebug), Now: s.Clock.Now, Tuning: setup.Tuning, OnProgress: setup.OnProgress,
		Providers: app.Providers(settings, providers.Limits{RetryWaitMin: time.Millisecond, RetryWaitMax: 2 * time.Millisecond}),
	}
}

// Start serves the database on a free port until the test ends.
func Start(t *testing.T, db *Database, setup Setup) *Server {
	t.Helper()
	db.layOut(t)
	s, options := newServer(t, db, setup)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Must(t, err)
	s.URL = "http://" + listener.Addr().String()

	ctx, cancel := context.WithCancel(context.Background())
	ready, ended := make(chan struct{}), make(chan error, 1)
	options.OnReady = func() { close(ready) }
	go func() { ended <- app.Serve(ctx, listener, options) }()
	select {
	case <-ready:
	case err := <-ended:
		cancel()
		t.Fatalf("the server did not start: %v", err)
	}
	s.Stop = sync.OnceFunc(func() {
		cancel()
		Must(t, <-ended)
		db.rounds.forget(s)
		if internal := s.Log.Lines("internal error"); t.Failed() && len(internal) > 0 {
			t.Log(internal[0])
		}
	})
	t.Cleanup(s.Stop)
	return s
}

// StartWithVendors starts a server whose providers list nothing yet.
func StartWithVendors(t *testing.T, db *Database, setup Setup) (*Server, *Vendors) {
	t.Helper()
	vendors := NewVendors(t)
	setup.Env = slices.Concat(vendors.Env(), setup.Env)
	return Start(t, db, setup), vendors
}

// StartStocked starts a server that has synced a generated catalog, in which a few plans are withdrawn.
func StartStocked(t *testing.T, db *Database, plans int, setup Setup) *Server {
	t.Helper()
	servers, err := demo.Start(demo.NewCatalog(demo.Options{Plans: plans, Now: Epoch, WithRetired: true}))
	Must(t, err)
	t.Cleanup(servers.Close)
	setup.Env = slices.Concat(servers.Env(), setup.Env)
	s := Start(t, db, setup)
	s.SyncAll(t)
	servers.Replace(demo.NewCatalog(demo.Options{Plans: plans, Now: Epoch}))
	s.SyncAll(t)
	return s
}
