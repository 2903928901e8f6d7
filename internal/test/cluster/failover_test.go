//go:build cluster

package cluster

import (
	"io"
	"net"
	"net/http"
	"sync/atomic"
	"testing"

	"plangraph/internal/test/kit"
)

// endpoint is like a hosting service's name for the primary: moving it leaves open connections where they are.
type endpoint struct {
	host   string
	target atomic.Pointer[mariadb]
}

func newEndpoint(t *testing.T, target *mariadb) *endpoint {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	kit.Must(t, err)
	t.Cleanup(func() { listener.Close() })
	e := &endpoint{host: listener.Addr().String()}
	e.target.Store(target)
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go e.forward(client)
		}
	}()
	return e
}

func (e *endpoint) forward(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", e.target.Load().host)
	if err != nil {
		return
	}
	go func() {
		defer server.Close()
		_, _ = io.Copy(server, client)
	}()
	_, _ = io.Copy(client, server)
}

func pagePrice(t *testing.T, c kit.Client) string {
	return c.Post(t, `{ plans { nodes { price { amount } } } }`, nil).At("data.plans.nodes.0.price.amount").String()
}

func startPrimaryAndReplica(t *testing.T) (primary, replica *mariadb) {
	primary, replica = startMariaDB(t, "--log-bin=binlog", "--server-id=1"), startMariaDB(t, "--server-id=2")
	replica.Exec(t, "CHANGE MASTER TO MASTER_HOST = '127.0.0.1', MASTER_USER = 'root', MASTER_PORT = "+portOf(primary.host))
	replica.Exec(t, "START SLAVE")
	primary.addUser(t)
	return primary, replica
}

func promote(t *testing.T, primary, replica *mariadb) {
	position := primary.Column(t, "SELECT @@gtid_binlog_pos")[0]
	kit.Equal(t, "the wait for the replica", replica.Column(t, "SELECT MASTER_GTID_WAIT(?, 60)", position), []string{"0"})
	replica.Exec(t, "STOP SLAVE")
}

func TestAFailoverThatLeavesTheOldPrimaryUpAndReadOnly(t *testing.T) {
	t.Parallel()
	old, next := startPrimaryAndReplica(t)
	primary := newEndpoint(t, old)
	writer := startShop(t, at(primary.host))
	reader := kit.Start(t, at(primary.host), kit.Setup{})
	kit.Equal(t, "the page before", pagePrice(t, reader.Client), "100.00")

	old.Exec(t, "SET GLOBAL read_only = 1")
	kit.Equal(t, "a change without a primary", writer.Admin().Post(t, fixPrice(planA, 140), nil).Code(), "UNAVAILABLE")
	kit.Eventually(t, "the reader notices", func() bool { return len(reader.Log.Lines("the database is read-only")) > 0 })
	kit.Equal(t, "a quote without a primary", reader.Post(t, quoteQuery(planA), nil).At(quotedPrice).String(), "100.00")

	promote(t, old, next)
	primary.target.Store(next)
	writer.Admin().Data(t, fixPrice(planA, 150), nil)
	kit.Equal(t, "the writer's quote", writer.Post(t, quoteQuery(planA), nil).At(quotedPrice).String(), "150.00")
	kit.Equal(t, "the writer's page", pagePrice(t, writer.Client), "150.00")
	kit.Eventually(t, "the reader finds the new primary", func() bool { return len(reader.Log.Lines("writable again")) > 0 })
	kit.Equal(t, "the reader's quote", reader.Post(t, quoteQuery(planA), nil).At(quotedPrice).String(), "150.00")
	kit.Eventually(t, "the reader's page follows", func() bool { return pagePrice(t, reader.Client) == "150.00" })
	kit.Equal(t, "/readyz", reader.Do(t, http.MethodGet, "/readyz", "").Status, http.StatusOK)
}

func TestConnectionsFollowTheAddressEvenIfTheOldServerStaysWritable(t *testing.T) {
	t.Parallel()
	old, next := startPrimaryAndReplica(t)
	primary := newEndpoint(t, old)
	reader := startShop(t, at(primary.host))
	promote(t, old, next)
	primary.target.Store(next)
	kit.Start(t, at(primary.host), kit.Setup{}).Admin().Data(t, fixPrice(planA, 150), nil)
	kit.Eventually(t, "the page and the quote follow", func() bool {
		return reader.Post(t, quoteQuery(planA), nil).At(quotedPrice).String() == "150.00" && pagePrice(t, reader.Client) == "150.00"
	})
}
