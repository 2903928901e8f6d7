package database

import (
	"context"
	"database/sql/driver"
	"fmt"
	"sync/atomic"
)

// TooLargeError refuses a statement that the server would answer by closing the connection.
type TooLargeError struct{ size, limit int }

func (e TooLargeError) Error() string {
	return fmt.Sprintf("a statement of %d bytes is too large for the database, whose max_allowed_packet is %d; raise that setting", e.size, e.limit)
}

// packetLimit is the smallest max_allowed_packet that any connection has had, so what fits it fits them all.
type packetLimit struct{ bytes atomic.Int64 }

// mostStatementBytes is where larger statements stop being quicker.
const mostStatementBytes = 4 << 20

func newPacketLimit() *packetLimit {
	limit := &packetLimit{}
	limit.bytes.Store(mostStatementBytes)
	return limit
}

func (l *packetLimit) lowerTo(bytes int) {
	for known := l.bytes.Load(); int64(bytes) < known && !l.bytes.CompareAndSwap(known, int64(bytes)); {
		known = l.bytes.Load()
	}
}

// packetOverhead is the packet's header and command, with some to spare.
const packetOverhead = 16

// sizeInStatement is the most that a value takes once the driver has quoted and escaped it.
func sizeInStatement(value any) int {
	switch value := value.(type) {
	case string:
		const quotes = 2
		size := len(value) + quotes
		for i := range len(value) {
			if isEscaped[value[i]] {
				size++
			}
		}
		return size
	case []byte:
		return len("_binary") + sizeInStatement(string(value))
	default:
		return len("'2006-01-02 15:04:05.999999'") // which is longer than any number
	}
}

var isEscaped = [256]bool{0: true, '\n': true, '\r': true, 0x1a: true, '\'': true, '"': true, '\\': true}

func (c *connection) checkSize(statement string, args []driver.NamedValue) error {
	size := packetOverhead + len(statement)
	for _, arg := range args {
		size += sizeInStatement(arg.Value)
	}
	if size > c.maxPacket {
		return TooLargeError{size: size, limit: c.maxPacket}
	}
	return nil
}

func (c *connection) ExecContext(ctx context.Context, statement string, args []driver.NamedValue) (driver.Result, error) {
	if err := c.checkSize(statement, args); err != nil {
		return nil, err
	}
	result, err := c.driverConn.ExecContext(ctx, statement, args)
	return result, explainBinaryLog(err)
}

func (c *connection) QueryContext(ctx context.Context, statement string, args []driver.NamedValue) (driver.Rows, error) {
	if err := c.checkSize(statement, args); err != nil {
		return nil, err
	}
	return c.driverConn.QueryContext(ctx, statement, args)
}
