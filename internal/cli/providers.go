package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"plangraph/internal/app"
	"plangraph/internal/config"
	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/described"
)

// Providers holds the commands for writing a provider file.
type Providers struct {
	Check  ProvidersCheck  `cmd:"" help:"Fetch a provider's plans and show them, without a database. Exits with 1 on a fault."`
	Schema ProvidersSchema `cmd:"" help:"Print the JSON Schema of a provider file, for editors."`
}

// ProvidersSchema prints the JSON Schema.
type ProvidersSchema struct{}

// Run runs the command.
func (ProvidersSchema) Run(p Process) error {
	_, err := io.WriteString(p.Stdout, described.Schema)
	return err
}

// ProvidersCheck tries providers out.
type ProvidersCheck struct {
	Provider string `arg:"" optional:"" name:"slug-or-file" help:"A provider's slug, or the path of a provider file. Without it, all that are configured."`
	Plans    int    `default:"10" help:"How many plans to show."`
}

// Run runs the command.
func (c ProvidersCheck) Run(ctx context.Context, p Process) error {
	settings, slugs, err := c.settings(p)
	if err != nil {
		return err
	}
	for _, warning := range settings.Warnings {
		fmt.Fprintln(p.Stderr, "warning:", printable(warning))
	}
	configured := app.Providers(settings, providers.Limits{})
	chosen, err := chooseProviders(slugs, configured)
	if err != nil {
		return err
	}
	profiles := providers.Profiles(configured)
	var faulty []string
	for i, provider := range chosen {
		if i > 0 {
			fmt.Fprintln(p.Stdout)
		}
		profile := profiles[slices.IndexFunc(profiles, func(p models.ProviderProfile) bool { return p.Code == provider.Code() })]
		t := try(ctx, provider, max(c.Plans, 0))
		if t.print(p.Stdout, profile); t.isFaulty() {
			faulty = append(faulty, provider.Code().Slug())
		}
	}
	if faulty != nil {
		return fmt.Errorf("the check found a fault in %s", strings.Join(faulty, ", "))
	}
	return nil
}

// settings also returns the slug that the argument stands for, if there is one.
func (c ProvidersCheck) settings(p Process) (config.Config, []string, error) {
	if !config.IsProviderFile(c.Provider) {
		settings, err := p.settings()
		return settings, strings.Fields(c.Provider), err
	}
	settings, err := config.LoadWithProviderFile(p.Environ, dotenvPath, c.Provider)
	return settings, []string{strings.TrimSuffix(filepath.Base(c.Provider), filepath.Ext(c.Provider))}, err
}

// chooseProviders returns the providers that a command names, or all if it names none.
func chooseProviders(slugs []string, configured []providers.Provider) ([]providers.Provider, error) {
	var chosen []providers.Provider
	for _, slug := range slugs {
		code, _ := models.ParseSlug(strings.ToLower(slug))
		switch i := slices.IndexFunc(configured, func(p providers.Provider) bool { return p.Code() == code }); {
		case i >= 0 && !slices.Contains(chosen, configured[i]):
			chosen = append(chosen, configured[i])
		case i >= 0:
		case code.IsBuiltIn() || code == config.ReloadlySlug:
			return nil, fmt.Errorf("%s is not configured; its settings begin with %s_", code.Slug(), strings.ToUpper(code.Slug()))
		default:
			var known []string
			for _, profile := range providers.Profiles(configured) {
				known = append(known, profile.Code.Slug())
			}
			return nil, fmt.Errorf("%q is no provider; there are %s, and any file in PLANGRAPH_PROVIDERS_DIR", slug, known)
		}
	}
	switch {
	case len(chosen) > 0:
		return chosen, nil
	case len(configured) == 0:
		return nil, errors.New("no provider is configured; put a provider file into the folder that PLANGRAPH_PROVIDERS_DIR names, or set RELOADLY_CLIENT_ID, ONECLICKDZ_API_KEY, DIGILEDGE_BASE_URL or PINELABS_CLIENT_ID. Settings come from the environment, and from .env in the current folder")
	default:
		return configured, nil
	}
}

func codesOf(some []providers.Provider) []models.ProviderCode {
	codes := make([]models.ProviderCode, len(some))
	for i, provider := range some {
		codes[i] = provider.Code()
	}
	return codes
}
