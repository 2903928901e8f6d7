package kit

import (
	"io"
	"net"
	"sync"
	"testing"
)

// Cable is a TCP proxy in front of the test's database.
type Cable struct {
	// Host is where it listens.
	Host string

	mu              sync.Mutex
	isCut, isFrozen bool
	connections     []net.Conn
}

// NewCable passes connections on to a host and port until the test ends.
func NewCable(t *testing.T, target string) *Cable {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Must(t, err)
	c := &Cable{Host: listener.Addr().String()}
	t.Cleanup(func() { listener.Close(); c.Cut() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			c.join(client, target)
		}
	}()
	return c
}

func (c *Cable) join(client net.Conn, target string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	server, err := net.Dial("tcp", target)
	if c.connections = append(c.connections, client); err != nil {
		return
	}
	if c.connections = append(c.connections, server); c.isCut {
		server.Close()
	}
	for from, to := range map[net.Conn]net.Conn{client: server, server: client} {
		go func() {
			_, _ = io.Copy(through{c, to}, from)
			to.Close()
		}()
	}
}

type through struct {
	*Cable
	to net.Conn
}

func (w through) Write(p []byte) (int, error) {
	w.mu.Lock()
	isFrozen := w.isFrozen
	w.mu.Unlock()
	if isFrozen {
		return len(p), nil
	}
	return w.to.Write(p)
}

// Cut closes all connections, and any that follow.
func (c *Cable) Cut() { c.set(true, false) }

// Freeze keeps connections open, and passes nothing on.
func (c *Cable) Freeze() { c.set(false, true) }

// Mend lets new connections work.
func (c *Cable) Mend() { c.set(false, false) }

func (c *Cable) set(isCut, isFrozen bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.isCut, c.isFrozen = isCut, isFrozen; !isFrozen {
		for _, connection := range c.connections {
			connection.Close()
		}
		c.connections = nil
	}
}
