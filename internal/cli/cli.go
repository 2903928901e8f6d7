// Package cli holds what each command does.
package cli

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/alecthomas/kong"

	"plangraph/graph"
	"plangraph/internal/app"
	"plangraph/internal/config"
	"plangraph/internal/logging"
	"plangraph/providers"
)

const (
	defaultDatabase = "plangraph.db"
	dotenvPath      = ".env"
)

// Process is what a command gets from the operating system.
type Process struct {
	Environ        []string
	Stdout, Stderr io.Writer
	Version        string
}

func (p Process) settings() (config.Config, error) { return config.Load(p.Environ, dotenvPath) }

func (p Process) appOptions(settings config.Config) app.Options {
	settings.Database = cmp.Or(settings.Database, defaultDatabase)
	log := logging.New(p.Stderr, settings.LogLevel)
	for _, warning := range settings.Warnings {
		log.Warn(warning)
	}
	return app.Options{
		Config:    settings,
		Providers: app.Providers(settings, providers.Limits{}),
		Log:       log,
		Now:       time.Now,
	}
}

// Schema prints the SDL.
type Schema struct{}

// Run runs the command.
func (Schema) Run(p Process) error {
	_, err := io.WriteString(p.Stdout, graph.SDL())
	return err
}

// Help prints what --help does.
type Help struct {
	Command []string `arg:"" optional:"" help:"The command to explain."`
}

// Run runs the command.
func (c Help) Run(parser *kong.Kong) error {
	_, err := parser.Parse(append(c.Command, "--help"))
	return err
}

// Version prints the version.
type Version struct{}

// Run runs the command.
func (Version) Run(p Process) error {
	_, err := fmt.Fprintln(p.Stdout, "plangraph", p.Version)
	return err
}
