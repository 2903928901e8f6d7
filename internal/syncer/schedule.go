package syncer

import (
	"context"
	"log/slog"
	"time"

	"plangraph/internal/background"
	"plangraph/internal/runlog"
	"plangraph/models"
)

// refusalPause outlasts OneClickDz's block on an address that failed to authenticate.
const refusalPause = 15 * time.Minute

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

// syncWhenDue keeps no timer of its own. What is due follows from the database, so replicas and restarts agree on it.
func (s *Syncer) syncWhenDue(ctx context.Context, src *source) {
	for isNudged := false; ; {
		s.options.OnRound.Begin("sync " + src.Code().Slug())
		var err error
		if isNudged, err = s.runIfWanted(ctx, src, isNudged); err != nil && ctx.Err() == nil && s.store.IsReachable() {
			s.options.Log.Error("cannot start a sync", slog.String("provider", src.Code().Slug()), slog.Any("error", err))
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(s.options.Tick):
		case <-src.nudged:
			isNudged = background.Pause(ctx, s.options.Tick) // gathers the rest of a burst
		}
	}
}

// runIfWanted reports whether a nudge is still waiting for its run.
func (s *Syncer) runIfWanted(ctx context.Context, src *source, isNudged bool) (stillNudged bool, err error) {
	if !isNudged && src.schedule == nil {
		return false, nil
	}
	choose := func(state runlog.State) runlog.Extent { return s.extentDue(src, state, isNudged) }
	// The plain read spares the database a lock on every tick.
	state, err := s.runs.State(ctx, src.Code())
	if err != nil || choose(state) == runlog.NoScopes {
		return isNudged, err
	}
	watched, err := s.watchedScopes(ctx, src.Code())
	if err != nil {
		return isNudged, err
	}
	select {
	case <-src.nudged: // this run will serve every nudge so far
		isNudged = true
	default:
	}
	lease, state, err := s.runs.Begin(ctx, src.Code(), choose)
	if lease == nil {
		return isNudged, err
	}
	var j job
	if lease.Extent == runlog.SomeScopes {
		j.only = scopesToRetry(state.Backlog, watched, s.options.Now())
	}
	s.run(ctx, src, lease, state, j)
	return false, nil
}

func (s *Syncer) extentDue(src *source, state runlog.State, isNudged bool) runlog.Extent {
	now := s.options.Now()
	hasNewCredentials := state.RefusedDigest != "" && state.RefusedDigest != src.CredentialDigest() && src.refusedAt.Load() == nil
	switch {
	case s.wasJustRefused(src, state):
		return runlog.NoScopes
	case isNudged, hasNewCredentials, state.LastStartedAt.IsZero(), !now.Before(src.schedule.Next(state.LastStartedAt)):
		return runlog.AllScopes
	case state.RetryAt.IsZero() || now.Before(state.RetryAt):
		return runlog.NoScopes
	case state.Backlog.IsOnlyBillers():
		return runlog.SomeScopes
	default:
		return runlog.AllScopes
	}
}

func (s *Syncer) wasJustRefused(src *source, state runlog.State) bool {
	since := s.options.Now().Add(-refusalPause)
	own := src.refusedAt.Load()
	return own != nil && own.After(since) || state.RefusedDigest == src.CredentialDigest() && state.RefusedAt.After(since)
}
