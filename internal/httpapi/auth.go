package httpapi

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"

	"plangraph/internal/access"
	"plangraph/models"
)

var errWrongToken = models.Errorf(models.CodeUnauthenticated, "the Authorization header holds no valid admin token or price list key")

// isSecret compares hashes, so that the time taken tells nothing of the secret's length either. Nothing matches an empty secret.
func isSecret(given, secret string) bool {
	a, b := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(secret))
	return subtle.ConstantTimeCompare(a[:], b[:]) == 1 && secret != ""
}

func bearerToken(authorization string) string {
	scheme, token, _ := strings.Cut(strings.TrimSpace(authorization), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(token)
}

// isForAProxy reports whether the header holds credentials of another scheme, such as Basic. A proxy that asks for a
// password passes them on. A single word is not among them: that is a token whose "Bearer" was forgotten.
func isForAProxy(authorization string) bool {
	scheme, _, hasCredentials := strings.Cut(strings.TrimSpace(authorization), " ")
	return hasCredentials && !strings.HasPrefix(strings.ToLower(scheme), "bearer")
}

func challenge(w http.ResponseWriter) { w.Header().Set("WWW-Authenticate", "Bearer") }

// The fields by which the routes outside GraphQL are allowed.
var (
	likeReading  = access.Field{Type: "Query", Name: "priceRules"}
	likeChanging = access.Field{Type: "Mutation", Name: "applyChangeset"}
)

// passFinder gives nil for a request that has no right secret.
type passFinder func(*http.Request) (*access.Pass, error)

// passOf takes that of the request's session, if withSession found one, and else that of its bearer token.
func (s *Server) passOf(r *http.Request) (*access.Pass, error) {
	if pass := access.PassOf(r.Context()); pass != nil {
		return pass, nil
	}
	return s.door.Open(r.Context(), bearerToken(r.Header.Get("Authorization")))
}

// scraperPassOf goes by a key's last check while the database is away, which is when metrics matter most.
func (s *Server) scraperPassOf(r *http.Request) (*access.Pass, error) {
	key := sha256.Sum256([]byte(bearerToken(r.Header.Get("Authorization"))))
	pass, err := s.passOf(r)
	switch last, wasRight := s.scrapers.Load(key); {
	case err != nil && wasRight:
		return last.(*access.Pass), nil
	case pass != nil:
		s.scrapers.Store(key, pass)
	default:
		s.scrapers.Delete(key)
	}
	return pass, err
}

// staffOnly lets those through who may use a field.
func (s *Server) staffOnly(field access.Field, findPass passFinder, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		pass, err := findPass(r)
		if err != nil {
			s.failAsText(w, r, err)
			return
		}
		if pass == nil {
			if authorization := r.Header.Get("Authorization"); authorization != "" && !isForAProxy(authorization) {
				s.slowDown(r)
			}
			challenge(w)
			writeText(w, http.StatusUnauthorized, "this route needs an admin token\n")
			return
		}
		if err := access.Check(pass, field); err != nil {
			writeText(w, http.StatusForbidden, err.Error()+"\n")
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r.WithContext(access.WithPass(r.Context(), pass)))
	})
}

// failAsText answers a request whose secret could not be checked or stored. The engine masks and logs the cause.
func (s *Server) failAsText(w http.ResponseWriter, r *http.Request, err error) {
	writeText(w, http.StatusServiceUnavailable, s.Engine.Refusal(r.Context(), err)[0].Message+"\n")
}
