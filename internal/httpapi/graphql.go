package httpapi

import (
	"context"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"

	"plangraph/internal/engine"
	"plangraph/internal/mirror"
)

// WriteTimeout is how long a client may take over an answer.
const WriteTimeout = time.Minute

// exchange is one request to /graphql.
type exchange struct {
	*Server
	w *recorder
	r *http.Request
	caller
	request request
	// ifKeepable is the Cache-Control of an answer that has an ETag.
	ifKeepable []string
}

func (s *Server) serveGraphQL(w http.ResponseWriter, r *http.Request) {
	// Go would let a busy connection keep the processor from one request to the next. Letting those that
	// have waited go first takes a third off the slowest answers under load.
	runtime.Gosched()
	x := &exchange{Server: s, w: w.(*recorder), r: r, request: request{accepts: parseAccept(r.Header.Get("Accept"))}}
	if refused := x.serve(); refused != nil {
		x.send(errorReply(refused.status, s.Engine.Refusal(r.Context(), refused.err)))
	}
}

func (x *exchange) send(answer *reply) {
	x.w.errorCode = answer.errorCode
	x.w.Header()["Cache-Control"] = x.cacheControl(x.caller, false)
	if answer.etag != "" {
		x.w.Header()["Cache-Control"] = x.ifKeepable
	}
	if x.keyHash != "" {
		x.w.Header().Set(priceListHeader, x.priceList)
	}
	answer.send(x.w, x.r, x.request.accepts)
}

func (x *exchange) serve() (refused *refusal) {
	if x.rates.refuses(x.w, x.r) {
		return &refusal{http.StatusTooManyRequests, x.rates.exceeded()}
	}
	if x.caller, refused = x.identify(x.r.Context(), x.r.Header.Get("Authorization"), x.r.Header.Get(priceListHeader)); refused != nil {
		if refused.status == http.StatusUnauthorized {
			x.slowDown(x.r)
			challenge(x.w)
		}
		return refused
	}
	if strings.EqualFold(x.r.Header.Get("Upgrade"), "websocket") {
		return x.serveWebsocket()
	}
	if x.request, refused = readRequest(x.w, x.r, x.request.accepts, x.isAdmin()); refused != nil {
		return refused
	}
	x.request.priceList = x.priceList
	// Worked out before the answer is made. Afterwards, a promotion might just have started, and an answer from before it be kept.
	if x.request.isGet {
		x.ifKeepable = x.cacheControl(x.caller, true)
	}

	var state *mirror.State // stays nil for a request that bypasses the cache
	if x.cache != nil && !x.isAdmin() && !x.request.accepts.onlyEvents {
		state = x.Mirror.Cacheable()
	}
	if state != nil {
		if cached := x.cache.get(state, x.request); cached != nil {
			x.Metrics.CacheHits.Inc()
			x.w.isRoutine = true
			x.send(cached)
			return nil
		}
	}
	return x.execute(state)
}

func (x *exchange) execute(state *mirror.State) *refusal {
	params, refused := x.request.decode()
	if refused != nil {
		return refused
	}
	// A request that registers a persisted query must reach the engine each time: the query may have been evicted.
	if isPersisted(params) && params.Query != "" {
		state = nil
	}
	accepts := x.request.accepts
	ctx := engine.WithCaller(graphql.StartOperationTrace(x.r.Context()), x.forEngine(accepts.deferredParts))
	operation, errs := x.Engine.CreateOperationContext(ctx, params)
	x.w.operation = nameForLog(params, operation)
	if x.isAdmin() {
		x.allowWrite(engine.AdminTimeout + WriteTimeout)
	}

	switch {
	case len(errs) > 0 && accepts.onlyEvents:
		x.sendOneEvent(errorReply(http.StatusOK, errs))
	case len(errs) > 0:
		x.send(errorReply(x.statusOfInvalid(errs), errs))
	case x.request.isGet && operation.Operation.Operation == ast.Mutation:
		x.w.Header().Set("Allow", http.MethodPost)
		return badRequest(http.StatusMethodNotAllowed, "send mutations by POST")
	case operation.Operation.Operation == ast.Subscription:
		if accepts.subscription == nil {
			return badRequest(http.StatusBadRequest,
				"subscribe over a websocket, or with Accept: text/event-stream or multipart/mixed;subscriptionSpec=1.0")
		}
		ctx, end := context.WithCancel(ctx)
		defer end()
		x.onRevoked(ctx, x.caller, end)
		return x.streams.hold(ctx, x.w, func(ctx context.Context) { x.subscribe(ctx, operation, accepts.subscription) })
	case accepts.onlyEvents:
		responses, ctx := x.Engine.DispatchOperation(ctx, operation)
		x.sendOneEvent(resultReply(responses(ctx)))
	case accepts.deferredParts && strings.Contains(operation.RawQuery, "defer"):
		x.serveParts(ctx, operation)
	default:
		x.answer(ctx, operation, state)
	}
	return nil
}

// statusOfInvalid follows GraphQL over HTTP. An unknown persisted query is no fault: clients would stop using them after a 400.
func (x *exchange) statusOfInvalid(errs gqlerror.List) int {
	if x.request.accepts.graphQLResponse && firstCode(errs) != engine.CodePersistedQueryNotFound {
		return http.StatusBadRequest
	}
	return http.StatusOK
}

// answerMemory is for answers that are sent once and not kept. A larger answer allocates its own.
var answerMemory = sync.Pool{New: func() any { return new([32 << 10]byte) }}

func (x *exchange) answer(ctx context.Context, operation *graphql.OperationContext, state *mirror.State) {
	isShareable := !x.isAdmin() && (state != nil || x.request.isGet) && engine.IsShareable(operation)
	run := func(ctx context.Context) (answer *reply, isKeepable bool) {
		responses, ctx := x.Engine.DispatchOperation(ctx, operation)
		response := responses(ctx)
		answer = resultReply(response)
		isKeepable = isShareable && len(response.Errors) == 0
		if isKeepable && x.request.isGet {
			answer.etag = etagOf(answer.body)
		}
		return answer, isKeepable
	}
	if state == nil || !isShareable {
		memory := answerMemory.Get().(*[32 << 10]byte)
		defer answerMemory.Put(memory)
		answer, _ := run(engine.WithMemory(ctx, memory[:]))
		x.send(answer)
		return
	}
	x.Metrics.CacheMisses.Inc()
	// Others may be waiting for this execution, so it outlives a client that leaves.
	x.send(x.cache.fill(state, x.request, func() (*reply, bool) { return run(context.WithoutCancel(ctx)) }))
}

func (x *exchange) allowWrite(within time.Duration) {
	_ = http.NewResponseController(x.w).SetWriteDeadline(time.Now().Add(within))
}

// writeNow sends a piece of a streamed answer. A client that does not take it in time is dropped.
func (x *exchange) writeNow(pieces ...[]byte) error {
	if err := x.writeLast(pieces...); err != nil {
		return err
	}
	return http.NewResponseController(x.w).Flush()
}

// writeLast does not flush, so that the last piece travels together with the end of the body. urql aborts its
// request as soon as it has that piece, and on Node.js 20 it crashes if the body is still open then.
func (x *exchange) writeLast(pieces ...[]byte) error {
	x.allowWrite(x.streams.limits.Patience)
	for _, piece := range pieces {
		if _, err := x.w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}
