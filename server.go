// Command plangraph syncs suppliers' plans into SQL, prices them, and serves them over GraphQL.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"plangraph/internal/cli"
)

// version is set by make build.
var version = "dev"

type commands struct {
	Serve     cli.Serve     `cmd:"" default:"withargs" help:"Serve the API and sync on schedule. With nothing configured, run the demo."`
	Sync      cli.Sync      `cmd:"" help:"Sync once. Exits with 1 if a run failed, and with 3 if one was partial or held."`
	Providers cli.Providers `cmd:"" help:"Try a provider or a provider file out."`
	Prices    cli.Prices    `cmd:"" help:"Export price rules to a spreadsheet, or import them from one."`
	Undo      cli.Undo      `cmd:"" help:"Take back an import or another changeset. Exits with 1 if part of it was edited since."`
	Schema    cli.Schema    `cmd:"" help:"Print the GraphQL schema."`
	Health    cli.Health    `cmd:"" help:"Check that a running server is ready."`
	Version   cli.Version   `cmd:"" help:"Print the version."`
	Help      cli.Help      `cmd:"" help:"Explain the commands, or one of them."`

	VersionFlag kong.VersionFlag `name:"version" help:"Print the version."`
}

func main() {
	// The first signal starts an orderly end. A second one kills, as usual.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)

	command := kong.Parse(&commands{},
		kong.Name("plangraph"),
		kong.Description("Plans of several suppliers behind one GraphQL API. Settings come from the environment and .env."),
		kong.Vars{"version": "plangraph " + version},
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
	err := command.Run(cli.Process{Environ: os.Environ(), Stdout: os.Stdout, Stderr: os.Stderr, Version: version})
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "plangraph:", err)
	if exit, ok := errors.AsType[cli.ExitError](err); ok {
		os.Exit(exit.Status)
	}
	os.Exit(1)
}
