package syncer

import (
	"context"
	"log/slog"
	"time"

	"plangraph/internal/store"
	"plangraph/models"
)

const (
	firstRetry   = 30 * time.Second
	longestRetry = time.Hour
	// refusalPause outlasts OneClickDz's block on an address that failed to authenticate.
	refusalPause = 15 * time.Minute
)

// Nudge asks for a sync soon. It reports false if the provider is not configured.
func (s *Syncer) Nudge(code models.ProviderCode) bool {
	src := s.sources[code]
	if src == nil {
		return false
	}
	select {
	case src.nudged <- struct{}{}:
	default:
	}
	return true
}

// tend keeps no schedule of its own. What is due follows from the database, so replicas and restarts agree on it.
func (s *Syncer) tend(ctx context.Context, src *source) {
	for isNudged := false; ; {
		var err error
		if isNudged, err = s.runIfWanted(ctx, src, isNudged); err != nil && ctx.Err() == nil && s.store.IsReachable() {
			s.options.Log.Error("cannot start a sync", slog.String("provider", src.Code().Slug()), slog.Any("error", err))
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(s.options.Tick):
		case <-src.nudged:
			isNudged = pause(ctx, s.options.Tick) // gathers the rest of a burst
		}
	}
}

// runIfWanted reports whether a nudge is still waiting for its run.
func (s *Syncer) runIfWanted(ctx context.Context, src *source, isNudged bool) (stillNudged bool, err error) {
	if !isNudged && s.options.Schedule == nil {
		return false, nil
	}
	isWanted := func(state store.SyncState) bool {
		return !s.wasJustRefused(src, state) && (isNudged || s.isDue(src, state))
	}
	// The plain read spares the database a lock on every tick.
	state, err := s.store.SyncState(ctx, src.Code())
	if err != nil || !isWanted(state) {
		return isNudged, err
	}
	select {
	case <-src.nudged: // this run will serve every nudge so far
		isNudged = true
	default:
	}
	lease, state, err := s.store.BeginRun(ctx, src.Code(), isWanted)
	if lease == nil {
		return isNudged, err
	}
	s.run(ctx, src, lease, state, false)
	return false, nil
}

func (s *Syncer) isDue(src *source, state store.SyncState) bool {
	now := s.options.Now()
	hasNewCredentials := state.RefusedDigest != "" && state.RefusedDigest != src.CredentialDigest() && src.refusedAt.Load() == nil
	return state.LastStartedAt.IsZero() || hasNewCredentials ||
		!state.RetryAt.IsZero() && !now.Before(state.RetryAt) ||
		!now.Before(s.options.Schedule.Next(state.LastStartedAt))
}

func (s *Syncer) wasJustRefused(src *source, state store.SyncState) bool {
	since := s.options.Now().Add(-refusalPause)
	own := src.refusedAt.Load()
	return own != nil && own.After(since) || state.RefusedDigest == src.CredentialDigest() && state.RefusedAt.After(since)
}

// backOff is the wait after so many failed runs in a row.
func backOff(failures int) time.Duration {
	return min(firstRetry<<min(failures-1, 16), longestRetry)
}
