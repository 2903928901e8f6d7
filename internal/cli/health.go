package cli

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"
)

// Health probes the server that these settings would start.
type Health struct{}

// Run runs the command.
func (Health) Run(ctx context.Context, p Process) error {
	settings, err := p.settings()
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+localAddress(settings.Addr)+"/readyz", nil)
	if err != nil {
		return err
	}
	// A transport of its own ignores HTTP_PROXY.
	client := &http.Client{Timeout: 3 * time.Second, Transport: &http.Transport{}}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		reason, _ := io.ReadAll(io.LimitReader(response.Body, 200))
		return fmt.Errorf("not ready: %s: %s", response.Status, printable(strings.TrimSpace(string(reason))))
	}
	_, err = fmt.Fprintln(p.Stdout, "ok")
	return err
}
