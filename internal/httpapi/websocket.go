package httpapi

import (
	"context"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/99designs/gqlgen/graphql"
	"github.com/99designs/gqlgen/graphql/handler/transport"
	"github.com/coder/websocket"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"plangraph/internal/engine"
	"plangraph/internal/limits"
)

// websocketProtocols are in the order of preference.
var websocketProtocols = []string{currentProtocol, olderProtocol}

func offersAKnownProtocol(r *http.Request) bool {
	for offered := range strings.SplitSeq(strings.Join(r.Header.Values("Sec-Websocket-Protocol"), ","), ",") {
		if slices.Contains(websocketProtocols, strings.TrimSpace(offered)) {
			return true
		}
	}
	return false
}

func (x *exchange) serveWebsocket() *refusal {
	if !offersAKnownProtocol(x.r) {
		return badRequest(http.StatusBadRequest, "the websocket subprotocol must be %s or %s", currentProtocol, olderProtocol)
	}
	if origin := x.r.Header.Get("Origin"); origin != "" && !strings.HasSuffix(origin, "://"+x.r.Host) && !x.cors.OriginAllowed(x.r) {
		return badRequest(http.StatusForbidden, "this origin is not in PLANGRAPH_CORS_ORIGINS")
	}
	return x.streams.hold(x.r.Context(), x.w, func(ctx context.Context) {
		// The origin was checked above.
		conn, err := websocket.Accept(x.w, x.r, &websocket.AcceptOptions{Subprotocols: websocketProtocols, InsecureSkipVerify: true})
		if err != nil {
			return // Accept has answered
		}
		sock := &socket{Engine: x.Engine, exchange: x, conn: newProtocolConn(newImpatientConn(conn, x.streams.limits.Patience))}
		defer sock.conn.Close() // gqlgen leaves it open after some failures
		if sock.conn.isOlder {
			go sock.conn.expectPongs(ctx) // that protocol has no ping of its own
		}
		transport.Websocket{
			Implementation:        sock,
			InitFunc:              sock.introduce,
			PingPongInterval:      x.streams.limits.Patience,
			KeepAlivePingInterval: x.streams.limits.Heartbeat,
			// Above the request limit, so that a query just over it still gets a coded error.
			PayloadReadLimit: new(int64(2 * limits.MaxRequestBytes)),
		}.Do(x.w, x.r.WithContext(ctx), sock)
	})
}

// socket adapts gqlgen's websocket transport. It gives it the connection, and runs its operations under limits of its own.
type socket struct {
	*engine.Engine
	exchange   *exchange
	conn       *protocolConn
	operations atomic.Int32
	// latest is the caller as last checked, which is before each operation.
	latest atomic.Pointer[engine.Caller]
}

// gqlgen looks for these, and would do without them in silence.
var (
	_ transport.WebsocketReadLimiter   = (*protocolConn)(nil)
	_ transport.WebsocketReadDeadliner = (*protocolConn)(nil)
)

// Accept implements [transport.WebsocketImplementation].
func (s *socket) Accept(http.ResponseWriter, *http.Request, transport.WebsocketAcceptOptions) (transport.WebsocketConn, error) {
	return s.conn, nil
}

// introduce takes the token and the price list from connection_init, because a browser cannot set a header on a websocket.
func (s *socket) introduce(ctx context.Context, payload transport.InitPayload) (context.Context, *transport.InitPayload, error) {
	x := s.exchange
	chosenList := x.r.Header.Get(priceListHeader)
	for name := range payload {
		if strings.EqualFold(name, priceListHeader) {
			chosenList = payload.GetString(name)
		}
	}
	var refused *refusal
	if authorization := payload.Authorization(); authorization != "" && !isForAProxy(authorization) {
		x.caller, refused = x.identify(ctx, authorization, chosenList)
	} else if x.isAdmin() {
		x.caller, refused = x.adminOn(ctx, x.pass, chosenList)
	}
	if refused != nil {
		code, reason := closeForbidden, "Forbidden"
		if refused.status == http.StatusServiceUnavailable {
			code, reason = int(websocket.StatusTryAgainLater), "Try again later"
		} else {
			x.slowDown(x.r)
		}
		return transport.WithWebsocketCloseCode(transport.AppendCloseReason(ctx, reason), code), nil, refused.err
	}
	x.onRevoked(ctx, x.caller, func() { _ = s.conn.WriteClose(closeForbidden, "Forbidden") })
	return engine.WithCaller(ctx, x.forEngine(false)), nil, nil
}

// CreateOperationContext runs in the connection's read loop, one operation at a time.
func (s *socket) CreateOperationContext(ctx context.Context, params *graphql.RawParams) (*graphql.OperationContext, gqlerror.List) {
	x := s.exchange
	operation := &graphql.OperationContext{}
	var errs gqlerror.List
	renewed, err := x.renew(ctx, x.caller)
	switch limit := x.streams.limits.Operations; {
	case err != nil: // the connection is about to be closed, or the database is away
		errs = s.Refusal(ctx, err)
	case x.rates.wait(x.r) > 0:
		errs = s.Refusal(ctx, x.rates.exceeded())
	case int(s.operations.Load()) >= limit:
		errs = s.Refusal(ctx, tooManySubscriptions(limit, "operations on one websocket"))
	default:
		s.latest.Store(new(renewed.forEngine(false)))
		operation, errs = s.Engine.CreateOperationContext(ctx, params)
	}
	if len(errs) > 0 {
		s.logFailure(ctx, nameForLog(params, operation), errs)
	} else {
		s.operations.Add(1)
	}
	return operation, errs
}

// DispatchOperation frees the operation's place after its last response.
func (s *socket) DispatchOperation(ctx context.Context, operation *graphql.OperationContext) (graphql.ResponseHandler, context.Context) {
	responses, ctx := s.Engine.DispatchOperation(engine.WithCaller(ctx, *s.latest.Load()), operation)
	return func(ctx context.Context) *graphql.Response {
		response := responses(ctx)
		if response == nil {
			s.operations.Add(-1)
		} else if len(response.Errors) > 0 {
			s.logFailure(ctx, nameForLog(&graphql.RawParams{}, operation), response.Errors)
		}
		return response
	}, ctx
}

// logFailure is needed because the request's own line is written only when the websocket closes.
func (s *socket) logFailure(ctx context.Context, name string, errs gqlerror.List) {
	s.exchange.Log.LogAttrs(ctx, slog.LevelInfo, "websocket operation failed", unlessEmpty("operation", name), slog.String("code", firstCode(errs)))
}
