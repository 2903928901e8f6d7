package syncer

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"plangraph/internal/catalog"
	"plangraph/internal/message"
	"plangraph/models"
	"plangraph/providers"
)

const (
	maxProblems = 100
	// maxFailures without a success mean an outage or wrong credentials, and not just some bad billers.
	maxFailures = 10
)

// tally gathers what a run's scopes came to. Its fields may be read freely once they are all done.
type tally struct {
	mu                          sync.Mutex
	counts                      models.SyncCounts
	committed, failed, refusals int
	// gap says why the run may have missed scopes, if it may have.
	gap message.Message
	// faults has an entry for each scope that was asked for. It is empty, or says why the scope is not stored whole.
	faults map[string]message.Message
	// stocked lists the committed scopes that have plans.
	stocked []string
	// signs has an entry for each list with any rows. waiting holds the doubtful lists, until all have been seen.
	signs   []catalog.Faults
	waiting []fetchedScope
	// isFlawed says that a list was incomplete, or some part of it was not believed.
	isFlawed   bool
	isAccepted bool
	// Rejected rows and postponed scopes are listed last, so that they cannot crowd out a failure.
	problems, rejections []models.SyncProblem
}

func note(list *[]models.SyncProblem, subject, text string) {
	if len(*list) < maxProblems {
		*list = append(*list, models.SyncProblem{Subject: models.OptionalText(subject), Message: text})
	}
}

// failRun is for an error that is no one scope's.
func (t *tally) failRun(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.gap = causeOf(err)
	t.countFailure("", err)
}

func (t *tally) failScope(scope string, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.faults[scope] = causeOf(err)
	t.countFailure(scope, err)
}

func (t *tally) countFailure(scope string, err error) {
	t.failed++
	if errors.Is(err, providers.ErrRefused) {
		t.refusals++
	}
	note(&t.problems, scope, err.Error())
}

func (t *tally) noteProblem(text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.isFlawed = true
	note(&t.problems, "", text)
}

// postpone is for a scope that was fetched well, and is not stored yet.
func (t *tally) postpone(scope, why string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.faults[scope] = message.Message{}
	note(&t.rejections, scope, why)
}

func (t *tally) noteSigns(fetched fetchedScope, result scopeResult) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(fetched.Batch.Listings)+len(fetched.Batch.Rejected) > 0 {
		t.signs = append(t.signs, result.Verdict.Signs)
	}
	if result.IsWaiting {
		t.waiting = append(t.waiting, fetched)
	}
}

func (t *tally) record(scope string, batch *models.Batch, result scopeResult) {
	t.mu.Lock()
	defer t.mu.Unlock()
	verdict := result.Verdict
	t.counts.Add(result.SyncCounts)
	for _, rejection := range batch.Rejected {
		note(&t.rejections, cmp.Or(rejection.PlanID, scope), rejection.Reason)
	}
	if verdict.Refusal != "" {
		t.faults[scope] = message.New("cause.notBelieved").Text("detail", verdict.Refusal)
		t.countFailure(scope, errors.New(verdict.Refusal))
		return
	}

	t.faults[scope] = incomplete(batch.Incomplete)
	t.committed++
	if verdict.IsStocked {
		t.stocked = append(t.stocked, scope)
	}
	t.isAccepted = t.isAccepted || verdict.IsAccepted
	for _, flaw := range slices.Concat([]string{batch.Incomplete}, verdict.Warnings) {
		if flaw != "" {
			t.isFlawed = true
			note(&t.problems, scope, flaw)
		}
	}
	for _, hold := range verdict.State.Holds() {
		note(&t.problems, scope, hold.Summary().String())
	}
}

func (t *tally) isHopeless() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.failed >= maxFailures && t.committed+len(t.waiting) == 0
}

func (t *tally) hasOnlyFailed() bool { return t.failed > 0 && t.committed == 0 }

func (t *tally) status() models.SyncStatus {
	switch {
	case t.hasOnlyFailed():
		return models.SyncFailed
	case t.failed > 0 || t.isFlawed || t.counts.Rejected > 0:
		return models.SyncPartial
	case t.counts.Held > 0:
		return models.SyncHeld
	default:
		return models.SyncSucceeded
	}
}
