package storefront

import (
	"html/template"
	"io/fs"
	"net/http"
	"path"

	"golang.org/x/text/language"

	"plangraph/internal/message"
)

// languageCookie holds what the customer last chose with the page's switch.
const languageCookie = "plangraph_language"

var pageTemplate = template.Must(template.ParseFS(files, "page.html"))

// page is written by the server, so that its language and direction are right from the first paint.
type page struct {
	Shop
	Language string
}

func (s Shop) servePage(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	// A CDN that ignores Vary would give everyone its first visitor's language.
	w.Header().Set("Cache-Control", "private, no-cache")
	_ = pageTemplate.Execute(w, page{Shop: s, Language: languageOf(r)}) // fails only if the client has left
}

// languageOf takes the first known language among the link's, the customer's last choice and the browser's.
func languageOf(r *http.Request) string {
	wishes := []string{r.URL.Query().Get("lang")}
	if cookie, err := r.Cookie(languageCookie); err == nil {
		wishes = append(wishes, cookie.Value)
	}
	accepted, _, _ := language.ParseAcceptLanguage(r.Header.Get("Accept-Language"))
	for _, tag := range accepted {
		wishes = append(wishes, tag.String())
	}
	return message.Choose(wishes...)
}

// Say gives a message that has no placeholders.
func (p page) Say(name string) string { return message.New(name).In(p.Language) }

// About is the line under the shop's name.
func (p page) About() string {
	switch {
	case p.PreviewOf != "":
		return message.New("shop.aboutPreview").Text("list", p.PreviewOf).In(p.Language)
	case p.IsDemo:
		return message.New("demo.about").In(p.Language)
	default:
		return ""
	}
}

// LanguageNames gives each language's name for itself, by its code.
func (page) LanguageNames() map[string]string {
	names := map[string]string{}
	for _, code := range message.Languages() {
		names[code] = message.New("common.languageName").In(code)
	}
	return names
}

// Scripts are all named in the page, so that a slow network fetches them in one round.
func (page) Scripts() ([]string, error) {
	names, err := fs.Glob(files, "static/*.js")
	for i, name := range names {
		names[i] = path.Base(name)
	}
	return names, err
}

// scriptSettings are what static/settings.js reads.
type scriptSettings struct {
	OrderURL string                   `json:"orderURL"`
	Words    map[string]message.Forms `json:"words"`
}

// Settings are for the scripts.
func (p page) Settings() scriptSettings {
	return scriptSettings{OrderURL: p.OrderURL, Words: message.Area("shop", p.Language)}
}
