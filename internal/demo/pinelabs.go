package demo

import (
	"encoding/json"
	"net/http"
	"time"
)

func (s *Servers) pineLabs() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /api/auth/v1/token", s.issueToken)
	mux.HandleFunc("GET /ps/api/v1/public/plans", s.listSubscriptions)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Request-ID") == "" || r.Header.Get("Request-Timestamp") == "" {
			reply(w, http.StatusBadRequest, object{"code": "INVALID_REQUEST", "message": "A request header is missing"})
			return
		}
		mux.ServeHTTP(w, r)
	})
}

func (s *Servers) issueToken(w http.ResponseWriter, r *http.Request) {
	var login map[string]string
	err := json.NewDecoder(r.Body).Decode(&login)
	isMerchant := login["client_id"] == pineLabsClientID && login["client_secret"] == s.secret
	if err != nil || !isMerchant || login["grant_type"] != "client_credentials" {
		reply(w, http.StatusUnauthorized, object{"code": "UNAUTHORIZED", "message": "Unknown client"})
		return
	}
	reply(w, http.StatusOK, object{"access_token": s.bearerToken, "expires_at": time.Now().UTC().Add(time.Hour)})
}

func (s *Servers) listSubscriptions(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("Authorization") != "Bearer "+s.bearerToken {
		reply(w, http.StatusUnauthorized, object{"code": "UNAUTHORIZED", "message": "Unknown token"})
		return
	}
	catalog := s.catalog.Load()
	page := pageOf(r, "size", catalog.listed(catalog.subscriptions))
	reply(w, http.StatusOK, object{
		"plans": rowsOf(page, catalog.subscription),
		"page": object{
			"number":         page.number,
			"size":           page.size,
			"total_elements": page.totalRows,
			"total_pages":    page.totalPages,
		},
	})
}
