//go:build unix

package process

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"plangraph/internal/demo"
	"plangraph/internal/test/kit"
)

var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "plangraph-test-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	binary = filepath.Join(folder, "plangraph")
	build := exec.Command("go", "build", "-o", binary, "plangraph")
	build.Env = append(os.Environ(), "CGO_ENABLED=0") // as it is shipped, also when these tests are built with -race
	if output, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
	m.Run()
}

// process runs in an empty folder, with no settings but those given.
type process struct {
	*kit.Process
	folder         string
	stdout, stderr kit.Output
}

func start(t *testing.T, env []string, args ...string) *process {
	t.Helper()
	p, cmd := &process{folder: t.TempDir()}, exec.Command(binary, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = p.folder, &p.stdout, &p.stderr
	cmd.Env = slices.Concat([]string{"PLANGRAPH_ADDR=127.0.0.1:0", "TMPDIR=" + p.folder}, env)
	p.Process = kit.LaunchCommand(t, cmd)
	return p
}

// run expects the status, and returns all that the command wrote.
func run(t *testing.T, status int, env []string, args ...string) string {
	t.Helper()
	p := start(t, env, args...)
	got := p.Wait()
	output := p.stdout.String() + p.stderr.String()
	if got != status {
		t.Fatalf("%v ended with %d, not %d:\n%s", args, got, status, output)
	}
	return output
}

var listening = regexp.MustCompile(`"address":"([^"]+)"`)

// client waits until the process serves.
func (p *process) client(t *testing.T) kit.Client {
	t.Helper()
	kit.Eventually(t, "the server listens", func() bool {
		if strings.Contains(p.stderr.String(), "plangraph: ") {
			t.Fatal(p.stderr.String())
		}
		return listening.MatchString(p.stderr.String())
	})
	return kit.Client{URL: "http://" + listening.FindStringSubmatch(p.stderr.String())[1]}
}

func settings(database string, more ...string) []string {
	return append([]string{"PLANGRAPH_DATABASE=" + database, "PLANGRAPH_ADMIN_TOKEN=" + kit.AdminToken, "PLANGRAPH_SYNC_SCHEDULE=off"}, more...)
}

func startDemoServers(t *testing.T, plans int) *demo.Servers {
	servers, err := demo.Start(demo.NewCatalog(demo.Options{Plans: plans}))
	kit.Must(t, err)
	t.Cleanup(servers.Close)
	return servers
}
