package syncer

import (
	"context"
	"slices"

	"plangraph/internal/catalog"
	"plangraph/internal/message"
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
		return refused(nil, message.Refuse(models.NotFound, "id", message.New("sync.noSuchHold"))), nil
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
	case !t.faults[scope.Key].IsZero() || t.committed == 0:
		return refused(run, message.Refuse(models.NotAvailable, "id",
			message.New("sync.stillHeld").Part("problem", causeOr(t.faults[scope.Key], t.gap)))), nil
	default:
		return refused(run, message.Refuse(models.NotFound, "id", message.New("sync.listChanged").Text("provider", src.name))), nil
	}
}
