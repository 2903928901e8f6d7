//go:build cluster

package cluster

import (
	"context"
	"io"
	"net"
	"strings"
	"testing"

	"github.com/go-sql-driver/mysql"

	"plangraph/internal/test/kit"
)

// remoteHost is not this machine by its name, but the driver is told to find it here.
const remoteHost = "db.test"

func init() {
	mysql.RegisterDialContext("tcp", func(ctx context.Context, address string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "tcp", strings.Replace(address, remoteHost, "127.0.0.1", 1))
	})
}

func fromAfar(address string) string { return strings.Replace(address, "127.0.0.1", remoteHost, 1) }

func TestARemoteHostGetsTLSUnasked(t *testing.T) {
	t.Parallel()
	server := startWithTLS(t, newAuthority(t.TempDir()), "another.test")
	address := fromAfar(server.addUser(t).Address)
	expectOutcomes(t, address, map[string]string{"": encrypted, "ssl-mode=DISABLED": unencrypted, "password=wrong": "Access denied"})

	stalled := fromAfar(at(stallingTLS(t, server.host)).Address)
	kit.Equal(t, "a handshake that never ends", tryAddress(t, stalled), unencrypted)
}

func TestARemoteHostWithoutWorkingTLSStillWorks(t *testing.T) {
	t.Parallel()
	kit.Equal(t, "no TLS", tryAddress(t, fromAfar(startMariaDB(t, "--skip-ssl").Address)), unencrypted)

	server := newMariaDB(t)
	pair := systemAuthority.issue(server.data, remoteHost)
	server.start(t, "--ssl-cert="+pair.certFile, "--ssl-key="+pair.keyFile, "--tls-version=TLSv1.1")
	s := startShop(t, &kit.Database{Address: fromAfar(server.Address)})
	kit.Equal(t, "price", s.Price(t, planA), "100.00")
	kit.Equal(t, "warnings", len(s.Log.Lines("TLS with the database failed")), 1)
	kit.Contains(t, "TLS that was asked for", tryAddress(t, fromAfar(server.Address)+"?ssl-mode=REQUIRED"), "cannot open the database")
}

// stallingTLS is a proxy that passes nothing on from a client that asks for TLS, as some firewalls do.
func stallingTLS(t *testing.T, target string) (host string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	kit.Must(t, err)
	t.Cleanup(func() { listener.Close() })
	relay := func(client net.Conn) {
		defer client.Close()
		server, err := net.Dial("tcp", target)
		if err != nil {
			return
		}
		defer server.Close()
		go func() { _, _ = io.Copy(client, server) }()
		const lengthOfTLSRequest = 32
		length, onward := make([]byte, 1), io.Writer(server)
		if _, err := client.Read(length); err != nil || length[0] == lengthOfTLSRequest {
			onward = io.Discard
		}
		_, _ = onward.Write(length)
		_, _ = io.Copy(onward, client)
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go relay(client)
		}
	}()
	return listener.Addr().String()
}
