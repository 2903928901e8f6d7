package syncer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"plangraph/internal/store"
	"plangraph/models"
	"plangraph/providers"
)

const (
	maxProblems = 100
	// maxRefusals without a success mean wrong credentials, and not just some billers that the account may not read.
	maxRefusals = 10
)

// tally gathers what a run's scopes came to.
type tally struct {
	mu                          sync.Mutex
	counts                      models.SyncCounts
	committed, failed, refusals int
	isIncomplete                bool
	// heldUntil is when the first hold can end.
	heldUntil time.Time
	// Rejected rows are listed last, so that they cannot crowd out a failure.
	problems, rejections []models.SyncProblem
}

func note(list *[]models.SyncProblem, subject, message string) {
	if len(*list) < maxProblems {
		*list = append(*list, models.SyncProblem{Subject: models.OptionalText(subject), Message: message})
	}
}

func (t *tally) fail(scope string, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.failed++
	if errors.Is(err, providers.ErrRefused) {
		t.refusals++
	}
	note(&t.problems, scope, err.Error())
}

func (t *tally) noteIncomplete(why string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.isIncomplete = true
	note(&t.problems, "", why)
}

func (t *tally) record(scope string, batch *models.Batch, result store.ScopeResult) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.committed++
	t.counts.Add(result.SyncCounts)
	if batch.Incomplete != "" {
		t.isIncomplete = true
		note(&t.problems, scope, batch.Incomplete)
	}
	if result.Held > 0 {
		note(&t.problems, scope, heldMessage(result))
	}
	if !result.HeldUntil.IsZero() {
		t.heldUntil = earliest(t.heldUntil, result.HeldUntil)
	}
	for _, rejection := range batch.Rejected {
		note(&t.rejections, cmp.Or(rejection.PlanID, scope), rejection.Reason)
	}
}

func heldMessage(result store.ScopeResult) string {
	if result.HeldUntil.IsZero() {
		return fmt.Sprintf("no plan is listed any more; %d withdrawals are held until an admin accepts them", result.Held)
	}
	return fmt.Sprintf("most plans are no longer listed; %d withdrawals are held until an admin accepts them, or until %s",
		result.Held, result.HeldUntil.Format(time.RFC3339))
}

func (t *tally) scopesDone() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.committed + t.failed
}

func (t *tally) isOnlyRefused() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.refusals >= maxRefusals && t.committed == 0
}

func (t *tally) hasOnlyFailed() bool { return t.failed > 0 && t.committed == 0 }

// outcome judges the run once all its scopes are done. interruption is why it was cut short, if it was.
func (t *tally) outcome(interruption error, earlierFailures int, credentials string, now time.Time) store.Outcome {
	isShutdown := errors.Is(interruption, context.Canceled)
	if interruption != nil {
		t.failed++
		t.problems = slices.Insert(t.problems, 0, models.SyncProblem{Message: "the sync was interrupted: " + interruption.Error()})
	}
	problems := slices.Concat(t.problems, t.rejections)
	outcome := store.Outcome{
		Status:     t.status(),
		Problems:   problems[:min(len(problems), maxProblems)],
		IsComplete: t.failed == 0 && !t.isIncomplete,
		RetryAt:    t.heldUntil,
	}
	switch {
	case outcome.IsComplete:
	case t.refusals > 0 && t.committed == 0:
		outcome.RefusedDigest, outcome.Failures = credentials, earlierFailures+1
	case isShutdown:
		outcome.RetryAt, outcome.Failures = now, earlierFailures
	default:
		outcome.Failures = earlierFailures + 1
		outcome.RetryAt = earliest(t.heldUntil, now.Add(backOff(outcome.Failures)))
	}
	return outcome
}

func (t *tally) status() models.SyncStatus {
	switch {
	case t.hasOnlyFailed():
		return models.SyncFailed
	case t.failed > 0 || t.isIncomplete || t.counts.Rejected > 0:
		return models.SyncPartial
	case t.counts.Held > 0:
		return models.SyncHeld
	default:
		return models.SyncSucceeded
	}
}

// earliest treats a zero known as none.
func earliest(known, other time.Time) time.Time {
	if known.IsZero() || other.Before(known) {
		return other
	}
	return known
}
