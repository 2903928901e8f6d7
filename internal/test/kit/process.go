package kit

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Process is another program, which ends with its test.
type Process struct {
	cmd *exec.Cmd
	// Log is all that it wrote, unless its command has outputs of its own.
	Log   Output
	ended chan struct{}
}

// Launch starts a program in an empty folder, with no environment but the one given.
func Launch(t *testing.T, env []string, program string, args ...string) *Process {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = t.TempDir(), append([]string{}, env...)
	return LaunchCommand(t, cmd)
}

// LaunchCommand starts a command that the test has set up itself.
func LaunchCommand(t *testing.T, cmd *exec.Cmd) *Process {
	t.Helper()
	p := &Process{cmd: cmd, ended: make(chan struct{})}
	if cmd.Stdout == nil && cmd.Stderr == nil {
		cmd.Stdout, cmd.Stderr = &p.Log, &p.Log
	}
	startOwnGroup(p.cmd)
	Must(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait()
		close(p.ended)
	}()
	t.Cleanup(p.Kill)
	return p
}

// Kill is kill -9, for the process and its children.
func (p *Process) Kill() {
	if !p.HasEnded() {
		killGroup(p.cmd)
	}
	p.Wait()
}

// Signal reaches the process, and not its children.
func (p *Process) Signal(signal os.Signal) error { return p.cmd.Process.Signal(signal) }

// Wait returns the exit status.
func (p *Process) Wait() int {
	<-p.ended
	return p.cmd.ProcessState.ExitCode()
}

// HasEnded does not wait.
func (p *Process) HasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// Await waits for a condition, and fails at once if the process ends first.
func (p *Process) Await(t T, what string, condition func() bool) {
	t.Helper()
	Eventually(t, what, func() bool {
		if p.HasEnded() {
			t.Fatalf("%s ended before %s:\n%s", p.cmd.Path, what, p.Log.String())
		}
		return condition()
	})
}

// Binary is the path of a plangraph executable.
type Binary string

// Launch starts a command on a free port, with the admin token and no schedule. Later settings win.
func (b Binary) Launch(t *testing.T, database string, settings []string, args ...string) *Process {
	t.Helper()
	defaults := []string{"PLANGRAPH_ADDR=127.0.0.1:0", "PLANGRAPH_DATABASE=" + database, "PLANGRAPH_ADMIN_TOKEN=" + AdminToken, "PLANGRAPH_SYNC_SCHEDULE=off"}
	return Launch(t, slices.Concat(defaults, settings), string(b), args...)
}

// Client waits until a plangraph server listens.
func (p *Process) Client(t T) Client {
	t.Helper()
	listening := regexp.MustCompile(`"msg":"listening".*"address":"([^"]+)"`)
	p.Await(t, "it listens", func() bool { return listening.MatchString(p.Log.String()) })
	return Client{URL: "http://" + listening.FindStringSubmatch(p.Log.String())[1]}
}

// Run returns what a command printed. The command must succeed.
func Run(t T, folder, program string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = folder, &complaints
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s%s", program, strings.Join(args, " "), err, output, complaints.String())
	}
	return string(output)
}
