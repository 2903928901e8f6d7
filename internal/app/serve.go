package app

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"plangraph/internal/background"
	"plangraph/internal/httpapi"
	"plangraph/internal/mirror"
)

// drainTime fits into the 30 seconds that orchestrators allow after SIGTERM.
const drainTime = 25 * time.Second

// Serve answers requests and syncs on schedule until ctx ends. It then lets the requests under way finish.
// It answers from the first moment, since a liveness probe would kill a server that is silent during a long start.
func Serve(ctx context.Context, listener net.Listener, options Options) (err error) {
	front := openFront(listener, options)
	defer front.server.Close()

	a, err := Open(ctx, options)
	if err != nil {
		return unlessStopped(ctx, err)
	}
	defer func() { err = errors.Join(err, a.Close()) }()
	if options.Prepare != nil {
		if err := options.Prepare(a); err != nil {
			return unlessStopped(ctx, err)
		}
	}
	memory, err := mirror.Start(ctx, a.Store, mirror.Options{
		RowCacheBytes: options.Config.RowCacheBytes, AuditEvery: options.Tuning.AuditEvery, OnRound: options.Tuning.OnRound,
		Now: options.Now, Log: options.Log,
	})
	if err != nil {
		return unlessStopped(ctx, err)
	}
	defer memory.Close()
	defer background.Start(ctx, a.keepPruning)()
	api := a.newAPI(memory)
	a.Syncer.Start()
	defer a.Notifier.Start(ctx)()

	front.api.Store(api)
	if options.OnReady != nil {
		options.OnReady()
	}
	// Users' scripts wait for this word, so it is not said before queries work.
	options.Log.Info("listening", "address", listener.Addr().String(), "providers", a.Syncer.Configured())
	select {
	case err := <-front.failed:
		return err
	case <-ctx.Done():
		options.Log.Info("shutting down")
		return front.drain(context.WithoutCancel(ctx))
	}
}

// unlessStopped drops the error of work that was cut short by a request to stop.
func unlessStopped(ctx context.Context, err error) error {
	select {
	case <-ctx.Done():
		return nil
	default:
		return err
	}
}

// front is the HTTP server. Until it has an API, it says that plangraph is starting.
type front struct {
	server   *http.Server
	failed   chan error
	starting http.Handler
	api      atomic.Pointer[httpapi.Server]
}

func openFront(listener net.Listener, options Options) *front {
	f := &front{failed: make(chan error, 1), starting: httpapi.Starting(options.Config.CORSOrigins)}
	f.server = &http.Server{
		Handler:           f,
		ErrorLog:          slog.NewLogLogger(options.Log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       30 * time.Second,
		WriteTimeout:      httpapi.WriteTimeout,
		IdleTimeout:       2 * time.Minute,
	}
	go func() { f.failed <- f.server.Serve(listener) }()
	return f
}

func (f *front) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if api := f.api.Load(); api != nil {
		api.ServeHTTP(w, r)
	} else {
		f.starting.ServeHTTP(w, r)
	}
}

func (f *front) drain(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, drainTime)
	defer cancel()
	var streams sync.WaitGroup
	defer streams.Wait()
	streams.Go(func() { f.api.Load().CloseStreams(ctx) })
	if err := f.server.Shutdown(ctx); err != nil {
		return errors.Join(err, f.server.Close())
	}
	return nil
}
