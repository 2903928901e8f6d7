package httpapi

import (
	"cmp"
	"io"
	"net/http"
	"strings"

	"plangraph/models"
)

func serveText(text string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { writeText(w, http.StatusOK, text) })
}

func writeText(w http.ResponseWriter, status int, text string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_, _ = io.WriteString(w, text)
}

// serveReadiness does not look at providers: a server with an old catalog is still of use.
func (s *Server) serveReadiness(w http.ResponseWriter, _ *http.Request) {
	if !s.Store.IsReachable() {
		w.Header().Set("Retry-After", secondsUntilReady)
		writeText(w, http.StatusServiceUnavailable, "the database is unreachable\n")
		return
	}
	writeText(w, http.StatusOK, "ok\n")
}

// serveHook never reads the body. No provider documents one, so a hook can only mean "sync soon".
func (s *Server) serveHook(w http.ResponseWriter, r *http.Request) {
	provider, _ := models.ParseSlug(strings.ToLower(r.PathValue("provider")))
	switch {
	case s.WebhookSecret == "":
		writeText(w, http.StatusNotFound, "hooks are off: PLANGRAPH_WEBHOOK_SECRET is not set\n")
	case s.rates.refuses(w, r):
		writeText(w, http.StatusTooManyRequests, s.rates.exceeded().Error()+"\n")
	case !isSecret(cmp.Or(r.URL.Query().Get("secret"), bearerToken(r.Header.Get("Authorization"))), s.WebhookSecret):
		challenge(w)
		writeText(w, http.StatusUnauthorized, "send the webhook secret as a bearer token or as ?secret=\n")
	case !s.Syncer.Nudge(provider):
		writeText(w, http.StatusNotFound, "no such provider is configured\n")
	default:
		writeText(w, http.StatusAccepted, "a sync will follow\n")
	}
}
