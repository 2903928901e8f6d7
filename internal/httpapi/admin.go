package httpapi

import (
	"net/http"
	"strings"

	"github.com/klauspost/compress/gzhttp"

	"plangraph/examples/storefront"
	"plangraph/internal/access"
	"plangraph/internal/console"
	"plangraph/internal/graphiql"
	"plangraph/models"
)

var errSignedOut = models.Errorf(models.CodeUnauthenticated, "sign in at /admin first; programs use /graphql")

// GraphiQL and the storefront ask the "graphql" that is beside them, so each gets one of its own.
var consoleAPIRoutes = []string{"/admin/graphql", "/admin/explorer/graphql", "/admin/preview/{list}/graphql"}

// routeAdmin adds all that is under /admin. No other route looks at the session's cookie, and none of these allows CORS.
func (s *Server) routeAdmin(routes *http.ServeMux) {
	pages := gzhttp.GzipHandler(console.Handler())
	routes.Handle("GET /admin", pages)
	routes.Handle("GET /admin/", pages)
	routes.HandleFunc("GET /admin/session", s.serveSessionState)
	routes.HandleFunc("POST /admin/session", ownOriginOnly(s.serveSignIn))
	routes.HandleFunc("DELETE /admin/session", ownOriginOnly(s.serveSignOut))

	for route, field := range map[string]access.Field{
		"GET /admin/sheets/": likeReading, "POST /admin/sheets/preview": likeReading, "POST /admin/sheets/": likeChanging,
	} {
		sheets := s.staffOnly(field, s.passOf, s.Sheets) // programs may use these with a token
		routes.Handle(route, s.withSession(sheets, sheets))
	}

	api := s.withSession(http.HandlerFunc(s.serveConsoleAPI), http.HandlerFunc(s.refuseSignedOut))
	for _, route := range consoleAPIRoutes {
		routes.Handle("GET "+route, api)
		routes.Handle("POST "+route, api)
	}
	for route, page := range map[string]http.Handler{
		"/admin/explorer/":            http.StripPrefix("/admin/explorer", graphiql.Handler()),
		"/admin/preview/{list}/shop/": http.HandlerFunc(s.servePreview),
	} {
		routes.Handle("GET "+route, s.withSession(gzhttp.GzipHandler(page), http.HandlerFunc(sendToSignIn)))
	}
}

func (s *Server) serveConsoleAPI(w http.ResponseWriter, r *http.Request) {
	if list := r.PathValue("list"); list != "" {
		r.Header.Set(priceListHeader, list)
	}
	s.serveGraphQL(w, r)
}

func (s *Server) refuseSignedOut(w http.ResponseWriter, r *http.Request) {
	s.refuse(w, r, http.StatusUnauthorized, errSignedOut)
}

func (s *Server) refuse(w http.ResponseWriter, r *http.Request, status int, err error) {
	w.Header()["Cache-Control"] = noStore
	errorReply(status, s.Engine.Refusal(r.Context(), err)).send(w, r, accepted{})
}

func (s *Server) servePreview(w http.ResponseWriter, r *http.Request) {
	list := r.PathValue("list")
	http.StripPrefix("/admin/preview/"+list, storefront.Shop{Name: s.Shop.Name, PreviewOf: list}.Handler()).ServeHTTP(w, r)
}

// sendToSignIn redirects by a relative URL, which keeps a proxy's path.
func sendToSignIn(w http.ResponseWriter, r *http.Request) {
	depth := strings.Count(strings.TrimPrefix(r.URL.EscapedPath(), "/admin/"), "/")
	w.Header().Set("Location", strings.Repeat("../", depth))
	writeText(w, http.StatusFound, "sign in first\n")
}
