package httpapi

import (
	"context"
	"net/http"
	"strings"

	"plangraph/internal/access"
)

const (
	sessionCookie = "plangraph_session"
	// maxSessionCookies bounds a request's lookups. A browser has several only if the console was served under several paths.
	maxSessionCookies = 4
)

func sessionCookies(r *http.Request) []*http.Cookie {
	cookies := r.CookiesNamed(sessionCookie)
	return cookies[:min(len(cookies), maxSessionCookies)]
}

// sessionOf returns nil if the request has no session. A request that another origin made has none.
func (s *Server) sessionOf(r *http.Request) (*access.Pass, error) {
	if !isFromOwnOrigin(r) {
		return nil, nil
	}
	for _, cookie := range sessionCookies(r) {
		if pass, err := s.door.Resume(r.Context(), cookie.Value); pass != nil || err != nil {
			return pass, err
		}
	}
	return nil, nil
}

// isFromOwnOrigin is needed besides SameSite, for which another port or subdomain is the same site.
func isFromOwnOrigin(r *http.Request) bool {
	// The check lets any GET pass, but here a GET can read costs or open a websocket.
	asPost := *r
	asPost.Method = http.MethodPost
	return http.NewCrossOriginProtection().Check(&asPost) == nil
}

// setSessionCookie names no path, so the browser takes the folder of the route that set it. That is /admin, also behind a
// proxy that adds a path, and so the browser never sends the cookie to /graphql or to the public pages.
func setSessionCookie(w http.ResponseWriter, r *http.Request, value string, maxAge int) {
	// Behind a proxy that ends TLS, only the headers tell that the browser is on HTTPS.
	isHTTPS := r.TLS != nil || strings.HasPrefix(r.Header.Get("Origin"), "https://") || strings.HasPrefix(r.Header.Get("X-Forwarded-Proto"), "https")
	http.SetCookie(w, &http.Cookie{
		Name: sessionCookie, Value: value, MaxAge: maxAge, HttpOnly: true, Secure: isHTTPS, SameSite: http.SameSiteStrictMode,
	})
}

// withSession passes a signed-in request on, with the session's pass in its context. Any other goes to signedOut.
func (s *Server) withSession(next, signedOut http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		pass, err := s.sessionOf(r)
		if err != nil {
			s.refuse(w, r, http.StatusServiceUnavailable, err)
			return
		}
		if pass == nil {
			signedOut.ServeHTTP(w, r)
			return
		}
		// A subscription must not outlive its session.
		ctx, cancel := context.WithTimeout(r.Context(), pass.EndsAt.Sub(s.Now()))
		defer cancel()
		r = r.Clone(ctx)
		r.Header.Del("Origin") // it is the console's own, which need not be among the CORS origins
		// A token or key that was typed into GraphiQL wins, so that an admin can see what its holder sees.
		if bearerToken(r.Header.Get("Authorization")) == "" {
			r.Header.Del("Authorization")
			r = r.WithContext(access.WithPass(ctx, pass))
		}
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		next.ServeHTTP(w, r)
	})
}
