package database

import (
	"context"
	"log/slog"
	"sync/atomic"
	"time"

	"plangraph/internal/background"
)

const (
	probeEvery = 250 * time.Millisecond
	// ProbeTimeout is how long the database may take over a trivial question before it counts as away.
	ProbeTimeout = 1500 * time.Millisecond
)

// Health asks again and again whether the database is there.
type Health struct {
	db  *DB
	log *slog.Logger
	// reachable is cancelled while the database is away.
	reachable atomic.Pointer[reachability]
	stop      func()
}

type reachability struct {
	ctx    context.Context
	cancel context.CancelFunc
}

// WatchHealth asks until it is stopped.
func (db *DB) WatchHealth(log *slog.Logger) *Health {
	h := &Health{db: db, log: log}
	h.markReachable()
	h.stop = background.Start(context.Background(), h.watch)
	return h
}

func (h *Health) watch(ctx context.Context) {
	for background.Pause(ctx, probeEvery) {
		err := h.probe(ctx)
		if err != nil {
			err = h.probe(ctx) // one dropped connection is no outage
		}
		switch state := h.reachable.Load(); {
		case err != nil && state.ctx.Err() == nil && ctx.Err() == nil:
			state.cancel()
			h.log.Error("database unreachable", slog.Any("error", err))
		case err == nil && state.ctx.Err() != nil:
			h.markReachable()
			h.log.Info("database reachable again")
		}
	}
}

func (h *Health) probe(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, ProbeTimeout)
	defer cancel()
	return h.db.CheckFormat(ctx)
}

func (h *Health) markReachable() {
	ctx, cancel := context.WithCancel(context.Background())
	h.reachable.Store(&reachability{ctx, cancel})
}

// IsReachable reports whether the database answered when it was last asked.
func (h *Health) IsReachable() bool { return h.reachable.Load().ctx.Err() == nil }

// OnOutage calls giveUp as soon as the database is found to be away, unless stop is called first.
func (h *Health) OnOutage(giveUp func()) (stop func() bool) {
	return context.AfterFunc(h.reachable.Load().ctx, giveUp)
}

// Stop ends the asking.
func (h *Health) Stop() { h.stop() }
