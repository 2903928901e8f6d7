package syncer

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"plangraph/internal/message"
	"plangraph/internal/runlog"
	"plangraph/internal/store"
	"plangraph/models"
)

const (
	firstRetry   = 30 * time.Second
	longestRetry = time.Hour
)

// outcome judges the run once all its scopes are done. interruption is why it was cut short, if it was.
func (r *run) outcome(interruption error, watched []store.Scope, now time.Time) runlog.Outcome {
	t := &r.tally
	if interruption != nil {
		t.failed++
		t.gap = message.New("cause.interrupted").Text("detail", interruption.Error())
		t.problems = slices.Insert(t.problems, 0, models.SyncProblem{Message: t.gap.String()})
		clear(t.faults) // they are not the scopes' own
	}
	problems := slices.Concat(t.problems, t.rejections)
	outcome := runlog.Outcome{Status: t.status(), Problems: problems[:min(len(problems), maxProblems)], Progress: r.progress()}
	if errors.Is(interruption, context.Canceled) { // a shutdown, which is nobody's fault
		outcome.Backlog, outcome.RetryAt = r.before.Backlog, now
		return outcome
	}

	outcome.Backlog = r.backlog(now)
	// A biller that has no plans here cannot make any of them stale.
	isFailing := func(key string) bool { return outcome.Backlog.Billers[key].Problem != "" }
	if outcome.Backlog.IsOnlyBillers() && !slices.ContainsFunc(slices.Concat(r.stocked, t.stocked), isFailing) {
		outcome.SyncedAt = outcome.Backlog.AskedAllAt
	}
	if outcome.Backlog.Provider != nil && t.refusals > 0 && t.committed == 0 {
		outcome.RefusedDigest = r.source.CredentialDigest()
	} else {
		outcome.RetryAt = r.nextRetry(outcome.Backlog, watched, now)
	}
	return outcome
}

// backlog adds what this run found to what earlier ones left undone.
func (r *run) backlog(now time.Time) runlog.Backlog {
	t, earlier := &r.tally, r.before.Backlog
	next := runlog.Backlog{AskedAllAt: earlier.AskedAllAt, Provider: earlier.Provider, Billers: map[string]runlog.Fault{}}
	lasting := func(earlier runlog.Fault, cause message.Message) runlog.Fault {
		return runlog.Fault{Name: earlier.Name, Problem: cause.String(), Translatable: cause, Since: cmp.Or(earlier.Since, now), TriedAt: now}
	}

	for key, fault := range earlier.Billers {
		_, isListed := r.names[key]
		if _, wasAsked := t.faults[key]; !wasAsked && (isListed || !t.gap.IsZero()) {
			next.Billers[key] = fault
		}
	}
	for key, cause := range t.faults {
		if key != "" && !cause.IsZero() {
			fault := lasting(earlier.Billers[key], cause)
			fault.Name = cmp.Or(r.names[key], fault.Name)
			next.Billers[key] = fault
		}
	}

	cause := causeOr(t.gap, t.faults[""])
	if cause.IsZero() && r.isWhole && t.hasOnlyFailed() {
		first := slices.Min(slices.Collect(maps.Keys(t.faults)))
		cause = message.New("cause.everyBiller").Text("biller", first).Part("cause", t.faults[first])
	}
	switch {
	case !cause.IsZero():
		next.Provider = new(lasting(*cmp.Or(earlier.Provider, &runlog.Fault{}), cause))
	case r.isWhole:
		next.Provider, next.AskedAllAt = nil, now
	}
	return next
}

// nextRetry is when something is worth fetching again ahead of the schedule, or zero if nothing is.
func (r *run) nextRetry(backlog runlog.Backlog, watched []store.Scope, now time.Time) time.Time {
	var times []time.Time
	// Waiting for as long as the trouble has lasted, and a little more, doubles the wait each time.
	backOff := func(since time.Time) { times = append(times, now.Add(min(now.Sub(since)+firstRetry, longestRetry))) }

	switch {
	case backlog.Provider != nil:
		backOff(backlog.Provider.Since)
		return times[0]
	case !backlog.IsOnlyBillers() && !r.before.RetryAt.IsZero(): // a whole run is still owed
		times = append(times, r.before.RetryAt)
	}
	for _, fault := range backlog.Billers {
		backOff(fault.Since)
	}
	for _, scope := range watched {
		if _, isFailing := backlog.Billers[scope.Key]; isFailing {
			continue
		}
		if scope.OffSale != nil {
			backOff(scope.OffSale.Since)
		}
		if hold := scope.Removal; hold != nil && hold.ReleasesAt.After(now) {
			times = append(times, hold.ReleasesAt)
		} else if hold != nil && !hold.ReleasesAt.IsZero() {
			backOff(hold.ReleasesAt)
		}
	}
	if len(times) == 0 {
		return time.Time{}
	}
	return slices.MinFunc(times, time.Time.Compare)
}

// scopesToRetry lists the scopes for whose sake nextRetry asks for a run.
func scopesToRetry(backlog runlog.Backlog, watched []store.Scope, now time.Time) []string {
	keys := slices.Collect(maps.Keys(backlog.Billers))
	for _, scope := range watched {
		hold := scope.Removal
		if scope.OffSale != nil || hold != nil && !hold.ReleasesAt.IsZero() && !now.Before(hold.ReleasesAt) {
			keys = append(keys, scope.Key)
		}
	}
	return keys
}
