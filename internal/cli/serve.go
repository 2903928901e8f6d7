package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"slices"

	"plangraph/internal/app"
)

// publishedToken stood in an earlier README as an example.
const publishedToken = "a-secret-of-16-characters-or-more" //nolint:gosec // it is here to be refused

// Serve runs the server.
type Serve struct {
	Demo bool `help:"Serve invented plans from built-in providers."`
}

// Run runs the command.
func (c Serve) Run(ctx context.Context, p Process) error {
	settings, err := p.settings()
	if err != nil {
		return err
	}
	// Before the database, so that a taken port is reported at once and changes nothing.
	listener, err := net.Listen("tcp", settings.Addr)
	if err != nil {
		return fmt.Errorf("PLANGRAPH_ADDR: %w", err)
	}
	defer listener.Close()

	go paceGC(ctx, p.Environ, settings.ResponseCacheBytes+settings.RowCacheBytes)
	options := p.appOptions(settings)
	if c.Demo || settings.Database == "" && len(options.Providers) == 0 && settings.IsLoopback() {
		return serveDemo(ctx, p, options, settings.Database == "", listener)
	}
	if slices.Contains(settings.AdminTokens, publishedToken) {
		return errors.New("PLANGRAPH_ADMIN_TOKEN: this token was printed in the README, so anyone can know it; make your own with: openssl rand -hex 24")
	}
	p.announce(options, listener)
	if len(options.Providers) == 0 {
		options.Log.Warn("no provider is configured, so this server will not sync; for invented plans, run: plangraph serve --demo")
	}
	return app.Serve(ctx, listener, options)
}

// localAddress is where this machine reaches a server that listens at address.
func localAddress(address string) string {
	host, port, _ := net.SplitHostPort(address)
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	return net.JoinHostPort(host, port)
}
