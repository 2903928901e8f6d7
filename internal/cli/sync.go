package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"
	"time"
	"unicode"

	"plangraph/internal/app"
	"plangraph/internal/logging"
	"plangraph/models"
)

// Sync syncs once.
type Sync struct {
	Providers      []string `arg:"" optional:"" name:"provider" help:"A slug, such as oneclickdz or a provider file's name. Without any, all that are configured."`
	AcceptRemovals bool     `xor:"accept" help:"Apply any mass withdrawal that would otherwise be held. --accept is safer."`
	Accept         string   `xor:"accept" placeholder:"ID" help:"Sync only the scope of this held change, and apply the change if it is still the same."`
}

// ExitError ends the program with a status of its own.
type ExitError struct {
	Status  int
	Message string
}

func (e ExitError) Error() string { return e.Message }

// Run runs the command.
func (c Sync) Run(ctx context.Context, p Process) error {
	settings, err := p.settings()
	if err != nil {
		return err
	}
	options := p.appOptions(settings)
	if c.Accept != "" && len(c.Providers) > 0 {
		return errors.New("--accept takes no provider: the held change's ID says which it is")
	}
	chosen, err := chooseProviders(c.Providers, options.Providers)
	if err != nil {
		return err
	}
	options.Log = logging.New(p.Stderr, max(settings.LogLevel, slog.LevelWarn)) // the summary says the rest
	options.OnProgress = progressTo(p.Stderr)
	a, err := app.Open(ctx, options)
	if err != nil {
		return err
	}
	var runs []*models.SyncRun
	if c.Accept != "" {
		runs, err = accept(ctx, a, c.Accept)
	} else {
		for _, code := range codesOf(chosen) {
			fmt.Fprintf(p.Stderr, "%s: syncing\n", code.Slug())
		}
		runs, err = syncAll(ctx, a, codesOf(chosen), c.AcceptRemovals)
	}
	if len(runs) > 0 {
		printSummary(p.Stdout, runs)
		a.Prune(ctx)
	}
	if err := a.Notifier.Flush(ctx); err != nil && ctx.Err() == nil {
		options.Log.Warn("cannot look at the alerts", slog.Any("error", err))
	}
	if err := errors.Join(err, a.Close()); err != nil {
		return err
	}
	return verdict(runs)
}

func accept(ctx context.Context, a *app.App, holdID string) (runs []*models.SyncRun, err error) {
	payload, err := a.Syncer.Accept(ctx, holdID)
	if err != nil {
		return nil, err
	}
	if payload.Run != nil {
		runs = append(runs, payload.Run)
	}
	if len(payload.Errors) > 0 {
		err = fmt.Errorf("--accept: %s", printable(payload.Errors[0].Message))
	}
	return runs, err
}

// syncAll runs the providers side by side, so that one that hangs holds up no other.
func syncAll(ctx context.Context, a *app.App, codes []models.ProviderCode, acceptRemovals bool) ([]*models.SyncRun, error) {
	runs, errs := make([]*models.SyncRun, len(codes)), make([]error, len(codes))
	var syncs sync.WaitGroup
	for i, code := range codes {
		syncs.Go(func() { runs[i], errs[i] = a.Syncer.Sync(ctx, code, acceptRemovals) })
	}
	syncs.Wait()
	return slices.DeleteFunc(runs, func(run *models.SyncRun) bool { return run == nil }), errors.Join(errs...)
}

// progressTo reports about every tenth of a provider's scopes.
func progressTo(w io.Writer) func(models.ProviderCode, int, int) {
	return func(provider models.ProviderCode, done, total int) {
		if done == total || done%max(1, total/10) == 0 {
			fmt.Fprintf(w, "%s: %d of %d scopes done\n", provider.Slug(), done, total)
		}
	}
}

func printSummary(w io.Writer, runs []*models.SyncRun) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "PROVIDER\tSTATUS\tADDED\tUPDATED\tWITHDRAWN\tHELD\tREJECTED\tTIME")
	for _, run := range runs {
		took := cmp.Or(run.FinishedAt, new(time.Now())).Sub(run.StartedAt).Round(time.Millisecond)
		fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%d\t%d\t%d\t%s\n",
			run.Provider.Slug(), run.Status, run.Added, run.Updated, run.Withdrawn, run.Held, run.Rejected, took)
	}
	table.Flush()
	for _, run := range runs {
		for _, problem := range run.Problems {
			fmt.Fprintf(w, "%s: %s\n", printable(cmp.Or(string(problem.Subject), run.Provider.Slug())), printable(problem.Message))
		}
	}
}

// printable keeps a provider's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func verdict(runs []*models.SyncRun) error {
	has := func(status models.SyncStatus) bool {
		return slices.ContainsFunc(runs, func(run *models.SyncRun) bool { return run.Status == status })
	}
	switch {
	case has(models.SyncFailed):
		return ExitError{1, "a sync failed"}
	case has(models.SyncPartial):
		return ExitError{3, "a sync was partial"}
	case has(models.SyncHeld):
		return ExitError{3, "a change is held; if it is right, run again with --accept and its ID, or with --accept-removals to take any withdrawal"}
	default:
		return nil
	}
}
