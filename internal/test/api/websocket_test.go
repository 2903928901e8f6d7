package api

import (
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/tidwall/gjson"

	"plangraph/internal/httpapi"
	"plangraph/internal/test/kit"
)

const (
	introduction = `{"type": "connection_init"}`
	subscription = `{"type": "subscribe", "id": "a", "payload": {"query": "` + catalogChanged + `"}}`
)

func TestABreachOfTheProtocolClosesWithItsCode(t *testing.T) {
	t.Parallel()
	s := kit.Start(t, kit.SQLite(t), kit.Setup{})
	for _, c := range []struct {
		code     websocket.StatusCode
		messages []string
	}{
		{4400, []string{`not JSON`}},
		{4400, []string{`{"type": "connection_init", "payload": 5}`}},
		{4400, []string{introduction, `[]`}},
		{4400, []string{introduction, `{"type": "start", "id": "a", "payload": {"query": "{ __typename }"}}`}},
		{4400, []string{introduction, `{"type": "next", "id": "a", "payload": {}}`}},
		{4400, []string{introduction, `{"type": "subscribe", "payload": {"query": "{ __typename }"}}`}},
		{4400, []string{introduction, `{"type": "subscribe", "id": "a"}`}},
		{4400, []string{introduction, `{"type": "subscribe", "id": "a", "payload": {}}`}},
		{4400, []string{introduction, `{"type": "complete"}`}},
		{4401, []string{subscription}},
		{4409, []string{introduction, subscription, subscription}},
		{4429, []string{introduction, introduction}},
	} {
		socket := s.Dial(t)
		for _, message := range c.messages {
			kit.Must(t, socket.Write(message))
		}
		kit.Equal(t, kit.JSON(c.messages), socket.AwaitClose(t), c.code)
	}
	kit.Eventually(t, "all are closed", func() bool { return s.Metric(t, openStreams) == 0 })

	impatient := kit.Start(t, kit.SQLite(t), withStreams(httpapi.StreamLimits{Patience: 50 * time.Millisecond}))
	kit.Equal(t, "a client that says nothing", impatient.Dial(t).AwaitClose(t), 4408)
}

func TestWhatTheProtocolAllowsKeepsAWebsocketOpen(t *testing.T) {
	s := quickStreams(t)
	socket := s.Dial(t)
	answerTo := func(messages ...string) string {
		for _, message := range messages {
			kit.Must(t, socket.Write(message))
		}
		return socket.Receive(t).Get("[type,id]").Raw
	}
	kit.Equal(t, "before the introduction", answerTo(`{"type": "pong"}`, `{"type": "ping"}`), `["pong"]`)
	kit.Equal(t, "the introduction", answerTo(introduction), `["connection_ack"]`)
	kit.Equal(t, "an invalid query", answerTo(`{"type": "subscribe", "id": "a", "payload": {"query": "{ nonsense }"}}`), `["error","a"]`)
	kit.Equal(t, "what follows the error", answerTo(`{"type": "complete", "id": "unknown"}`, `{"type": "ping"}`), `["pong"]`)

	// An ID is free as soon as the client has ended its operation, and the old one's end must not touch the new one.
	for range 10 {
		kit.Must(t, socket.Write(subscription))
		kit.Must(t, socket.Write(`{"type": "complete", "id": "a"}`))
	}
	for got := answerTo(subscription, `{"type": "ping"}`); got != `["pong"]`; got = answerTo() {
		kit.Equal(t, "before the last use of the ID", got, `["complete","a"]`)
	}
	// The protocol does not say when a subscription has begun, so prices change until it tells of one.
	const event = `["next","a"]`
	percent := 0
	kit.Eventually(t, "the subscription tells of a change", func() bool {
		percent++
		s.SetRule(t, markup(algerian, percent))
		got := answerTo(`{"type": "ping"}`)
		if got != `["pong"]` {
			kit.Equal(t, "after a change", got, event)
		}
		return got != `["pong"]`
	})
	got := answerTo(`{"type": "complete", "id": "a"}`)
	for got == event || got == `["pong"]` { // which were under way
		got = answerTo()
	}
	kit.Equal(t, "after the client ends it", got, `["complete","a"]`)
}

// olderSocket speaks the protocol of subscriptions-transport-ws.
type olderSocket struct{ kit.Socket }

func connectOlder(t *testing.T, c kit.Client, payload object) olderSocket {
	s := olderSocket{c.DialWith(t, "graphql-ws")}
	s.Send(t, object{"type": "connection_init", "payload": payload})
	return s
}

func (s olderSocket) start(t *testing.T, id, query string) {
	s.Send(t, object{"type": "start", "id": id, "payload": object{"query": query}})
}

func (s olderSocket) await(t *testing.T, kind string) gjson.Result {
	for {
		if message := s.Receive(t); message.Get("type").String() == kind {
			return message
		}
	}
}

func (s olderSocket) run(t *testing.T, query string) kit.Reply {
	s.start(t, "once", query)
	defer s.await(t, "complete")
	return kit.Reply{Body: s.await(t, "data").Get("payload").Raw}
}

func TestTheOlderWebsocketProtocolIsServed(t *testing.T) {
	s := quickStreams(t)
	public := connectOlder(t, s.Client, nil)
	public.await(t, "connection_ack")
	for range 3 {
		public.await(t, "ka")
	}
	public.start(t, "changes", `subscription { catalogChanged { changedAt } }`)
	public.start(t, "changes", catalogChanged) // takes the place of the first
	expectError(t, public.run(t, adminQuery), "UNAUTHENTICATED", "admin token")
	expectError(t, public.run(t, `{ nonsense }`), "GRAPHQL_VALIDATION_FAILED", "nonsense")
	expectError(t, public.run(t, queriesOverALimit()[0].query), "QUERY_TOO_COMPLEX", "limit")
	s.SetRule(t, markup(algerian, 25))
	event := public.await(t, "data")
	kit.Equal(t, "the event", []any{event.Get("id").String(), event.Get("payload.data.catalogChanged.revision").Exists()}, []any{"changes", true})

	for _, admin := range []olderSocket{connectOlder(t, s.Admin(), nil), connectOlder(t, s.Client, object{"Authorization": "Bearer " + kit.AdminToken})} {
		kit.Equal(t, "rules", admin.run(t, adminQuery).At("data.priceRules.totalCount").Int(), 1)
	}
	wrong := connectOlder(t, s.Client, object{"Authorization": "Bearer wrong"})
	wrong.await(t, "connection_error")
	kit.Equal(t, "close code", wrong.AwaitClose(t), 4403)
	kit.Equal(t, "of both protocols", s.DialWith(t, "graphql-ws", "graphql-transport-ws").Conn.Subprotocol(), "graphql-transport-ws")
}

func TestTheOlderWebsocketProtocolHasTheSameLimits(t *testing.T) {
	t.Parallel()
	s := kit.Start(t, kit.SQLite(t), withStreams(httpapi.StreamLimits{Operations: 1, Patience: time.Second}))
	socket := connectOlder(t, s.Client, nil)
	socket.start(t, "changes", catalogChanged)
	expectError(t, socket.run(t, catalogChanged), "RATE_LIMITED", "subscription limit of 1")
	kit.Eventually(t, "a client that no longer reads is dropped", func() bool { return s.Metric(t, openStreams) == 0 })
}
