package demo

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"plangraph/providers"
	"plangraph/providers/digiledge"
	"plangraph/providers/oneclickdz"
	"plangraph/providers/pinelabs"
)

const (
	digiledgeAuthHeader = "X-Api-Key"
	pineLabsClientID    = "demo-merchant"
)

// Servers are the three vendors and an invented one, each on its own loopback port.
type Servers struct {
	catalog atomic.Pointer[Catalog]
	// secret is the credential for all, and bearerToken what Pine Labs gives for it.
	secret, bearerToken string

	oneClickDzURL, digiledgeURL, pineLabsURL, harmattanURL string
	running                                                []*http.Server
}

// Start serves a catalog until [Servers.Close].
func Start(catalog *Catalog) (*Servers, error) {
	s := &Servers{secret: rand.Text(), bearerToken: rand.Text()}
	s.Replace(catalog)
	for url, handler := range map[*string]http.Handler{
		&s.oneClickDzURL: s.oneClickDz(),
		&s.digiledgeURL:  s.digiledge(),
		&s.pineLabsURL:   s.pineLabs(),
		&s.harmattanURL:  s.harmattan(),
	} {
		listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", "127.0.0.1:0")
		if err != nil {
			s.Close()
			return nil, fmt.Errorf("start a demo provider: %w", err)
		}
		*url = "http://" + listener.Addr().String()
		server := &http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second}
		s.running = append(s.running, server)
		go server.Serve(listener) //nolint:errcheck // It ends with Close.
	}
	return s, nil
}

// Close stops the servers, and cuts off any request in progress.
func (s *Servers) Close() {
	for _, server := range s.running {
		_ = server.Close()
	}
}

// Replace swaps the catalog. Each reply comes wholly from the old one or the new.
func (s *Servers) Replace(catalog *Catalog) { s.catalog.Store(catalog) }

// Providers returns the three built-in clients, pointed at the servers.
func (s *Servers) Providers() []providers.Provider {
	return []providers.Provider{
		oneclickdz.New(oneclickdz.Config{BaseURL: s.oneClickDzURL, APIKey: s.secret}),
		digiledge.New(digiledge.Config{BaseURL: s.digiledgeURL, AuthHeaderName: digiledgeAuthHeader, AuthHeaderValue: s.secret}),
		pinelabs.New(pinelabs.Config{BaseURL: s.pineLabsURL, ClientID: pineLabsClientID, ClientSecret: s.secret}),
	}
}

// Env returns the NAME=value settings that point another process at the servers.
func (s *Servers) Env() []string {
	return []string{
		"ONECLICKDZ_BASE_URL=" + s.oneClickDzURL,
		"ONECLICKDZ_API_KEY=" + s.secret,
		"DIGILEDGE_BASE_URL=" + s.digiledgeURL,
		"DIGILEDGE_AUTH_HEADER=" + digiledgeAuthHeader + ": " + s.secret,
		"PINELABS_BASE_URL=" + s.pineLabsURL,
		"PINELABS_CLIENT_ID=" + pineLabsClientID,
		"PINELABS_CLIENT_SECRET=" + s.secret,
	}
}
