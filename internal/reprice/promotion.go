package reprice

import (
	"context"
	"slices"

	"plangraph/internal/revise"
	"plangraph/internal/store"
)

// AdvancePromotions starts and ends the promotions whose time has come. Any replica may call it at any time.
func AdvancePromotions(ctx context.Context, s *store.Store) error {
	unfinished, err := s.WriterRows(ctx).UnfinishedPromotions()
	if err != nil || !slices.ContainsFunc(unfinished, func(p revise.Staged) bool { return p.IsDue(s.Now()) }) {
		return err
	}
	return s.Change(ctx, func(tx *store.Tx) error {
		unfinished, err := tx.UnfinishedPromotions()
		if err != nil {
			return err
		}
		var due []revise.Change
		for _, p := range unfinished {
			if p.IsDue(tx.Now) {
				due = append(due, revise.Change{Key: revise.Key{Kind: revise.Promotion, ID: p.ID}, After: revise.Value{Promotion: p.Promotion}})
			}
		}
		if err := tx.SaveSettings(due); err != nil { // which gives each the stage that the clock says
			return err
		}
		pass, err := NewPass(tx.Reader, tx.Now)
		if err != nil {
			return err
		}
		if err := pass.Cover(tx.Reader, revise.ReachOf(due, pass.PriceLists)); err != nil {
			return err
		}
		return pass.Write(tx)
	})
}
