// Package release lists the earlier releases and builds them from git's history, for the upgrade tests and the
// benchmark. .ci/apidiff reads the same table.
package release

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed releases.txt
var table string

// Release is one line of releases.txt.
type Release struct {
	Number int
	Commit string
	// OwnTables hold what a sync cannot restore.
	OwnTables []string
}

// All returns the releases, oldest first.
func All() []Release {
	var all []Release
	for line := range strings.Lines(table) {
		words := strings.Fields(line)
		if len(words) == 0 || strings.HasPrefix(line, "#") {
			continue
		}
		number, err := strconv.Atoi(words[0])
		if err != nil || number != len(all)+1 || len(words) < 3 {
			panic(fmt.Sprintf("releases.txt: %q is not release %d with its commit and tables", line, len(all)+1))
		}
		all = append(all, Release{Number: number, Commit: words[1], OwnTables: words[2:]})
	}
	return all
}

// Numbered returns one release.
func Numbered(number int) Release { return All()[number-1] }

func (r Release) String() string { return "release " + strconv.Itoa(r.Number) }

// IsInHistory is false in a shallow clone, and outside git.
func (r Release) IsInHistory() bool {
	return exec.Command("git", "cat-file", "-e", r.Commit).Run() == nil
}

// Build writes the release's binary to an absolute path. It must be called from within the checkout.
func (r Release) Build(path string) error {
	source, err := os.MkdirTemp("", "plangraph-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(source)
	root, err := exec.Command("git", "rev-parse", "--show-toplevel").Output()
	if err != nil {
		return fmt.Errorf("build %s: find the checkout: %w", r, err)
	}
	archive := filepath.Join(source, "source.tar")
	for _, command := range [][]string{
		{"git", "-C", strings.TrimSpace(string(root)), "archive", "--output", archive, r.Commit},
		{"tar", "-C", source, "-xf", archive},
		{"go", "build", "-C", source, "-buildvcs=false", "-o", path, "."},
	} {
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Env = append(os.Environ(), "CGO_ENABLED=0") // as the releases were built
		if output, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("build %s: %s: %w\n%s", r, strings.Join(command, " "), err, output)
		}
	}
	return nil
}
