package rig

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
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
	cmd := exec.Command(r.Path("plangraph"), "serve")
	cmd.Env = append([]string{
		"PLANGRAPH_ADDR=" + loopback(port),
		"PLANGRAPH_DATABASE=" + r.DB.url(database),
		"PLANGRAPH_ADMIN_TOKEN=" + token,
		"PLANGRAPH_SYNC_SCHEDULE=off",
	}, settings...)
	process, err := r.start(ctx, database, port, cmd)
	if err != nil {
		return nil, err
	}
	// It listens before it has migrated, and answers after.
	server := &Server{Process: process, adminToken: token}
	if _, err := server.Post(ctx, Request{Query: "{ __typename }"}.Body()); err != nil {
		server.Stop()
		return nil, err
	}
	return server, nil
}

// Mercurius installs the peer's locked packages, and serves a database that has its tables, in a style that server.js knows.
func (r *Rig) Mercurius(ctx context.Context, database, style string) (*Server, error) {
	install := exec.CommandContext(ctx, "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline")
	install.Dir = r.peerPath("")
	if _, err := output(install); err != nil {
		return nil, err
	}
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command("node", r.peerPath("server.js"), port, r.DB.url(database), style)
	cmd.Env = []string{"NODE_ENV=production"}
	process, err := r.start(ctx, "mercurius", port, cmd)
	return &Server{Process: process}, err
}

func (r *Rig) peerPath(name string) string {
	return filepath.Join(r.Source, "bench", "mercurius", name)
}

// Bare serves stored replies, by request body, with net/http alone.
func (r *Rig) Bare(ctx context.Context, replies map[string][]byte) (*Server, error) {
	encoded, err := json.Marshal(replies)
	if err != nil {
		return nil, err
	}
	file := r.Path("replies.json")
	if err := os.WriteFile(file, encoded, 0o600); err != nil {
		return nil, err
	}
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	process, err := r.start(ctx, "bare", port, exec.Command(r.Path("bare"), loopback(port), file))
	return &Server{Process: process}, err
}
