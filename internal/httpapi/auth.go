package httpapi

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"slices"
	"strings"

	"plangraph/internal/admin"
	"plangraph/internal/message"
	"plangraph/models"
)

var errWrongToken = models.Errorf(models.CodeUnauthenticated, "the Authorization header holds no valid admin token or price list key")

// secrets are compared as hashes, so that the time taken tells nothing of their length either.
type secrets [][sha256.Size]byte

func newSecrets(values ...string) secrets {
	var s secrets
	for _, value := range values {
		if value != "" {
			s = append(s, sha256.Sum256([]byte(value)))
		}
	}
	return s
}

func (s secrets) include(given string) bool { return s.placeOf(given) > 0 }

// placeOf counts from 1, and gives 0 for a secret that is not among them.
func (s secrets) placeOf(given string) (place int) {
	sum := sha256.Sum256([]byte(given))
	for i, secret := range slices.Backward(s) {
		place = subtle.ConstantTimeSelect(subtle.ConstantTimeCompare(sum[:], secret[:]), i+1, place)
	}
	return place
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

// authenticate fails for a bearer token that is not an admin's.
func (s *Server) authenticate(authorization string) (isAdmin bool, err error) {
	if authorization == "" || isForAProxy(authorization) {
		return false, nil
	}
	if !s.admins.include(bearerToken(authorization)) {
		return false, errWrongToken
	}
	return true, nil
}

// authorOf takes the header of an admin.
func (s *Server) authorOf(authorization string) message.Message {
	return admin.Token(s.admins.placeOf(bearerToken(authorization)))
}

func challenge(w http.ResponseWriter) { w.Header().Set("WWW-Authenticate", "Bearer") }

func (s *Server) adminsOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if isAdmin, err := s.authenticate(r.Header.Get("Authorization")); !isAdmin {
			if err != nil {
				s.slowDown(r)
			}
			challenge(w)
			writeText(w, http.StatusUnauthorized, "this route needs an admin token\n")
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r.WithContext(admin.WithAuthor(r.Context(), s.authorOf(r.Header.Get("Authorization")))))
	})
}
