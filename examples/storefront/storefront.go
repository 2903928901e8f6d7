// Package storefront is the shop that a reseller sends to customers. It is plain JavaScript with no build step,
// and asks only plangraph's public API, so it is also an example of a client.
package storefront

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
)

//go:embed page.html static
var files embed.FS

// policy allows the shop's own files and nothing else. Trusted Types makes the browser refuse to parse any text as HTML.
const policy = "default-src 'self'; img-src data:; base-uri 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// Shop says how the shop presents itself.
type Shop struct {
	// Name heads the page. Empty, it is "Top-up shop" in the reader's language.
	Name string
	// OrderURL is what "Order" opens, with {text}, {plan}, {amount}, {price} and {phone} filled in.
	// It must be an https or tel URL. Empty, the shop is a price list.
	OrderURL string
	// IsDemo makes the page say that the plans are invented.
	IsDemo bool
	// PreviewOf is the code of a price list. It makes the page say that it is a preview of that list.
	PreviewOf string
}

// Handler serves the demo's shop under /shop/.
func Handler() http.Handler { return Shop{IsDemo: true}.Handler() }

// Preview is Handler for a reseller's own catalog. Its page names the price list, and does not call the plans invented.
func Preview(priceList string) http.Handler { return Shop{PreviewOf: priceList}.Handler() }

// Handler serves the shop under /shop/.
func (s Shop) Handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /shop", func(w http.ResponseWriter, r *http.Request) {
		location := "shop/" // http.Redirect would make it absolute, and so lose a proxy's path
		if r.URL.RawQuery != "" {
			location += "?" + r.URL.RawQuery
		}
		w.Header().Set("Location", location)
		w.WriteHeader(http.StatusFound)
	})
	mux.HandleFunc("GET /shop/{$}", s.servePage)
	mux.HandleFunc("GET /shop/index.html", s.servePage)
	mux.HandleFunc("GET /shop/{file}", serveFile)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("Referrer-Policy", "same-origin")
		mux.ServeHTTP(w, r)
	})
}

// serveFile has the browser ask each time, so that an upgrade never mixes old files with new. The ETag makes that cheap.
func serveFile(w http.ResponseWriter, r *http.Request) {
	name := "static/" + r.PathValue("file")
	content, err := fs.ReadFile(files, name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Cache-Control", "no-cache")
	w.Header().Set("ETag", fmt.Sprintf(`W/"%.12x"`, sha256.Sum256(content)))
	http.ServeFileFS(w, r, files, name)
}
