package database

import (
	"crypto/tls"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"
)

func mustParse(t *testing.T, address string) *mysqlAddress {
	t.Helper()
	parsed, err := parseAddress(address)
	if err != nil || parsed == nil {
		t.Fatalf("%s gave %v, %v", address, parsed, err)
	}
	return parsed
}

func TestEachFormOfAddressNamesItsServer(t *testing.T) {
	for address, want := range map[string]string{
		"mysql://u:p%40ss@db/plans":                                    "u p@ss tcp db:3306 plans",
		"MySQL://u:p@ss@db:25060/plans":                                "u p@ss tcp db:25060 plans",
		"mysql2://u:p@[::1]/plans?reconnect=true":                      "u p tcp [::1]:3306 plans",
		"mysql+pymysql://u:p@db/plans?charset=utf8mb4,utf8":            "u p tcp db:3306 plans",
		"jdbc:mysql://db:3307/plans?user=u&password=a%26b":             "u a&b tcp db:3307 plans",
		"jdbc:mariadb://db/plans?user=u&serverTimezone=Africa/Algiers": "u  tcp db:3306 plans",
		"mysql://u:p@localhost/plans?socket=/run/mysqld.sock":          "u p unix /run/mysqld.sock plans",
		"mysql://u:p@localhost/plans?socket=(/run/mysqld.sock)":        "u p unix /run/mysqld.sock plans",
		"mysql://u:p@/plans?unix_socket=/cloudsql/a:b:c":               "u p unix /cloudsql/a:b:c plans",
		"u:p/?;host=x@tcp(db)/plans?strict=true&loc=Asia/Kolkata":      "u p/?;host=x tcp db:3306 plans",
		"u:p://@unix(/run/mysqld.sock)/plans?parseTime=true":           "u p:// unix /run/mysqld.sock plans",
		"u@/plans": "u  tcp 127.0.0.1:3306 plans",
	} {
		parsed := mustParse(t, address)
		c := parsed.config
		if got := strings.Join([]string{c.User, c.Passwd, c.Net, c.Addr, c.DBName}, " "); got != want || len(parsed.variables) > 0 {
			t.Errorf("%s gave %q with the variables %v, want %q", address, got, parsed.variables, want)
		}
	}
}

func TestParametersReachTheDriverThePoolsOrTheSession(t *testing.T) {
	parsed := mustParse(t, "mysql://u@db/plans?connection_limit=7&connectTimeout=1500&readTimeout=9s&sql_mode=%27ANSI%27&wait_timeout=30")
	got := fmt.Sprint(parsed.connections, parsed.config.Timeout, parsed.config.ReadTimeout, parsed.variables)
	if want := "7 1.5s 9s [{sql_mode 'ANSI'} {wait_timeout 30}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := mustParse(t, "mysql://u@db/plans?connect_timeout=10").config.Timeout; got != 10*time.Second {
		t.Errorf("connect_timeout gave %s", got)
	}
}

func levelOf(address *mysqlAddress) tlsLevel {
	switch config := address.config.TLS; {
	case config == nil:
		return tlsOff
	case address.config.AllowFallbackToPlaintext:
		return tlsPreferred
	case !config.InsecureSkipVerify:
		return tlsVerifyIdentity
	case config.VerifyConnection != nil:
		return tlsVerifyCA
	default:
		return tlsRequired
	}
}

func TestTLSIsNotTriedUnaskedOnThisMachine(t *testing.T) {
	for _, address := range []string{
		"mysql://u@LocalHost/plans", "mysql://u@127.0.0.2/plans", "mysql://u@[::1]/plans", "u@/plans", "u@tcp(:3306)/plans",
		"mysql://u@db/plans?socket=/run/mysqld.sock", "u@unix(/run/mysqld.sock)/plans",
	} {
		if got := levelOf(mustParse(t, address)); got != tlsOff {
			t.Errorf("%s gave level %d", address, got)
		}
	}
}

// internal/test/cluster tries the levels, and the parameters that name files, against a real server.
func TestTLSIsNeverWeakerThanWasAskedFor(t *testing.T) {
	for want, queries := range map[tlsLevel][]string{
		tlsOff:       {"ssl-mode=DISABLED", "ssl=false", "useSSL=false", "tls=false"},
		tlsPreferred: {"", "requireSSL=false", "ssl-mode=PREFERRED", "tls=preferred", "tls=true&allowFallbackToPlaintext=true"},
		tlsRequired: {
			"ssl-mode=REQUIRED", "sslmode=require", "ssl_mode=required", "sslaccept=accept_invalid_certs", "tls=skip-verify",
			`ssl={"rejectUnauthorized":false}`, "useSSL=true&verifyServerCertificate=false", "ssl-mode=PREFERRED&requireSSL=true",
			"ssl-mode=REQUIRED&allowFallbackToPlaintext=true",
		},
		tlsVerifyCA: {"ssl-mode=VERIFY_CA", "sslMode=verify-ca", "useSSL=true&verifyServerCertificate=true"},
		tlsVerifyIdentity: {
			"ssl-mode=VERIFY_IDENTITY", "sslmode=verify-full", "sslaccept=strict", "ssl=true", "ssl", "tls=true", "useSsl=true", "ssl={}",
			`ssl={"rejectUnauthorized":true}`, "ssl=" + url.QueryEscape(`{"rejectUnauthorized": true}`),
			"sslaccept=strict&tls=skip-verify", "tls=preferred&ssl-mode=VERIFY_IDENTITY", "ssl_verify_cert=true&ssl_verify_identity=true",
		},
	} {
		for _, query := range queries {
			for _, address := range []string{"mysql://u@db/plans?" + query, "u@tcp(db)/plans?" + query} {
				if got := levelOf(mustParse(t, address)); got != want {
					t.Errorf("%s gave level %d, want %d", address, got, want)
				}
			}
		}
	}
	for _, query := range []string{`ssl={"minVersion":"TLSv1.3"}`, "useSSL=true&enabledTLSProtocols=TLSv1.3"} {
		if got := mustParse(t, "mysql://u@db/plans?"+query).config.TLS.MinVersion; got != tls.VersionTLS13 {
			t.Errorf("%s allows version %x", query, got)
		}
	}
}

func TestDescribe(t *testing.T) {
	for address, want := range map[string]string{
		"mysql://u:hunter2@db/plans?ssl-mode=REQUIRED":  "MySQL database plans at db:3306, over TLS",
		"jdbc:mysql://db/plans?user=u&password=hunter2": "MySQL database plans at db:3306",
		"u:hunter2@unix(/run/my.sock)/plans":            "MySQL database plans at /run/my.sock",
		"Server=db;Pwd=hunter2":                         "an address that cannot be read",
		"plangraph.db":                                  "SQLite file plangraph.db",
		`C:\data\plans.db`:                              `SQLite file C:\data\plans.db`,
		"/data/year=2031/my plans.db":                   "SQLite file /data/year=2031/my plans.db",
	} {
		if got := Describe(address); got != want {
			t.Errorf("%s gave %q, want %q", address, got, want)
		}
	}
}

func TestThePoolsAddUpToTheirLimit(t *testing.T) {
	for connections := MinConnections; connections < 100; connections++ {
		sizes := shareOut(connections)
		if sizes.reads+sizes.lookups+sizes.writes+2 != connections || min(sizes.reads, sizes.lookups, sizes.writes) < 1 {
			t.Errorf("%d connections gave %+v", connections, sizes)
		}
	}
}

func FuzzAnAddressNeverShowsItsPassword(f *testing.F) {
	f.Add("p", "strict=true")
	f.Add("a/b?c#", "tls=custom")
	f.Add("@x/", "ssl={")
	f.Fuzz(func(t *testing.T, password, query string) {
		const secret = "hunter2"
		if strings.Contains(query, secret) || strings.Contains(query, "/dev/") {
			t.Skip()
		}
		for _, address := range []string{
			"mysql://u:" + url.QueryEscape(password) + secret + "@db/plans?" + query,
			"u:" + password + secret + "@tcp(db)/plans?" + query,
		} {
			if _, err := parseAddress(address); strings.Contains(fmt.Sprint(err, Describe(address)), secret) {
				t.Errorf("%s gave %v, %s", address, err, Describe(address))
			}
		}
	})
}
