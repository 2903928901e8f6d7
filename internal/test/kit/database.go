// Package kit is what tests share: real databases, vendors on loopback, the server and a client for it.
package kit

import (
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-sql-driver/mysql"
	"github.com/libtnb/sqlite"
)

// Database is an empty database that lives as long as its test.
type Database struct {
	// Address is its PLANGRAPH_DATABASE.
	Address string
	// SQL is for looking behind the API.
	SQL *sql.DB
	// Another returns a second empty database of the same kind.
	Another func(t *testing.T) *Database

	// verbatimDSN reaches a MySQL database without ANSI mode, in which SHOW CREATE TABLE leaves out the character set.
	verbatimDSN string
	// newFile is the path that SQLite chose.
	newFile string

	rounds rounds
}

// OnEachDatabase runs the test on SQLite and, if PLANGRAPH_TEST_MYSQL is set, on MySQL.
func OnEachDatabase(t *testing.T, test func(t *testing.T, db *Database)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) { t.Parallel(); test(t, SQLite(t)) })
	t.Run("mysql", func(t *testing.T) { t.Parallel(); test(t, MySQL(t)) })
}

// SQLite returns a file that does not exist yet.
func SQLite(t *testing.T) *Database {
	path := filepath.Join(t.TempDir(), "plans of a test.db")
	return &Database{Address: path, SQL: open(t, sqlite.DriverName, path+"?_pragma=busy_timeout(30000)"), Another: SQLite, newFile: path}
}

// strictMode is MySQL 8's default, which is stricter than MariaDB's. Tests add it to the server's own mode.
const strictMode = "ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO"

// MySQL creates a database on the server in PLANGRAPH_TEST_MYSQL, or skips the test.
func MySQL(t *testing.T) *Database {
	server := os.Getenv("PLANGRAPH_TEST_MYSQL")
	if server == "" {
		t.Skip("PLANGRAPH_TEST_MYSQL is not set")
	}
	config := mysqlConfig(t, server)
	admin := open(t, "mysql", config.FormatDSN())
	admin.SetMaxIdleConns(0)
	config.DBName = "plangraph_test_" + strings.ToLower(rand.Text())
	// The worst default, which the migrations must override.
	_, err := admin.Exec("CREATE DATABASE " + config.DBName + " CHARACTER SET latin1")
	Must(t, err)
	t.Cleanup(func() {
		_, err := admin.Exec("DROP DATABASE " + config.DBName)
		Must(t, err)
	})
	address := url.URL{Scheme: "mysql", User: url.UserPassword(config.User, config.Passwd), Host: config.Addr, Path: config.DBName}
	var serverMode string
	Must(t, admin.QueryRow("SELECT @@GLOBAL.sql_mode").Scan(&serverMode))
	parameters := url.Values{"sql_mode": {"'" + strings.TrimPrefix(serverMode+","+strictMode, ",") + "'"}}
	if config.TLSConfig != "" {
		parameters.Set("tls", config.TLSConfig)
	}
	address.RawQuery = parameters.Encode()
	verbatim := config.Clone()
	verbatim.Params, verbatim.InterpolateParams = map[string]string{"sql_mode": "'STRICT_ALL_TABLES'"}, true
	return &Database{Address: address.String(), SQL: open(t, "mysql", config.FormatDSN()), Another: MySQL, verbatimDSN: verbatim.FormatDSN()}
}

// mysqlConfig takes either form of address, with the driver's parameter tls. It ignores any database that it names.
func mysqlConfig(t *testing.T, server string) *mysql.Config {
	if !strings.Contains(server, "://") {
		config, err := mysql.ParseDSN(server)
		Must(t, err)
		config.DBName = ""
		return config
	}
	u, err := url.Parse(server)
	Must(t, err)
	config := mysql.NewConfig()
	config.Net, config.Addr, config.User = "tcp", u.Host, u.User.Username()
	config.Passwd, _ = u.User.Password()
	config.TLSConfig = u.Query().Get("tls")
	return config
}

func open(t *testing.T, driver, source string) *sql.DB {
	pool, err := sql.Open(driver, source)
	Must(t, err)
	t.Cleanup(func() { pool.Close() })
	return pool
}

// Exec runs a statement that must succeed.
func (db *Database) Exec(t T, statement string, args ...any) {
	t.Helper()
	_, err := db.SQL.Exec(statement, args...)
	Must(t, err)
}

// CopyTable makes a new table with the rows of another.
func (db *Database) CopyTable(t T, from, to string) {
	t.Helper()
	if !strings.HasPrefix(db.Address, "mysql") {
		db.Exec(t, "CREATE TABLE "+to+" AS SELECT * FROM "+from)
		return
	}
	db.Exec(t, "CREATE TABLE "+to+" LIKE "+from) // with its primary key, which a server may insist on
	db.Exec(t, "INSERT INTO "+to+" SELECT * FROM "+from)
}

// Column returns the single column that a query selects, as text.
func (db *Database) Column(t T, query string, args ...any) []string {
	t.Helper()
	rows, err := db.SQL.Query(query, args...)
	Must(t, err)
	defer rows.Close()
	var values []string
	for rows.Next() {
		var value string
		Must(t, rows.Scan(&value))
		values = append(values, value)
	}
	Must(t, rows.Err())
	return values
}
