package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/coder/websocket"
)

const (
	currentProtocol = "graphql-transport-ws"
	// olderProtocol is that of subscriptions-transport-ws. Despite its name, the graphql-ws library speaks the other.
	olderProtocol = "graphql-ws"

	closeForbidden = 4403
)

// violation is a breach of the protocol, with the close code that graphql-transport-ws gives it.
type violation struct {
	code   int
	reason string
}

func (v *violation) Error() string { return v.reason }

var (
	invalidMessage  = &violation{4400, "Invalid message received"}
	notIntroduced   = &violation{4401, "Unauthorized"}
	introducedLate  = &violation{4408, "Connection initialisation timeout"}
	introducedTwice = &violation{4429, "Too many initialisation requests"}
)

func duplicateID(id string) *violation {
	return &violation{4409, fmt.Sprintf("Subscriber for %.20s already exists", id)} // a reason has at most 123 bytes
}

// frame is the envelope of both protocols.
type frame struct {
	ID      string          `json:"id,omitempty"`
	Type    string          `json:"type"`
	Payload json.RawMessage `json:"payload,omitempty"`
}

// protocolConn stands between a client and gqlgen's transport, and keeps the rules that gqlgen does not: it closes
// with the protocol's codes, tracks operations' IDs, and sends nothing after an operation's error.
type protocolConn struct {
	*impatientConn
	isOlder      bool
	introduction *time.Timer

	// These belong to the reading goroutine.
	isIntroduced bool
	started      int
	forGqlgen    []frame

	mu sync.Mutex
	// operations are by the client's ID.
	operations map[string]openOperation
}

type openOperation struct {
	// uniqueID is what gqlgen knows it by. A client may use an ID again before gqlgen has cleared up after the last use.
	uniqueID  string
	isStopped bool
}

func newProtocolConn(conn *impatientConn) *protocolConn {
	c := &protocolConn{impatientConn: conn, isOlder: conn.Subprotocol() == olderProtocol, operations: map[string]openOperation{}}
	c.introduction = time.AfterFunc(conn.patience, func() { _ = c.closeFor(introducedLate) })
	return c
}

func (c *protocolConn) closeFor(v *violation) error {
	_ = c.WriteClose(v.code, v.reason)
	return v
}

// NextReader gives gqlgen the next message that it should see.
func (c *protocolConn) NextReader() (int, io.Reader, error) {
	for len(c.forGqlgen) == 0 {
		_, text, err := c.Read(context.Background())
		if err != nil {
			return 0, nil, err
		}
		if broken := c.receive(text); broken != nil {
			return 0, nil, c.closeFor(broken)
		}
	}
	next := c.forGqlgen[0]
	c.forGqlgen = c.forGqlgen[1:]
	return int(websocket.MessageText), bytes.NewReader(mustMarshal(next)), nil
}

func (c *protocolConn) pass(m frame) { c.forGqlgen = append(c.forGqlgen, m) }

func (c *protocolConn) receive(text []byte) *violation {
	var m frame
	if json.Unmarshal(text, &m) != nil {
		return invalidMessage
	}
	switch {
	case m.Type == "connection_init":
		return c.introduce(m)
	case !c.isOlder && m.Type == "subscribe", c.isOlder && m.Type == "start":
		return c.start(m)
	case !c.isOlder && m.Type == "complete", c.isOlder && m.Type == "stop":
		return c.stop(m)
	case !c.isOlder && m.Type == "ping":
		_ = c.write(mustMarshal(frame{Type: "pong", Payload: m.Payload})) // gqlgen would refuse one before connection_init
	case !c.isOlder && m.Type == "pong":
		if c.isIntroduced {
			c.pass(m)
		}
	case c.isOlder && m.Type == "connection_terminate":
		c.pass(m)
	default:
		return invalidMessage
	}
	return nil
}

func (c *protocolConn) introduce(m frame) *violation {
	if c.isIntroduced {
		return introducedTwice
	}
	if m.Payload = withoutEmptyObject(m.Payload); m.Payload != nil && m.Payload[0] != '{' {
		return invalidMessage
	}
	c.isIntroduced = true
	c.introduction.Stop()
	c.pass(m)
	return nil
}

func (c *protocolConn) start(m frame) *violation {
	params, refused := decodeBody(string(m.Payload))
	switch {
	case m.ID == "" || refused != nil:
		return invalidMessage
	case !c.isIntroduced:
		return notIntroduced
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if earlier, isOpen := c.operations[m.ID]; isOpen && !earlier.isStopped {
		if !c.isOlder {
			return duplicateID(m.ID)
		}
		c.pass(frame{ID: earlier.uniqueID, Type: "stop"}) // in the older protocol, the new one takes its place
	}
	c.started++
	uniqueID := strconv.Itoa(c.started) + ":" + m.ID
	c.operations[m.ID] = openOperation{uniqueID: uniqueID}
	c.pass(frame{ID: uniqueID, Type: m.Type, Payload: mustMarshal(params)})
	return nil
}

func (c *protocolConn) stop(m frame) *violation {
	if m.ID == "" {
		return invalidMessage
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if operation, isOpen := c.operations[m.ID]; isOpen {
		c.operations[m.ID] = openOperation{uniqueID: operation.uniqueID, isStopped: true}
		c.pass(frame{ID: operation.uniqueID, Type: m.Type})
	}
	return nil
}

// WriteJSON sends one of gqlgen's messages, whose type is not exported, unless its operation is over for the client.
func (c *protocolConn) WriteJSON(fromGqlgen any) error {
	var m frame
	if err := json.Unmarshal(mustMarshal(fromGqlgen), &m); err != nil {
		return err
	}
	if c.isOlder && m.Type == "error" {
		// Its clients expect a single error in an "error" message, and a list only as a result.
		m.Type, m.Payload = "data", fmt.Appendf(nil, `{"errors":%s}`, m.Payload)
	}
	if m.ID != "" && !c.addressToClient(&m) {
		return nil
	}
	return c.write(mustMarshal(m))
}

// addressToClient puts the client's ID back, and reports whether the client still expects the message.
func (c *protocolConn) addressToClient(m *frame) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	_, id, _ := strings.Cut(m.ID, ":")
	operation := c.operations[id]
	if operation.uniqueID != m.ID {
		return false
	}
	m.ID = id
	if m.Type == "complete" || m.Type == "error" {
		delete(c.operations, id)
		return true
	}
	return !operation.isStopped
}
