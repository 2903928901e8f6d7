package demo

import (
	"crypto/rand"
	"net/http"
	"time"
)

func (s *Servers) oneClickDz() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /v3/mobile/plans", s.listTopUps)
	return mux
}

func (s *Servers) listTopUps(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("X-Access-Token") != s.secret {
		reply(w, http.StatusUnauthorized, object{
			"success":   false,
			"error":     object{"code": "INVALID_ACCESS_TOKEN", "message": "Unknown key"},
			"requestId": rand.Text(),
		})
		return
	}
	catalog := s.catalog.Load()
	dynamic, fixed := []topUp{}, []topUp{}
	for i := range catalog.listed(catalog.topUps) {
		if plan := catalog.topUp(i); plan.MaxAmount > 0 {
			dynamic = append(dynamic, plan)
		} else {
			fixed = append(fixed, plan)
		}
	}
	reply(w, http.StatusOK, object{
		"success": true,
		"data":    object{"dynamicPlans": dynamic, "fixedPlans": fixed},
		"meta":    object{"timestamp": time.Now().UTC()},
	})
}
