package rig

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"os/exec"

	_ "github.com/go-sql-driver/mysql" // the driver
)

// MariaDB is a private server, and a root connection pool to it.
type MariaDB struct {
	*sql.DB
	process *Process
}

func (r *Rig) startMariaDB(ctx context.Context, bufferPool string) (*MariaDB, error) {
	data := r.Path("mariadb")
	common := []string{"--no-defaults", "--datadir=" + data}
	if os.Geteuid() == 0 {
		common = append(common, "--user=root")
	}
	if _, err := os.Stat(data); errors.Is(err, fs.ErrNotExist) {
		install := exec.CommandContext(ctx, "mariadb-install-db", append(common, "--auth-root-authentication-method=normal", "--skip-test-db")...)
		if _, err := output(install); err != nil {
			return nil, err
		}
	}
	port, err := freePort()
	if err != nil {
		return nil, err
	}
	process, err := r.start(ctx, "mariadb", port, exec.Command(mariadbd(), append(common,
		"--bind-address=127.0.0.1", "--port="+port, "--socket=mariadb.sock",
		"--character-set-server=utf8mb4", "--collation-server=utf8mb4_bin",
		"--innodb-buffer-pool-size="+bufferPool, "--innodb-log-file-size=2G",
		"--innodb-io-capacity=10000",             // at the default, which suits a spinning disk, settling takes minutes
		"--innodb-buffer-pool-load-at-startup=0", // it would run beside the first measurement
	)...))
	if err != nil {
		return nil, err
	}
	db := &MariaDB{process: process}
	if db.DB, err = db.Connect(""); err != nil {
		process.Stop()
		return nil, err
	}
	return db, nil
}

// mariadbd falls back to where Debian puts it, which is on root's PATH only.
func mariadbd() string {
	if path, err := exec.LookPath("mariadbd"); err == nil {
		return path
	}
	return "/usr/sbin/mariadbd"
}

func (db *MariaDB) stop() {
	_ = db.Close()
	db.process.Stop()
}

// Connect opens a pool on one database.
func (db *MariaDB) Connect(name string) (*sql.DB, error) {
	return sql.Open("mysql", "root@tcp("+db.process.Addr+")/"+name+"?interpolateParams=true&multiStatements=true")
}

func (db *MariaDB) url(name string) string { return "mysql://root@" + db.process.Addr + "/" + name }

// Reset makes an empty database, in place of any of that name.
func (db *MariaDB) Reset(ctx context.Context, name string) error {
	_, err := db.ExecContext(ctx, "CREATE OR REPLACE DATABASE "+name)
	return err
}

// HistoryBytes is the room that a database's history and changesets take, with their indexes.
func (db *MariaDB) HistoryBytes(ctx context.Context, name string) (bytes int64, err error) {
	const ofHistory = " FROM information_schema.tables WHERE table_schema = ? AND table_name REGEXP 'history|changeset'"
	var tables string
	if err := db.QueryRowContext(ctx, "SELECT GROUP_CONCAT(table_schema, '.', table_name)"+ofHistory, name).Scan(&tables); err != nil {
		return 0, err
	}
	if _, err := db.ExecContext(ctx, "ANALYZE TABLE "+tables); err != nil { // or the sizes are those of some time ago
		return 0, err
	}
	err = db.QueryRowContext(ctx, "SELECT SUM(data_length + index_length)"+ofHistory, name).Scan(&bytes)
	return bytes, err
}

// Settle writes out the changed pages, so that the next measurement does not pay for earlier work.
func (db *MariaDB) Settle(ctx context.Context) error {
	if _, err := db.ExecContext(ctx, "SET GLOBAL innodb_max_dirty_pages_pct = 0"); err != nil {
		return err
	}
	flushErr := await(ctx, func() (bool, error) {
		var name string
		var dirty int
		err := db.QueryRowContext(ctx, "SHOW GLOBAL STATUS LIKE 'Innodb_buffer_pool_pages_dirty'").Scan(&name, &dirty)
		return dirty == 0, err
	})
	_, err := db.ExecContext(ctx, "SET GLOBAL innodb_max_dirty_pages_pct = DEFAULT")
	return errors.Join(flushErr, err)
}
