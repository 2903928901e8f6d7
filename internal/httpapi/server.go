// Package httpapi is plangraph's front door: routes, authentication, transports and caching.
package httpapi

import (
	"context"
	"log/slog"
	"net/http"
	"net/netip"
	"sync"
	"time"

	"github.com/klauspost/compress/gzhttp"
	"github.com/rs/cors"

	"plangraph/examples/storefront"
	"plangraph/graph"
	"plangraph/internal/access"
	"plangraph/internal/engine"
	"plangraph/internal/graphiql"
	"plangraph/internal/metrics"
	"plangraph/internal/mirror"
	"plangraph/internal/store"
	"plangraph/internal/syncer"
)

const graphQLRoute, graphQLRouteWithSlash = "/graphql", "/graphql/{$}"

// Options configure a Server.
type Options struct {
	Engine  *engine.Engine
	Store   *store.Store
	Mirror  *mirror.Mirror
	Syncer  *syncer.Syncer
	Metrics *metrics.Metrics
	Log     *slog.Logger
	Now     func() time.Time

	AdminTokens    []string
	WebhookSecret  string
	CORSOrigins    []string
	RateLimit      float64
	TrustedProxies []netip.Prefix
	CacheBytes     int
	Streams        StreamLimits
	// SignInSecret, if set, signs in to the console as an admin token does. The demo's link holds it, so that it need not hold a token.
	SignInSecret string
	// Sheets is served to admins under /admin/sheets/.
	Sheets http.Handler
	// Shop is served at /shop if it has a name, or is the demo's.
	Shop storefront.Shop
}

// Server is an [http.Handler] for all routes.
type Server struct {
	http.Handler
	Options
	door *access.Door
	// scrapers holds the last pass of each key that has read the metrics, by the key's hash.
	scrapers sync.Map
	cors     *cors.Cors
	rates    *rateLimiter
	cache    *responseCache
	streams  *streams

	signInTries, bearerTries quotas
}

// New returns a Server. Call CloseStreams when it is done.
func New(options Options) *Server {
	s := &Server{
		Options:     options,
		door:        access.NewDoor(options.Store, options.AdminTokens),
		rates:       newRateLimiter(options.RateLimit, options.TrustedProxies),
		signInTries: newTries(options.TrustedProxies),
		bearerTries: newTries(options.TrustedProxies),
		cache:       newResponseCache(options.CacheBytes),
		streams:     newStreams(options.Streams, options.Metrics.OpenStreams),
		cors:        newCORS(options.CORSOrigins),
	}

	routes := http.NewServeMux()
	api := s.cors.Handler(http.HandlerFunc(s.serveGraphQL))
	routes.Handle(graphQLRoute, api)
	routes.Handle(graphQLRouteWithSlash, api)
	routes.Handle("GET /schema.graphql", s.cors.Handler(gzhttp.GzipHandler(serveText(graph.SDL()))))
	routes.Handle("GET /healthz", serveText("ok\n"))
	routes.HandleFunc("GET /readyz", s.serveReadiness)
	routes.Handle("GET /metrics", s.staffOnly(likeReading, s.scraperPassOf, options.Metrics.Handler()))
	s.routeAdmin(routes)
	routes.HandleFunc("POST /hooks/{provider}", s.serveHook)
	mount := func(handler http.Handler, patterns ...string) {
		for _, pattern := range patterns {
			routes.Handle(pattern, gzhttp.GzipHandler(handler))
		}
	}
	mount(graphiql.Handler(), "GET /{$}", "GET /graphiql", "GET /graphiql/")
	if options.Shop.Name != "" || options.Shop.IsDemo {
		mount(options.Shop.Handler(), "GET /shop", "GET /shop/")
	}
	s.Handler = s.observe(routes)
	return s
}

func newCORS(origins []string) *cors.Cors {
	return cors.New(cors.Options{
		AllowedOrigins: origins,
		AllowedMethods: []string{http.MethodGet, http.MethodHead, http.MethodPost},
		AllowedHeaders: []string{"*"},
		ExposedHeaders: []string{"ETag", "Retry-After", requestIDHeader, priceListHeader},
		MaxAge:         int((2 * time.Hour).Seconds()),
	})
}

// CloseStreams ends all subscriptions, which would otherwise keep a shutdown waiting, and waits for them or for ctx.
func (s *Server) CloseStreams(ctx context.Context) { s.streams.closeAll(ctx) }
