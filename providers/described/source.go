package described

import (
	"cmp"
	"encoding/base64"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"
)

const maxLists = 1000

// source says where the list is. It has either a file or an endpoint.
type source struct {
	// file is a path, and shownFile the same without any setting's value.
	file, shownFile string
	isSpreadsheet   bool

	endpoint
	token *tokenSource
	// each has the parameters for which there is one list per value.
	each   []choice
	paging paging
	// total and failure are nil if the file has none.
	total, failure *program
}

// endpoint is a request, before paging and each have added to it.
type endpoint struct {
	// address has no query.
	address template
	headers map[string]string
	query   []parameter
	// body is nil for a GET.
	body map[string]any
}

type parameter struct {
	name string
	template
}

type choice struct {
	name   string
	values []any
	shown  []string
}

// paging names at most one parameter.
type paging struct {
	page, offset, cursor string
	from                 int
	next                 *program
}

type tokenSource struct {
	endpoint
	// isForm says that the body is sent as a form.
	isForm           bool
	value, expiresIn *program
}

func (s *source) decode(d *decoder, n *node, folder string) {
	onlyForURL := []string{"headers", "query", "body", "basic", "token", "each", "paging"}
	keys := d.keys(n, slices.Concat([]string{"url", "file", "format"}, onlyForURL, []string{"total", "failure"})...)
	var name string
	switch {
	case n.kind != mapNode:
	case (keys["url"] == nil) == (keys["file"] == nil):
		d.refuse(n, "give either url or file")
	case keys["file"] != nil:
		file := d.expand(keys["file"])
		if name, s.file, s.shownFile = file.value, file.value, file.shown; !filepath.IsAbs(s.file) {
			s.file = filepath.Join(folder, s.file)
		}
		d.refuseAny(keys, onlyForURL, "this is for a url, not for a file")
	default:
		s.decodeAPI(d, keys)
		name = s.address.value
	}

	format := cmp.Or(d.choice(keys["format"], "json", "csv", "xlsx"), strings.ToLower(strings.TrimPrefix(path.Ext(name), ".")))
	// The reader tells these apart by their content, and says what to do about an .xls.
	if s.isSpreadsheet = slices.Contains([]string{"csv", "tsv", "xlsx", "xlsm", "xls"}, format); s.isSpreadsheet {
		d.refuseAny(keys, []string{"paging", "total", "failure"}, "this is for JSON, not for a spreadsheet")
	}
	s.total, s.failure = d.program(keys["total"], s.pagingVariables()), d.program(keys["failure"], s.variables())
}

func (d *decoder) refuseAny(found map[string]*node, keys []string, why string) {
	for _, key := range keys {
		if found[key] != nil {
			d.refuse(found[key], "%s", why)
		}
	}
}

func (s *source) decodeAPI(d *decoder, keys map[string]*node) {
	s.endpoint = d.endpoint(keys)
	s.body = d.object(keys["body"])
	s.decodeEach(d, keys["each"])
	if n := keys["paging"]; n != nil {
		s.paging.decode(d, n, s.pagingVariables())
	}
	logsInTo := &s.endpoint
	if n := keys["token"]; n != nil {
		s.token = d.token(n)
		logsInTo = &s.token.endpoint // the list's own Authorization is the token
		// The list's headers may hold a key, which another host must not get.
		for name, value := range s.headers {
			if _, isOwn := s.token.headers[name]; !isOwn && originOf(s.token.address.value) == originOf(s.address.value) {
				s.token.headers[name] = value
			}
		}
	}
	if n := keys["basic"]; n != nil {
		login := d.keys(n, "user", "password")
		d.require(n, login, "user")
		pair := base64.StdEncoding.EncodeToString([]byte(d.credential(login["user"]).value + ":" + d.credential(login["password"]).value))
		d.keepSecret(pair)
		logsInTo.headers["Authorization"] = "Basic " + pair
	}
}

func originOf(address string) string {
	scheme, rest, _ := strings.Cut(strings.ToLower(address), "://")
	host, _, _ := strings.Cut(rest, "/")
	return scheme + "://" + host
}

// endpoint reads url, headers and query.
func (d *decoder) endpoint(keys map[string]*node) endpoint {
	e := endpoint{headers: map[string]string{}}
	if n := keys["url"]; n != nil {
		e.decodeURL(d, n)
	}
	for _, n := range d.entries(keys["headers"]) {
		switch value := d.credential(n).value; {
		case !httpguts.ValidHeaderFieldName(n.key) || !httpguts.ValidHeaderFieldValue(value):
			d.refuse(n, "this is not a header's name and one line of text")
		case value != "":
			e.headers[n.key] = value
		}
	}
	for _, n := range d.entries(keys["query"]) {
		for _, item := range n.items() {
			// An empty setting leaves its parameter out.
			if t := d.credential(item); t.value != "" || t.settings == nil {
				e.query = append(e.query, parameter{n.key, t})
			}
		}
	}
	return e
}

// decodeURL moves the URL's own query to the others. Its faults do not quote the URL, which may hold a key.
func (e *endpoint) decodeURL(d *decoder, n *node) {
	e.address = d.expand(n)
	parsed, err := url.Parse(e.address.value)
	switch {
	case err != nil, parsed.Scheme != "http" && parsed.Scheme != "https", parsed.Hostname() == "":
		d.refuse(n, "want a URL that starts with https:// or http://")
		return
	case parsed.User != nil:
		d.refuse(n, "put the user and password into basic, not into the URL")
	}
	query, err := url.ParseQuery(parsed.RawQuery)
	if err != nil || parsed.Fragment != "" {
		d.refuse(n, "the URL has a #, a ; or a stray %%; put its parameters into query")
	}
	var shownQuery string
	e.address.value, _, _ = strings.Cut(e.address.value, "?")
	e.address.shown, shownQuery, _ = strings.Cut(e.address.shown, "?")
	written, _ := url.ParseQuery(shownQuery)
	for _, name := range sortedKeys(query) {
		for _, value := range query[name] {
			if slices.Contains(written[name], value) {
				d.warnOfKey(n, name, value)
				e.query = append(e.query, parameter{name, template{value: value, shown: value}})
				continue
			}
			d.keepSecret(value)
			d.credentialSettings = append(d.credentialSettings, e.address.settings...)
			e.query = append(e.query, parameter{name, template{value: value, shown: cmp.Or(written.Get(name), "[redacted]")}})
		}
	}
}

func (d *decoder) token(n *node) *tokenSource {
	keys := d.keys(n, "url", "headers", "json", "form", "value", "expiresIn")
	d.require(n, keys, "url", "value")
	if keys["json"] != nil && keys["form"] != nil {
		d.refuse(n, "give either json or form")
	}
	t := &tokenSource{endpoint: d.endpoint(keys), isForm: keys["json"] == nil, value: d.program(keys["value"], nil), expiresIn: d.program(keys["expiresIn"], nil)}
	t.body = d.object(cmp.Or(keys["json"], keys["form"], &node{kind: mapNode}))
	return t
}

func (s *source) decodeEach(d *decoder, each *node) {
	lists := 1
	for _, n := range d.entries(each) {
		c := choice{name: n.key}
		for _, item := range n.items() {
			c.shown, c.values = append(c.shown, d.expand(item).shown), append(c.values, d.value(item))
		}
		if lists *= len(c.values); lists == 0 || lists > maxLists || n.kind == nullNode {
			d.refuse(n, "want a list of values, which makes at most %d lists", maxLists)
			lists = 1
		}
		s.each = append(s.each, c)
	}
}

var notInVariable = regexp.MustCompile(`^[0-9]|\W`)

// variables names the parameters of each as jq sees them: product-type is $product_type.
func (s *source) variables() []string {
	var names []string
	for _, c := range s.each {
		names = append(names, "$"+notInVariable.ReplaceAllString(cmp.Or(c.name, "_"), "_"))
	}
	return names
}

// pagingVariables are for total and next, which some APIs state in a header. A parameter of each may hide $headers.
func (s *source) pagingVariables() []string { return append([]string{"$headers"}, s.variables()...) }

func (p *paging) decode(d *decoder, n *node, variables []string) {
	keys := d.keys(n, "page", "from", "offset", "cursor", "next")
	p.page, p.offset, p.cursor, p.next = d.text(keys["page"]), d.text(keys["offset"]), d.text(keys["cursor"]), d.program(keys["next"], variables)
	if d.choice(keys["from"], "0", "1") == "1" {
		p.from = 1
	}
	isPaged := len(keys) == 2 && p.page != "" && keys["from"] != nil
	if !isPaged && (len(keys) != 1 || p.offset == "") && (len(keys) != 2 || p.cursor == "" || keys["next"] == nil) {
		d.refuse(n, "want { page: NAME, from: 0 or 1 }, { offset: NAME } or { cursor: NAME, next: JQ }")
	}
}
