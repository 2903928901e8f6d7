package cli

import (
	"context"
	"fmt"

	"plangraph/internal/admin"
	"plangraph/internal/catalog"
	"plangraph/internal/sheet"
	"plangraph/internal/store"
)

// Undo takes a changeset back.
type Undo struct {
	ID      string `arg:"" help:"The changeset's ID, as an import prints it."`
	Preview bool   `help:"Only show what would change."`
}

// Run runs the command. It asks for no confirmation, since it can be undone in its turn.
func (c Undo) Run(ctx context.Context, p Process) error {
	return p.withStore(ctx, func(s *store.Store) error {
		outcome, err := admin.New(s).Run(ctx, admin.Request{Undoes: &c.ID, IsPreview: c.Preview, Warnings: admin.OnlyReport})
		if err != nil {
			return err
		}
		if len(outcome.Faults) > 0 {
			for _, fault := range outcome.Faults {
				fmt.Fprintln(p.Stdout, "fault:", printable(fault.Message))
			}
			return ExitError{1, "nothing was undone"}
		}
		var moves []sheet.PriceChange
		for _, move := range outcome.Moves.Largest() {
			moves = append(moves, sheet.DescribeMove(move, ""))
		}
		printMoves(p.Stdout, moves, outcome.Moves.Prices)
		for _, warning := range outcome.Warnings {
			fmt.Fprintf(p.Stdout, "warning: %s: %s\n", warning.Code, printable(warning.MessageIn("")))
		}
		switch prices := catalog.Count(outcome.Moves.Prices, "price"); {
		case c.Preview:
			fmt.Fprintf(p.Stdout, "This is a preview, and nothing has changed. The undo would move %s.\n", prices)
		case outcome.Changeset == nil:
			fmt.Fprintln(p.Stdout, "No change: everything is as it was before that changeset.")
		default:
			fmt.Fprintf(p.Stdout, "Undone, which moved %s.\n", prices)
			printHowToUndo(p.Stdout, outcome.Changeset.ID)
		}
		return nil
	})
}
