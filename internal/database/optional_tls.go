package database

import (
	"context"
	"database/sql/driver"
	"errors"
	"log/slog"
	"net"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-sql-driver/mysql"
)

// isRemote tells whether the way to a host may lead over a network.
func isRemote(host string) bool {
	if ip := net.ParseIP(host); ip != nil {
		return !ip.IsLoopback() && !ip.IsUnspecified()
	}
	return !strings.EqualFold(strings.TrimSuffix(host, "."), "localhost")
}

// tlsFallback is for an address that says nothing of TLS. Such an address must work with any server, and
// the driver does without TLS only if the server offers none, not if what it offers is too old or broken.
type tlsFallback struct {
	log     *slog.Logger
	warning sync.Once
	// hangs spares later connections the wait for a handshake that never ends.
	hangs atomic.Bool
}

// fallingBack connects with TLS if it can.
type fallingBack struct {
	driver.Connector
	*tlsFallback
	config *mysql.Config
}

func (c fallingBack) Connect(ctx context.Context) (driver.Conn, error) {
	if c.hangs.Load() {
		conn, err := c.connectWithoutTLS(ctx)
		c.hangs.Store(!isFromServer(err)) // the server may insist on TLS by now
		return conn, err
	}
	attempt, cancel := context.WithTimeout(ctx, openTimeout/3)
	defer cancel()
	conn, tlsErr := c.Connector.Connect(attempt)
	if tlsErr == nil || isFromServer(tlsErr) || isFromDialing(tlsErr) || ctx.Err() != nil {
		return conn, tlsErr // TLS is not to blame
	}
	hasHung := attempt.Err() != nil
	conn, err := c.connectWithoutTLS(ctx)
	if err == nil || isMySQLError(err, mysqlUnknownDatabase) {
		c.hangs.Store(hasHung)
		c.warning.Do(func() {
			c.log.Warn("TLS with the database failed, so the connection is not encrypted; choose with ssl-mode in its address", slog.Any("error", tlsErr))
		})
	}
	return conn, err
}

func (c fallingBack) connectWithoutTLS(ctx context.Context) (driver.Conn, error) {
	config := c.config.Clone()
	config.TLS = nil
	plain, err := mysql.NewConnector(config)
	if err != nil {
		return nil, err
	}
	return plain.Connect(ctx)
}

func isFromDialing(err error) bool {
	failure, ok := errors.AsType[*net.OpError](err)
	return ok && failure.Op == "dial"
}
