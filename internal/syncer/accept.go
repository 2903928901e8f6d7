package syncer

import (
	"cmp"
	"context"
	"slices"

	"plangraph/internal/catalog"
	"plangraph/internal/store"
	"plangraph/models"
)

// Accept fetches a held change's scope again, after any run under way. The run applies the change if it is still
// exactly the one that was held, and is otherwise an ordinary sync of that scope.
func (s *Syncer) Accept(ctx context.Context, holdID string) (*models.SyncProviderPayload, error) {
	return s.accept(ctx, holdID, s.syncOwnRun)
}

// RequestAccept is Accept in the background. It returns the run when it has finished, or as it stands after 20 seconds.
func (s *Syncer) RequestAccept(ctx context.Context, holdID string) (*models.SyncProviderPayload, error) {
	return s.accept(ctx, holdID, s.requestOwnRun)
}

func (s *Syncer) accept(
	ctx context.Context, holdID string, do func(context.Context, *source, job) (*models.SyncRun, *tally, error),
) (*models.SyncProviderPayload, error) {
	scopes, err := s.store.Rows(ctx).WatchedScopes()
	if err != nil {
		return nil, err
	}
	found := slices.IndexFunc(scopes, func(scope store.Scope) bool {
		return slices.ContainsFunc(scope.Holds(), func(hold *catalog.Hold) bool { return hold.ID == holdID })
	})
	if found < 0 {
		return refused(nil, models.Refuse(models.NotFound, "id", "no change with this ID is held; it may have ended, or been replaced by another")), nil
	}
	scope := scopes[found]
	src := s.sources[scope.Provider]
	if src == nil {
		return s.refuseUnconfigured(ctx, "id", scope.Provider)
	}

	run, t, err := do(ctx, src, job{only: []string{scope.Key}, consent: catalog.Consent{HoldID: holdID}})
	switch {
	case err != nil:
		return nil, err
	case t == nil || t.isAccepted:
		return &models.SyncProviderPayload{Run: run}, nil
	case t.faults[scope.Key] != "" || t.committed == 0:
		return refused(run, models.Refuse(models.NotAvailable, "id", "the change is still held, because it could not be checked again: %s",
			cmp.Or(t.faults[scope.Key], t.gap))), nil
	default:
		return refused(run, models.Refuse(models.NotFound, "id", "%s now lists something else, so that change was not applied", src.name)), nil
	}
}
