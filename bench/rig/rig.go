// Package rig builds and runs the programs under test, each in its own process on a loopback port.
package rig

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"plangraph/internal/test/release"
)

// Rig is a work directory with the built server and a running MariaDB.
type Rig struct {
	// Source is the root of the checkout, and Dir holds the binary, the data and the logs.
	Source, Dir string
	DB          *MariaDB
	// binary is the plangraph that it starts.
	binary string
}

// Open builds the checkout into dir, and starts MariaDB on the data that is there.
func Open(ctx context.Context, dir, bufferPool string) (*Rig, error) {
	source, err := output(exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}"))
	if err != nil {
		return nil, err
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return nil, err
	}
	build := exec.CommandContext(ctx, "go", "build", "-trimpath", "-o", dir, ".")
	build.Dir, build.Env = source, append(os.Environ(), "CGO_ENABLED=0")
	if _, err := output(build); err != nil {
		return nil, err
	}
	r := &Rig{Source: source, Dir: dir, binary: filepath.Join(dir, "plangraph")}
	r.DB, err = r.startMariaDB(ctx, bufferPool)
	return r, err
}

// WithRelease builds an earlier release, and returns a rig that starts it on the same MariaDB.
func (r *Rig) WithRelease(earlier release.Release) (*Rig, error) {
	other := *r
	other.binary = r.Path("plangraph-" + earlier.Commit)
	return &other, earlier.Build(other.binary)
}

// Close stops MariaDB.
func (r *Rig) Close() { r.DB.stop() }

// Path names a file in the work directory.
func (r *Rig) Path(name string) string { return filepath.Join(r.Dir, name) }

// output runs a command to its end. An error includes what the command complained of.
func output(cmd *exec.Cmd) (string, error) {
	var complaints strings.Builder
	cmd.Stderr = &complaints
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, &complaints)
	}
	return strings.TrimSpace(string(printed)), nil
}
