// Package cli holds what each command does.
package cli

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"plangraph/graph"
	"plangraph/internal/app"
	"plangraph/internal/config"
	"plangraph/internal/logging"
	"plangraph/providers"
)

const defaultDatabase = "plangraph.db"

// Process is what a command gets from the operating system.
type Process struct {
	Environ        []string
	Stdout, Stderr io.Writer
	Version        string
}

func (p Process) settings() (config.Config, error) { return config.Load(p.Environ, ".env") }

func (p Process) appOptions(settings config.Config) app.Options {
	settings.Database = cmp.Or(settings.Database, defaultDatabase)
	return app.Options{
		Config:    settings,
		Providers: app.Providers(settings, providers.Limits{}),
		Log:       logging.New(p.Stderr, settings.LogLevel),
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

// Version prints the version.
type Version struct{}

// Run runs the command.
func (Version) Run(p Process) error {
	_, err := fmt.Fprintln(p.Stdout, "plangraph", p.Version)
	return err
}
