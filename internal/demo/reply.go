package demo

import (
	"encoding/json"
	"net/http"
	"strconv"
)

// object is a JSON object of a reply.
type object map[string]any

func reply(w http.ResponseWriter, status int, body object) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the client has gone
}

// maxPageSize is less than the clients ask for, as a vendor's may be.
const maxPageSize = 200

// page is the part of a list that a request asks for.
type page struct {
	number, size, totalRows, totalPages int
}

func pageOf(r *http.Request, sizeParameter string, totalRows int) page {
	number, _ := strconv.Atoi(r.FormValue("page"))
	size, _ := strconv.Atoi(r.FormValue(sizeParameter))
	if size < 1 {
		size = 10
	}
	size = min(size, maxPageSize)
	return page{number: max(number, 0), size: size, totalRows: totalRows, totalPages: (totalRows + size - 1) / size}
}

func rowsOf[T any](p page, row func(i int) T) []T {
	rows := make([]T, 0, p.size)
	first := min(p.number, p.totalPages) * p.size
	for i := first; i < min(first+p.size, p.totalRows); i++ {
		rows = append(rows, row(i))
	}
	return rows
}
