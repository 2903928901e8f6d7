package rig

import (
	"context"
	"crypto/rand"
	"net/http"
	"os/exec"
	"path/filepath"
	"time"
)

// CacheOff is the setting that makes plangraph execute every request.
const CacheOff = "PLANGRAPH_RESPONSE_CACHE_MB=0"

// Plangraph serves a database with the default settings and those given. It syncs only when asked to.
func (r *Rig) Plangraph(ctx context.Context, database string, settings ...string) (*Server, error) {
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	token := rand.Text()
	cmd := exec.Command(r.binary, "serve")
	cmd.Env = append([]string{
		"PLANGRAPH_ADDR=" + loopback(port),
		"PLANGRAPH_DATABASE=" + r.DB.url(database),
		"PLANGRAPH_ADMIN_TOKEN=" + token,
		"PLANGRAPH_SYNC_SCHEDULE=off",
	}, settings...)
	began := time.Now()
	process, err := r.start(ctx, "plangraph-"+port, port, cmd)
	if err != nil {
		return nil, err
	}
	server := &Server{Process: process, adminToken: token}
	if err := server.awaitReadiness(ctx); err != nil {
		server.Stop()
		return nil, err
	}
	server.StartTime = time.Since(began)
	return server, nil
}

// awaitReadiness also waits for a search, so that no work of starting can be put off until after /readyz.
func (s *Server) awaitReadiness(ctx context.Context) error {
	err := await(ctx, func() (bool, error) {
		response, err := client.Get("http://" + s.Addr + "/readyz")
		if err != nil {
			return false, err
		}
		return response.StatusCode == http.StatusOK, response.Body.Close()
	})
	if err == nil {
		_, err = Ask[struct{}](ctx, s, Request{Query: `{ plans(filter: {search: "data"}, first: 1) { nodes { id } } }`})
	}
	return err
}

// Mercurius installs the peer's locked packages, and serves a database that has its tables.
func (r *Rig) Mercurius(ctx context.Context, database string) (*Server, error) {
	install := exec.CommandContext(ctx, "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline")
	install.Dir = r.peerPath("")
	if _, err := output(install); err != nil {
		return nil, err
	}
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command("node", r.peerPath("server.js"), port, r.DB.url(database))
	cmd.Env = []string{"NODE_ENV=production"}
	process, err := r.start(ctx, "mercurius", port, cmd)
	return &Server{Process: process}, err
}

func (r *Rig) peerPath(name string) string {
	return filepath.Join(r.Source, "bench", "mercurius", name)
}
