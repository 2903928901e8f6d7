package upgrade

import (
	"crypto/tls"
	"encoding/binary"
	"io"
	"net"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"plangraph/internal/test/kit"
)

var writes = regexp.MustCompile(`^\s*(CREATE|ALTER|DROP|RENAME|INSERT|REPLACE|UPDATE|DELETE|COMMIT)\b`)

// tripwire is a proxy in front of MySQL. It lets a statement that writes run, and if none has come at that point before,
// keeps its answer back and reports it. Each run therefore gets one statement further than the last.
type tripwire struct {
	address  string
	tripped  chan string
	identity *tls.Config

	mu sync.Mutex
	// seen holds pairs of a statement and the one before it, since some statements occur twice.
	seen map[[2]string]bool
}

func newTripwire(t *testing.T, db *kit.Database) *tripwire {
	address, err := url.Parse(db.Address)
	kit.Must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	kit.Must(t, err)
	t.Cleanup(func() { listener.Close() })
	target := address.Host
	address.Host = listener.Addr().String()
	w := &tripwire{address: address.String(), tripped: make(chan string, 10), identity: selfSigned(), seen: map[[2]string]bool{}}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go w.relay(client, target)
		}
	}()
	return w
}

func (w *tripwire) relay(client net.Conn, target string) {
	defer client.Close()
	server, err := net.Dial("tcp", target)
	if err != nil {
		return
	}
	defer server.Close()
	if client, server, err = w.introduce(client, server); err != nil {
		return
	}
	awaited := make(chan string, 1)
	go func() {
		for answer := make([]byte, 64<<10); ; {
			size, err := server.Read(answer)
			if err != nil {
				return
			}
			select {
			case statement := <-awaited:
				w.tripped <- statement
				return
			default:
				_, _ = client.Write(answer[:size])
			}
		}
	}()
	for previous := ""; ; {
		packet, statement, err := readPacket(client)
		if err != nil {
			return
		}
		if writes.MatchString(statement) && !strings.Contains(statement, "goose_lock") {
			// The values differ from run to run.
			shape := regexp.MustCompile(`\d{6,}`).ReplaceAllString(statement[:min(len(statement), 100)], "")
			if w.isNew(previous, shape) {
				awaited <- shape
			}
			previous = shape
		}
		_, _ = server.Write(packet)
	}
}

// introduce passes the greeting and its answer on. If that asks for TLS, it returns a TLS connection to each side, so
// that the statements can still be read.
func (w *tripwire) introduce(client, server net.Conn) (net.Conn, net.Conn, error) {
	greeting, _, err := readPacket(server)
	if err != nil {
		return nil, nil, err
	}
	_, _ = client.Write(greeting)
	answer, _, err := readPacket(client)
	if err != nil {
		return nil, nil, err
	}
	_, _ = server.Write(answer)
	const requestForTLS = 4 + 32 // bytes; a login is longer
	if len(answer) != requestForTLS {
		return client, server, nil
	}
	return tls.Server(client, w.identity), tls.Client(server, &tls.Config{InsecureSkipVerify: true}), nil
}

// selfSigned borrows the certificate of httptest.
func selfSigned() *tls.Config {
	server := httptest.NewTLSServer(nil)
	defer server.Close()
	return &tls.Config{Certificates: server.TLS.Certificates}
}

func (w *tripwire) isNew(previous, statement string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	pair := [2]string{previous, statement}
	defer func() { w.seen[pair] = true }()
	return !w.seen[pair]
}

// readPacket reads three bytes of length, a number, and a payload. That of a query is the byte 3 and the statement.
func readPacket(from io.Reader) (packet []byte, statement string, err error) {
	header := make([]byte, 4)
	if _, err := io.ReadFull(from, header); err != nil {
		return nil, "", err
	}
	payload := make([]byte, binary.LittleEndian.Uint32(header)&0xffffff)
	_, err = io.ReadFull(from, payload)
	if text, isQuery := strings.CutPrefix(string(payload), "\x03"); isQuery {
		statement = text
	}
	return append(header, payload...), statement, err
}
