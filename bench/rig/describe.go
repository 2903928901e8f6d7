package rig

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
)

const unknown = "unknown"

// Describe names the hardware and the versions, a line for each subject. What cannot be read is unknown.
func (r *Rig) Describe(ctx context.Context) []string {
	processor, _ := procField("/proc/cpuinfo", "model name")
	memory, _ := procBytes("/proc/meminfo", "MemTotal")
	commit, _ := output(exec.CommandContext(ctx, "git", "-C", r.Source, "describe", "--tags", "--always", "--dirty"))
	node, _ := output(exec.CommandContext(ctx, "node", "--version"))

	var database string
	_ = r.DB.QueryRowContext(ctx, `SELECT CONCAT(VERSION(), ', buffer pool ', @@innodb_buffer_pool_size >> 20, ' MiB, redo log ',
		@@innodb_log_file_size >> 20, ' MiB, innodb_flush_log_at_trx_commit=', @@innodb_flush_log_at_trx_commit)`).Scan(&database)

	var peer struct{ Dependencies map[string]string }
	manifest, _ := os.ReadFile(r.peerPath("package.json"))
	_ = json.Unmarshal(manifest, &peer)
	version := func(name string) string { return cmp.Or(peer.Dependencies[name], unknown) }

	return []string{
		fmt.Sprintf("Hardware: %d cores (%s) and %d GiB, shared by the servers, the database and the load",
			runtime.NumCPU(), cmp.Or(processor, unknown), memory>>30),
		fmt.Sprintf("plangraph: %s, %s %s/%s", cmp.Or(commit, unknown), runtime.Version(), runtime.GOOS, runtime.GOARCH),
		"Database: " + cmp.Or(database, unknown),
		fmt.Sprintf("Peer: Mercurius %s, Fastify %s, mysql2 %s, Node.js %s",
			version("mercurius"), version("fastify"), version("mysql2"), cmp.Or(node, unknown)),
	}
}
