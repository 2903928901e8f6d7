package httpapi

import (
	"context"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/handler/transport"
	"github.com/coder/websocket"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"plangraph/internal/engine"
	"plangraph/internal/limits"
)

const (
	// The older protocol is not offered: it has no pong by which to tell a silent client.
	websocketProtocol = "graphql-transport-ws"
	closeForbidden    = 4403
)

func (x *exchange) serveWebsocket() *refusal {
	if !strings.Contains(strings.Join(x.r.Header.Values("Sec-Websocket-Protocol"), ","), websocketProtocol) {
		return badRequest(http.StatusBadRequest, "the websocket subprotocol must be %s", websocketProtocol)
	}
	if origin := x.r.Header.Get("Origin"); origin != "" && !strings.HasSuffix(origin, "://"+x.r.Host) && !x.cors.OriginAllowed(x.r) {
		return badRequest(http.StatusForbidden, "this origin is not in PLANGRAPH_CORS_ORIGINS")
	}
	return x.streams.hold(x.r.Context(), x.w, func(ctx context.Context) {
		sock := &socket{Engine: x.Engine, exchange: x}
		defer sock.hangUp()
		transport.Websocket{
			Implementation:   sock,
			InitFunc:         sock.introduce,
			InitTimeout:      x.streams.limits.Patience,
			PingPongInterval: x.streams.limits.Patience,
			// Above the request limit, so that a query just over it still gets a coded error.
			PayloadReadLimit: new(int64(2 * limits.MaxRequestBytes)),
		}.Do(x.w, x.r.WithContext(ctx), sock)
	})
}

// socket adapts gqlgen's websocket transport. It accepts the connection, and runs its operations under limits of its own.
type socket struct {
	*engine.Engine
	exchange   *exchange
	conn       connection
	operations atomic.Int32
}

type connection interface {
	transport.WebsocketConn
	transport.WebsocketReadLimiter
	transport.WebsocketReadDeadliner
}

// Accept implements [transport.WebsocketImplementation].
func (s *socket) Accept(w http.ResponseWriter, r *http.Request, options transport.WebsocketAcceptOptions) (transport.WebsocketConn, error) {
	options.Subprotocols = []string{websocketProtocol}
	originChecked := websocket.AcceptOptions{InsecureSkipVerify: true}
	conn, err := transport.CoderWebsocketImplementation{AcceptOptions: originChecked}.Accept(w, r, options)
	if err != nil {
		return nil, err
	}
	s.conn = conn.(connection)
	return impatient{s.conn, s.exchange.streams.limits.Patience}, nil
}

// hangUp covers the failed introductions after which gqlgen leaves the connection open.
func (s *socket) hangUp() {
	if s.conn != nil {
		_ = s.conn.Close()
	}
}

// introduce takes the token from connection_init, because a browser cannot set a header on a websocket.
func (s *socket) introduce(ctx context.Context, payload transport.InitPayload) (context.Context, *transport.InitPayload, error) {
	isAdmin, err := s.exchange.authenticate(payload.Authorization())
	if err != nil {
		return transport.WithWebsocketCloseCode(transport.AppendCloseReason(ctx, "Forbidden"), closeForbidden), nil, err
	}
	return engine.WithCaller(ctx, engine.Caller{IsAdmin: isAdmin || s.exchange.isAdmin}), nil, nil
}

// CreateOperationContext runs in the connection's read loop, one operation at a time.
func (s *socket) CreateOperationContext(ctx context.Context, params *graphql.RawParams) (*graphql.OperationContext, gqlerror.List) {
	x := s.exchange
	if x.rates.wait(x.r) > 0 {
		return &graphql.OperationContext{}, s.Refusal(ctx, x.rates.exceeded())
	}
	if limit := x.streams.limits.Operations; int(s.operations.Load()) >= limit {
		return &graphql.OperationContext{}, s.Refusal(ctx, tooManySubscriptions(limit, "operations on one websocket"))
	}
	operation, errs := s.Engine.CreateOperationContext(ctx, params)
	if len(errs) == 0 {
		s.operations.Add(1)
	}
	return operation, errs
}

// DispatchOperation frees the operation's place after its last response.
func (s *socket) DispatchOperation(ctx context.Context, operation *graphql.OperationContext) (graphql.ResponseHandler, context.Context) {
	responses, ctx := s.Engine.DispatchOperation(ctx, operation)
	return func(ctx context.Context) *graphql.Response {
		response := responses(ctx)
		if response == nil {
			s.operations.Add(-1)
		}
		return response
	}, ctx
}

// impatient drops a client that does not take a message. gqlgen would wait for ever.
type impatient struct {
	connection
	patience time.Duration
}

func (c impatient) WriteJSON(message any) error {
	defer time.AfterFunc(c.patience, func() { _ = c.Close() }).Stop()
	return c.connection.WriteJSON(message)
}
