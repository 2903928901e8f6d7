package upgrade

import (
	"context"
	"fmt"
	"strings"
	"time"

	"plangraph/internal/catalog"
	"plangraph/internal/runlog"
	"plangraph/internal/store"
)

// adoptOldHolds moves each hold of release 1 into its scope's state.
func adoptOldHolds(ctx context.Context, s *store.Store) error {
	if scopes, err := s.WriterRows(ctx).ScopesWithOldHolds(); err != nil || len(scopes) == 0 {
		return err
	}
	return s.Commit(ctx, func(tx *store.Tx) error {
		scopes, err := tx.ScopesWithOldHolds()
		for i := 0; i < len(scopes) && err == nil; i++ {
			err = adoptOldHold(s, tx, scopes[i])
		}
		return err
	})
}

func adoptOldHold(s *store.Store, tx *store.Tx, scope store.Scope) error {
	runs, err := runlog.New(s).LastWithHold(tx.Reader, scope.Provider)
	if err != nil {
		return err
	}
	// Release 1 recorded the size of a hold, and whether time would release it, only in the words of its runs.
	// Without those, the hold is shown as that of an empty list until the next sync.
	old := scope.OldHold
	removed, isEmpty := old.HeldBaseline, true
	for _, run := range runs {
		for _, problem := range run.Problems {
			if rest, isPartial := strings.CutPrefix(problem.Message, "most plans are no longer listed; "); isPartial && string(problem.Subject) == scope.Key {
				_, err := fmt.Sscan(rest, &removed)
				isEmpty = err != nil
			}
		}
	}
	hold := catalog.Hold{Since: time.UnixMicro(old.HeldSince).UTC(), RemovedDigest: old.HeldDigest, Baseline: old.HeldBaseline, Removed: removed}
	scope.State = catalog.State{Removal: catalog.RemovalOfRelease1(scope.Provider, scope.Key, hold, isEmpty)}
	return tx.SaveScope(scope)
}
