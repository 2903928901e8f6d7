package demo

import (
	"net/http"
	"slices"
	"strconv"
)

func (s *Servers) digiledge() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /masters/billers", s.listBillers)
	mux.HandleFunc("GET /masters/billersById", s.withBiller(showBiller))
	mux.HandleFunc("GET /masters/plans", s.withBiller(listBillerPlans))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get(digiledgeAuthHeader) != s.secret {
			reply(w, http.StatusUnauthorized, digiledgeFailure(http.StatusUnauthorized, "Unknown key"))
			return
		}
		mux.ServeHTTP(w, r)
	})
}

func (s *Servers) listBillers(w http.ResponseWriter, r *http.Request) {
	catalog := s.catalog.Load()
	page := pageOf(r, "pagesize", catalog.billerCount())
	reply(w, http.StatusOK, digiledgePage(page, object{"billerResp": rowsOf(page, catalog.biller)}))
}

func (s *Servers) withBiller(answer func(*http.Request, *Catalog, biller) object) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		catalog := s.catalog.Load()
		if biller, ok := catalog.billerByID(r.FormValue("billerId")); ok {
			reply(w, http.StatusOK, answer(r, catalog, biller))
		} else {
			reply(w, http.StatusOK, digiledgeFailure(http.StatusNotFound, "Unknown biller"))
		}
	}
}

func showBiller(_ *http.Request, _ *Catalog, b biller) object {
	return digiledgeSuccess(object{"billerDAO": b})
}

func listBillerPlans(r *http.Request, catalog *Catalog, b biller) object {
	count, planAt := b.size, func(i int) billerPlan { return catalog.billerPlan(b, i) }
	if circle := r.FormValue("circle"); circle != "" {
		var sold []billerPlan
		for i := range count {
			if plan := planAt(i); plan.circles == nil || slices.Contains(plan.circles, circle) {
				sold = append(sold, plan)
			}
		}
		count, planAt = len(sold), func(i int) billerPlan { return sold[i] }
	}
	page := pageOf(r, "pagesize", count)
	return digiledgePage(page, object{"plansList": object{"plans": rowsOf(page, planAt)}})
}

func digiledgePage(p page, body object) object {
	body["pageNo"], body["pageSize"] = p.number, p.size
	body["totalElements"], body["totalPages"] = p.totalRows, p.totalPages
	return digiledgeSuccess(body)
}

func digiledgeSuccess(body object) object {
	body["generalResp"] = object{"statusCode": "200", "status": "success", "message": "OK"}
	return body
}

func digiledgeFailure(status int, message string) object {
	return object{"generalResp": object{"statusCode": strconv.Itoa(status), "status": "failure", "message": message}}
}
