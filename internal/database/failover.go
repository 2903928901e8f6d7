package database

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"log/slog"
	"slices"
	"strconv"
	"sync"
	"time"
)

// connectionLifetime bounds how long a connection stays with a server that the address no longer leads to.
const connectionLifetime = 30 * time.Second

// failover moves all pools to a new primary together.
//
// A failover points the address at another server, and may leave the old one up and read-only. Open connections would
// stay there, and go on reading old prices. So whenever the server is found to have become read-only, or writable,
// a new era begins, and the connections of earlier eras are replaced.
type failover struct {
	log *slog.Logger

	mu         sync.Mutex
	era        int
	isReadOnly bool
}

// observe records what a connection found, and returns the era to which that belongs.
func (f *failover) observe(isReadOnly bool) int {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.isReadOnly != isReadOnly {
		f.isReadOnly, f.era = isReadOnly, f.era+1
		if isReadOnly {
			f.log.Warn("the database is read-only; changes fail until its address leads to a primary")
		} else {
			f.log.Info("the database is writable again")
		}
	}
	return f.era
}

// reconnect replaces all connections.
func (f *failover) reconnect() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.era++
}

func (f *failover) current() (era int, isReadOnly bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.era, f.isReadOnly
}

// look asks whether the server is still the primary. If not, it gives up the connection,
// so that the next look finds out where the address leads by then.
func (f *failover) look(ctx context.Context, pool *sql.DB) error {
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return conn.Raw(func(raw any) error {
		c := raw.(*connection)
		_, err := c.askServer(ctx)
		if _, isReadOnly := f.current(); isReadOnly {
			c.era = noEra
		}
		return err
	})
}

const noEra = -1

// connection leaves its pool when its era is over.
type connection struct {
	driverConn
	failover *failover
	era      int
	// maxPacket is its max_allowed_packet.
	maxPacket int
}

// askServer tells failover whether this connection's server is read-only, and returns the era.
// It learns the packet size too, which saves each new connection a round trip.
func (c *connection) askServer(ctx context.Context) (int, error) {
	// Aurora's readers show only in the second variable.
	rows, err := c.driverConn.QueryContext(ctx, "SELECT @@global.read_only, @@global.innodb_read_only, @@max_allowed_packet", nil)
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	values := make([]driver.Value, 3)
	if err := rows.Next(values); err != nil {
		return 0, err
	}
	if c.maxPacket, err = strconv.Atoi(textOf(values[2])); err != nil {
		return 0, fmt.Errorf("read max_allowed_packet: %w", err)
	}
	return c.failover.observe(slices.ContainsFunc(values[:2], isOn)), nil
}

// isOn reads a switch, which servers give as a number or as a word.
func isOn(value driver.Value) bool { return !slices.Contains([]string{"0", "OFF"}, textOf(value)) }

func textOf(value driver.Value) string {
	if word, ok := value.([]byte); ok {
		return string(word)
	}
	return fmt.Sprint(value)
}

// IsValid is asked when the connection returns to its pool.
func (c *connection) IsValid() bool {
	era, _ := c.failover.current()
	return c.era == era && c.driverConn.IsValid()
}

// ResetSession is called when the connection is taken from its pool.
func (c *connection) ResetSession(ctx context.Context) error {
	if !c.IsValid() {
		return driver.ErrBadConn
	}
	return c.driverConn.ResetSession(ctx)
}
