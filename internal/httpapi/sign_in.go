package httpapi

import (
	"context"
	"encoding/json"
	"net/http"
	"strconv"
	"strings"

	"plangraph/internal/access"
)

const maxSignInBytes = 16 << 10

// serveSessionState tells the console which page to show first.
func (s *Server) serveSessionState(w http.ResponseWriter, r *http.Request) {
	pass, err := s.sessionOf(r)
	canSignIn := true
	if pass == nil && err == nil {
		canSignIn, err = s.door.HasAnyKey(r.Context())
	}
	switch {
	case err != nil:
		s.failAsText(w, r, err)
	case pass != nil:
		writeText(w, http.StatusOK, "SIGNED_IN\n")
	case canSignIn:
		writeText(w, http.StatusOK, "SIGNED_OUT\n")
	default:
		writeText(w, http.StatusOK, "NO_ADMIN_TOKEN\n")
	}
}

// serveSignIn trades an admin token or a staff key for a cookie.
func (s *Server) serveSignIn(w http.ResponseWriter, r *http.Request) {
	var body struct {
		Token string `json:"token"`
	}
	// Another site cannot send JSON unasked, so it cannot use up a visitor's tries either.
	if !isJSON(r.Header.Get("Content-Type")) || json.NewDecoder(http.MaxBytesReader(w, r.Body, maxSignInBytes)).Decode(&body) != nil {
		writeText(w, http.StatusBadRequest, `send {"token": "..."} as application/json`+"\n")
		return
	}
	// The try is counted before the token is looked at. Otherwise a right guess would still get through.
	if wait := s.signInTries.take(r, s.Now()); wait > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(int(wait.Seconds())))
		writeText(w, http.StatusTooManyRequests, "too many wrong tokens: try again in "+wait.String()+"\n")
		return
	}
	switch secret, err := s.startSession(r.Context(), strings.TrimSpace(body.Token)); {
	case err != nil:
		s.failAsText(w, r, err)
	case secret == "":
		writeText(w, http.StatusUnauthorized, "this is not an admin token or a staff key\n")
	default:
		s.signInTries.forget(r)
		setSessionCookie(w, r, secret, int(access.SessionLength.Seconds()))
		writeText(w, http.StatusCreated, "signed in\n")
	}
}

// startSession returns the session's secret, or nothing for a wrong token. The secret of the demo's link stands for the first admin token.
func (s *Server) startSession(ctx context.Context, token string) (string, error) {
	if len(s.AdminTokens) > 0 && isSecret(token, s.SignInSecret) {
		token = s.AdminTokens[0]
	}
	pass, err := s.door.Open(ctx, token)
	if pass == nil {
		return "", err
	}
	return s.door.SignIn(ctx, pass)
}

// serveSignOut drops the cookie even if it cannot end the session, as the next person may be about to use this browser.
func (s *Server) serveSignOut(w http.ResponseWriter, r *http.Request) {
	setSessionCookie(w, r, "", -1)
	for _, cookie := range sessionCookies(r) {
		if err := s.door.SignOut(r.Context(), cookie.Value); err != nil {
			s.failAsText(w, r, err)
			return
		}
	}
	writeText(w, http.StatusOK, "signed out\n")
}

func ownOriginOnly(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if !isFromOwnOrigin(r) {
			writeText(w, http.StatusForbidden, "only the console's own page may do this; behind a proxy, use HTTPS or pass the Host header on\n")
			return
		}
		next(w, r)
	}
}
