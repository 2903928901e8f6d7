package httpapi

import (
	"cmp"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"time"

	"plangraph/internal/logging"
)

const requestIDHeader = "X-Request-Id"

// recorder notes what a handler did with a request.
type recorder struct {
	http.ResponseWriter
	status int
	// isRoutine keeps the request out of the log, unless that is at debug level.
	isRoutine bool
	isStream  bool
}

func (r *recorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

// Unwrap lets [http.ResponseController] and the websocket library reach the connection.
func (r *recorder) Unwrap() http.ResponseWriter { return r.ResponseWriter }

// observe logs the route's pattern. A URL can hold a phone number or the webhook secret.
func (s *Server) observe(routes *http.ServeMux) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		started, id := time.Now(), strconv.FormatUint(rand.Uint64(), 36)
		w.Header()[requestIDHeader] = []string{id}
		w.Header()["X-Content-Type-Options"] = noSniff
		r = r.WithContext(logging.WithRequestID(r.Context(), id))
		response := &recorder{ResponseWriter: w, status: http.StatusOK}
		routes.ServeHTTP(response, r)

		took := time.Since(started)
		route := cmp.Or(r.Pattern[strings.IndexByte(r.Pattern, ' ')+1:], "unknown")
		s.Metrics.CountRequest(route, response.status)
		if !response.isStream {
			s.Metrics.TimeRequest(route, took)
		}
		level := slog.LevelInfo
		if response.isRoutine || response.status == http.StatusOK && route != "/graphql" {
			level = slog.LevelDebug
		}
		s.Log.LogAttrs(r.Context(), level, "request",
			slog.String("route", route), slog.Int("status", response.status), slog.Int64("us", took.Microseconds()))
	})
}

var noSniff = []string{"nosniff"}
