package database

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"regexp"
	"strings"

	"github.com/go-sql-driver/mysql"
)

var (
	// mysqlURL also takes the schemes of JDBC, Rails and SQLAlchemy.
	mysqlURL = regexp.MustCompile(`(?is)^(?:jdbc:)?(?:mysql2?|mariadb|trilogy)(?:\+\w+)?://(.*)`)
	// driverAddress is user:pass@tcp(host)/db, in which all but the slash can be left out.
	driverAddress = regexp.MustCompile(`tcp\(|unix\(|@/`)
	// driverParameters splits such an address. The driver itself would split it at a slash in a file's name.
	driverParameters = regexp.MustCompile(`(?s)^(.*[)@]/[^/?]*)\?(.*)`)
	// connectionString is the form of .NET, ODBC, PHP and libpq: Server=h;Pwd=secret, or host=h password=secret.
	connectionString = regexp.MustCompile(`(?i)^(?:\w+:)?(?:[\w ]+=.*[;,\s])?\s*(?:server|host|data ?source|user(?: ?id|name)?|uid|pwd|password|database|dbname)\s*=`)
	// otherCredentials are another kind of URL, user:pass@host, a secret in JSON, and a command line.
	otherCredentials = regexp.MustCompile(`(?i)://|^[^/\\]+:[^/\\].*@|^\s*\{.*"|^(?:mysql|mariadb)\w*\s+-|(?:pwd|password)\s*=`)
	// bareEndpoint is host:port, as hosting services show it.
	bareEndpoint = regexp.MustCompile(`^[\w.-]+:\d+(?:/[\w-]*)?$`)

	errUnknownForm = errors.New("expected mysql://user:pass@host:3306/db, user:pass@tcp(host)/db, or a SQLite path")
	// The parsers' own errors quote the address, password included.
	errBadAddress = errors.New("the MySQL address cannot be read; in a mysql:// URL, percent-encode special characters of the password")
)

// mysqlAddress is all that an address asks for.
type mysqlAddress struct {
	config *mysql.Config
	// variables are the session variables to set on each connection.
	variables []parameter
	// connections is the most that may be opened, or 0 if the address does not say.
	connections int
	// isTLSOptional is set if the address says nothing of TLS, and plangraph tries it all the same.
	isTLSOptional bool
}

// Describe says where an address points, without its password.
func Describe(address string) string {
	parsed, err := parseAddress(address)
	switch {
	case err != nil:
		return "an address that cannot be read"
	case parsed == nil:
		return "SQLite file " + address
	case parsed.config.TLS != nil && !parsed.config.AllowFallbackToPlaintext:
		return fmt.Sprintf("MySQL database %s at %s, over TLS", parsed.config.DBName, parsed.config.Addr)
	default:
		return fmt.Sprintf("MySQL database %s at %s", parsed.config.DBName, parsed.config.Addr)
	}
}

// parseAddress returns nil for the path of a SQLite file.
func parseAddress(address string) (*mysqlAddress, error) {
	isDriverAddress := driverAddress.MatchString(address)
	switch match := mysqlURL.FindStringSubmatch(address); {
	case match != nil:
		return parseURL(match[1])
	case connectionString.MatchString(address) && !strings.Contains(address, "@tcp("), !isDriverAddress && otherCredentials.MatchString(address):
		// Taken as a path, it would become a file with the password in its name.
		return nil, errUnknownForm
	case isDriverAddress:
		return parseDriverAddress(address)
	case bareEndpoint.MatchString(address) && !exists(address):
		return nil, errUnknownForm
	default:
		return nil, nil
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func parseURL(afterScheme string) (*mysqlAddress, error) {
	u, err := url.Parse("mysql://" + afterScheme)
	if err != nil {
		return nil, errBadAddress
	}
	// A bare slash in the password ends the host early, and moves the rest of the password into the path.
	if _, rest, _ := strings.Cut(u.EscapedPath(), "@"); strings.Contains(rest, "/") {
		return nil, errBadAddress
	}
	if strings.Contains(u.Host, ",") {
		return nil, errors.New("the MySQL address names several hosts; name one, or a proxy in front of them")
	}
	config := mysql.NewConfig()
	if u.Hostname() != "" {
		config.Net, config.Addr = "tcp", net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), "3306"))
	}
	config.User, config.DBName = u.User.Username(), strings.TrimPrefix(u.Path, "/")
	config.Passwd, _ = u.User.Password()
	return withParameters(config, u.RawQuery)
}

func parseDriverAddress(address string) (*mysqlAddress, error) {
	query := ""
	if match := driverParameters.FindStringSubmatch(address); match != nil {
		address, query = match[1], match[2]
	}
	// The driver panics at some parameters, so it must not find any.
	if strings.Contains(address[strings.LastIndex(address, "/")+1:], "?") {
		return nil, errBadAddress
	}
	config, err := mysql.ParseDSN(address)
	// The network is shown in errors, and is where the end of a mistyped password lands.
	if err != nil || !strings.HasPrefix(config.Net, "tcp") && config.Net != "unix" {
		return nil, errBadAddress
	}
	return withParameters(config, query)
}
