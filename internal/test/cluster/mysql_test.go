//go:build cluster

package cluster

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"plangraph/internal/test/kit"
)

// programs are a server's own clients, with the options that reach it.
type programs struct {
	client, dump string
	// host is for plangraph's user, and socket for root.
	host, socket string
}

func (p programs) asRoot(t *testing.T, statements string) string {
	return kit.Run(t, "", p.client, "--no-defaults", "--user=root", "--socket="+p.socket, "--skip-column-names", "--execute="+statements)
}

// startMySQL starts Oracle's server with the settings of a hosted service, or skips the test.
func startMySQL(t *testing.T) programs {
	bin := os.Getenv("PLANGRAPH_TEST_MYSQL_BIN")
	if bin == "" {
		t.Skip("PLANGRAPH_TEST_MYSQL_BIN does not name the folder that holds Oracle's mysqld")
	}
	// Not t.TempDir, whose name is too long for a socket's path.
	folder, err := os.MkdirTemp(filepath.Dir(emptyData), "")
	kit.Must(t, err)
	p := programs{client: filepath.Join(bin, "mysql"), dump: filepath.Join(bin, "mysqldump"), host: freeAddress(), socket: filepath.Join(folder, "socket")}
	options := []string{"--defaults-file=" + writeFile(t, "my.cnf", readProjectFile(t, ".ci/mysql.cnf")), "--datadir=" + folder + "/data", "--tmpdir=" + folder}
	if os.Geteuid() == 0 {
		options = append(options, "--user=root")
	}
	mysqld := filepath.Join(bin, "mysqld")
	kit.Run(t, "", mysqld, append(options, "--initialize-insecure")...)
	server := kit.Launch(t, nil, mysqld, append(options, "--port="+portOf(p.host), "--socket="+p.socket)...)
	server.Await(t, "it takes queries", func() bool {
		return exec.Command(p.client, "--no-defaults", "--user=root", "--socket="+p.socket, "--execute=DO 1").Run() == nil
	})
	const strictness = "SELECT @@gtid_mode, @@sql_require_primary_key, @@require_secure_transport, @@sql_mode LIKE '%ANSI_QUOTES%'"
	kit.Equal(t, "the server's settings", p.asRoot(t, strictness), "ON\t1\t1\t1\n")
	return p
}
