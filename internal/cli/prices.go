package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"

	"plangraph/internal/app"
	"plangraph/internal/catalog"
	"plangraph/internal/logging"
	"plangraph/internal/sheet"
	"plangraph/internal/store"
)

// Prices moves price rules to and from spreadsheets.
type Prices struct {
	Export PricesExport `cmd:"" help:"Write a sheet with a row for each provider, operator and plan. It holds your costs."`
	Import PricesImport `cmd:"" help:"Show what a sheet would change, or apply it. Exits with 1 if it has a fault."`
}

// PricesExport writes a price sheet.
type PricesExport struct {
	File      string `arg:"" help:"The file to write. Its name ends in .xlsx or .csv."`
	Provider  string `help:"Only this provider, by its slug, such as oneclickdz."`
	Operator  string `help:"Only this operator, by code, name or ID."`
	PriceList string `help:"Only this price list, by code. Without it, the public list, and the rules of the others."`
}

// Run runs the command.
func (c PricesExport) Run(ctx context.Context, p Process) error {
	format := sheet.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(c.File), ".")))
	if format != sheet.CSV && format != sheet.XLSX {
		return fmt.Errorf("the name %q must end in .xlsx or .csv", c.File)
	}
	return p.withStore(ctx, func(s *store.Store) error {
		file, err := sheet.Export(ctx, s, sheet.Selection{Provider: c.Provider, Operator: c.Operator, PriceList: c.PriceList}, format)
		if err != nil {
			return err
		}
		if err := os.WriteFile(c.File, file, 0o600); err != nil { // it holds costs
			return err
		}
		_, err = fmt.Fprintln(p.Stdout, "Wrote", c.File)
		return err
	})
}

// PricesImport previews or applies a price sheet.
type PricesImport struct {
	File       string `arg:"" help:"A CSV file or an .xlsx workbook."`
	Apply      bool   `help:"Apply all its rows, or none if it has a fault. Without this, nothing changes."`
	EditedOnly bool   `help:"Of an export, take only the rows that you edited, and refuse those that someone else has changed since."`
}

// Run runs the command.
func (c PricesImport) Run(ctx context.Context, p Process) error {
	file, err := readUpTo(c.File, sheet.MaxBytes+1)
	if err != nil {
		return err
	}
	return p.withStore(ctx, func(s *store.Store) error {
		result, err := sheet.Import(ctx, s, sheet.Request{File: file, Apply: c.Apply, EditedOnly: c.EditedOnly, OnProgress: sheetProgressTo(p.Stderr)})
		if err != nil {
			return err
		}
		printColumns(p.Stdout, result.Columns)
		printProblems(p.Stdout, "warning", result.Warnings)
		printProblems(p.Stdout, "fault", result.Faults)
		if result.Status == sheet.Faulty {
			return ExitError{1, fmt.Sprintf("nothing was applied, because the sheet has %s", catalog.Count(len(result.Faults), "fault"))}
		}
		printSheetChanges(p.Stdout, result)
		if result.Status == sheet.RulesChanged {
			return ExitError{1, "nothing was applied, because someone changed the rules meanwhile; check the new preview above, and run this again"}
		}
		return nil
	})
}

func readUpTo(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}

// withStore opens the database that a server with these settings would use, whether it holds real plans or the demo's.
func (p Process) withStore(ctx context.Context, work func(*store.Store) error) error {
	settings, err := p.settings()
	if err != nil {
		return err
	}
	if _, err := os.Stat(defaultDatabase); settings.Database == "" && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no %s in this folder; run this where the server runs, or set PLANGRAPH_DATABASE", defaultDatabase)
	}
	options := p.appOptions(settings)
	options.Log = logging.New(p.Stderr, max(settings.LogLevel, slog.LevelWarn))
	a, err := app.Open(ctx, options)
	if errors.Is(err, store.ErrDemoDatabase) {
		options.IsDemo, options.Providers = true, nil
		a, err = app.Open(ctx, options)
	}
	if err != nil {
		return err
	}
	return errors.Join(work(a.Store), a.Close())
}
