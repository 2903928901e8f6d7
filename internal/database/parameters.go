package database

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-sql-driver/mysql"
)

// parameter is one name=value of an address. Its value may be a secret, so errors show only the name.
type parameter struct{ name, value string }

// key is the same for ssl-mode, ssl_mode and sslMode.
func (p parameter) key() string { return withoutStyle(p.name) }

func withoutStyle(text string) string {
	return strings.ToLower(strings.NewReplacer("-", "", "_", "").Replace(text))
}

func (p parameter) wrap(err error) error { return fmt.Errorf("the parameter %q: %w", p.name, err) }

// ignoredKeys tune other drivers in matters that plangraph settles itself: it always reconnects, and uses UTC and utf8mb4.
var ignoredKeys = []string{
	"reconnect", "autoreconnect", "pooltimeout", "waitforconnections", "createdatabaseifnotexist", "serverversion", "strict",
	"timezone", "servertimezone", "connectiontimezone", "uselegacydatetimecode", "zerodatetimebehavior",
	"encoding", "characterencoding", "useunicode", "allowpublickeyretrieval",
	"rewritebatchedstatements", "cacheprepstmts", "useserverprepstmts",
}

// addressBuilder collects what the parameters say.
type addressBuilder struct {
	mysqlAddress
	user, password, socket string
	timeout                time.Duration
	tls                    tlsRequest
	// forDriver holds the Go driver's own options, as name=value.
	forDriver []string
}

// withParameters completes an address from the part after its question mark.
func withParameters(base *mysql.Config, query string) (*mysqlAddress, error) {
	if base.DBName == "" {
		return nil, errors.New("the MySQL address names no database")
	}
	b := addressBuilder{user: base.User, password: base.Passwd}
	for pair := range strings.SplitSeq(query, "&") {
		name, escaped, hasValue := strings.Cut(pair, "=")
		p := parameter{name: name}
		if unescaped, err := url.QueryUnescape(name); err == nil {
			p.name = unescaped
		}
		var err error
		if p.value, err = url.QueryUnescape(escaped); err != nil {
			return nil, p.wrap(errors.New("write a percent sign as %25"))
		}
		if err := b.add(p, hasValue); err != nil {
			return nil, p.wrap(err)
		}
	}
	return b.build(base)
}

func (b *addressBuilder) add(p parameter, hasValue bool) (err error) {
	if isForTLS, err := b.tls.add(p); isForTLS || !hasValue {
		return err
	}
	switch p.key() {
	case "user", "username":
		b.user = p.value
	case "password":
		b.password = p.value
	case "socket", "socketpath", "unixsocket", "localsocket":
		b.socket = strings.Trim(p.value, "()")
	case "connectionlimit", "pool":
		if b.connections, _ = strconv.Atoi(p.value); b.connections < MinConnections {
			return fmt.Errorf("plangraph needs at least %d connections", MinConnections)
		}
	case "connecttimeout":
		unit := "s"
		if p.name == "connectTimeout" { // as Java and Node.js spell it
			unit = "ms"
		}
		if b.timeout, err = time.ParseDuration(p.value + unit); err != nil || b.timeout < 0 {
			return errors.New("expected a number")
		}
	default:
		if !slices.Contains(ignoredKeys, p.key()) {
			return b.passOn(p)
		}
	}
	return nil
}

// passOn gives a parameter to the Go driver if that knows it, and otherwise to the server as a session variable.
func (b *addressBuilder) passOn(p parameter) error {
	option := url.QueryEscape(p.name) + "=" + strings.ReplaceAll(url.QueryEscape(p.value), "%2C", ",")
	switch alone, err := mysql.ParseDSN("/?" + option); {
	case err != nil:
		return errors.New("its value cannot be read")
	case len(alone.Params) > 0:
		b.variables = append(b.variables, p)
	default:
		b.forDriver = append(b.forDriver, option)
	}
	return nil
}

func (b *addressBuilder) build(base *mysql.Config) (*mysqlAddress, error) {
	config, err := mysql.ParseDSN("/?" + strings.Join(b.forDriver, "&"))
	if err != nil {
		return nil, err
	}
	config.User, config.Passwd, config.DBName = b.user, b.password, base.DBName
	config.Timeout = cmp.Or(config.Timeout, b.timeout)
	switch {
	case b.socket != "":
		config.Net, config.Addr = "unix", b.socket
	case base.Addr != "":
		config.Net, config.Addr = base.Net, base.Addr
	default:
		return nil, errors.New("the MySQL address names neither a host nor a socket")
	}
	b.config = config
	host, _, _ := net.SplitHostPort(base.Addr)
	host = cmp.Or(host, "localhost")
	if err = b.tls.apply(config, host); err == nil && config.TLS == nil && b.tls.turnedOffBy == "" && config.Net != "unix" && isRemote(host) {
		b.tls.level, b.isTLSOptional = tlsPreferred, true // as MySQL's own clients do
		err = b.tls.apply(config, host)
	}
	return &b.mysqlAddress, err
}
