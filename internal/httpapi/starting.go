package httpapi

import (
	"net/http"

	"github.com/vektah/gqlparser/v2/gqlerror"

	"plangraph/models"
)

// secondsUntilReady is a guess, for Retry-After. Most catalogs are read sooner.
const secondsUntilReady = "2"

// Starting answers in place of a [Server] until there is one. It needs no database.
func Starting(corsOrigins []string) http.Handler {
	const reason = "the server is starting; try again"
	refusal := errorReply(http.StatusServiceUnavailable, gqlerror.List{
		{Message: reason, Extensions: map[string]any{"code": string(models.CodeUnavailable)}},
	})
	refuseOperation := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Retry-After", secondsUntilReady)
		w.Header()["Cache-Control"] = noStore
		refusal.send(w, r, parseAccept(r.Header.Get("Accept")))
	})

	routes := http.NewServeMux()
	routes.Handle("GET /healthz", serveText("ok\n"))
	// Without CORS, a page on another origin could not read the refusal.
	api := newCORS(corsOrigins).Handler(refuseOperation)
	routes.Handle(graphQLRoute, api)
	routes.Handle(graphQLRouteWithSlash, api)
	for _, route := range consoleAPIRoutes {
		routes.Handle(route, refuseOperation)
	}
	routes.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", secondsUntilReady)
		w.Header().Set("Refresh", secondsUntilReady) // a browser then loads the page by itself
		writeText(w, http.StatusServiceUnavailable, reason+"\n")
	})
	return routes
}
