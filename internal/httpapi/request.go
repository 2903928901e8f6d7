package httpapi

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/internal/limits"
	"plangraph/models"
)

// request is a GraphQL request over HTTP, not yet decoded. It is all that a cached answer depends on, and so the cache's key.
type request struct {
	isGet bool
	// encoded is the query string or the body.
	encoded string
	accepts accepted
	// priceList is the caller's.
	priceList string
}

// refusal is an error that decides the HTTP status.
type refusal struct {
	status int
	err    error
}

func badRequest(status int, format string, args ...any) *refusal {
	return &refusal{status, models.Errorf(models.CodeBadUserInput, format, args...)}
}

func readRequest(w http.ResponseWriter, r *http.Request, accepts accepted, isAdmin bool) (request, *refusal) {
	mostBytes := limits.MaxRequestBytes
	if isAdmin {
		mostBytes = limits.MaxAdminRequestBytes
	}
	req := request{isGet: r.Method != http.MethodPost, encoded: r.URL.RawQuery, accepts: accepts}
	switch r.Method {
	case http.MethodGet, http.MethodHead:
	case http.MethodPost:
		if !isJSON(r.Header.Get("Content-Type")) {
			return req, badRequest(http.StatusUnsupportedMediaType, "send the body as application/json, in UTF-8")
		}
		body, err := io.ReadAll(io.LimitReader(r.Body, int64(mostBytes)+1))
		if err != nil {
			return req, badRequest(http.StatusBadRequest, "the body was cut off")
		}
		req.encoded = strings.TrimPrefix(string(body), "\uFEFF")
	default:
		w.Header().Set("Allow", "GET, HEAD, POST")
		return req, badRequest(http.StatusMethodNotAllowed, "use GET or POST")
	}
	if len(req.encoded) > mostBytes {
		return req, &refusal{http.StatusRequestEntityTooLarge, limits.Exceeded("body size", mostBytes)}
	}
	return req, nil
}

func isJSON(contentType string) bool {
	if contentType == jsonType {
		return true
	}
	mediaType, parameters, err := mime.ParseMediaType(contentType)
	charset := strings.ToLower(parameters["charset"])
	return err == nil && mediaType == jsonType && (charset == "" || charset == "utf-8" || charset == "utf8")
}

func (req request) decode() (*graphql.RawParams, *refusal) {
	decode := decodeBody
	if req.isGet {
		decode = decodeQueryString
	}
	params, refused := decode(req.encoded)
	if refused == nil && params.Query == "" && !isPersisted(params) {
		return nil, errNoQuery
	}
	return params, refused
}

var errNoQuery = badRequest(http.StatusBadRequest, "the request has no query")

// decodeBody also reads the payload of an operation on a websocket.
func decodeBody(text string) (*graphql.RawParams, *refusal) {
	var body struct {
		Query         *string         `json:"query"`
		OperationName string          `json:"operationName"`
		Variables     json.RawMessage `json:"variables"`
		Extensions    json.RawMessage `json:"extensions"`
	}
	if refused := decodeJSON("the body", text, &body); refused != nil {
		return nil, refused
	}
	params, refused := newParams(*cmp.Or(body.Query, new("")), body.OperationName, body.Variables, body.Extensions)
	if refused == nil && body.Query == nil && !isPersisted(params) {
		return nil, errNoQuery
	}
	return params, refused
}

func decodeQueryString(text string) (*graphql.RawParams, *refusal) {
	values, err := url.ParseQuery(text)
	if err != nil {
		return nil, badRequest(http.StatusBadRequest, "the query string is not properly encoded")
	}
	return newParams(values.Get("query"), values.Get("operationName"), []byte(values.Get("variables")), []byte(values.Get("extensions")))
}

func newParams(query, operationName string, variables, extensions json.RawMessage) (*graphql.RawParams, *refusal) {
	params := &graphql.RawParams{Query: query, OperationName: operationName}
	return params, cmp.Or(decodeObject("variables", variables, &params.Variables), decodeObject("extensions", extensions, &params.Extensions))
}

func decodeObject(what string, text json.RawMessage, into *map[string]any) *refusal {
	if text = withoutEmptyObject(text); text == nil {
		return nil
	}
	return decodeJSON(what, string(text), into)
}

var emptyObject = regexp.MustCompile(`^\s*(null|""|\[\s*\])?\s*$`)

// withoutEmptyObject gives nil for what clients send in place of an object with no members. PHP cannot tell one from an empty list.
func withoutEmptyObject(text json.RawMessage) json.RawMessage {
	if len(text) == 0 || text[0] != '{' && emptyObject.Match(text) {
		return nil
	}
	return text
}

func isPersisted(params *graphql.RawParams) bool { return params.Extensions["persistedQuery"] != nil }

// decodeJSON keeps numbers as text, so that no amount passes through a float.
func decodeJSON[T any](what, text string, into *T) *refusal {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	err := decoder.Decode(into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return badRequest(http.StatusBadRequest, "%s must not be a JSON %s", cmp.Or(mismatch.Field, what), mismatch.Value)
	}
	if err != nil {
		return badRequest(http.StatusBadRequest, "%s is not valid JSON: %v", what, err)
	}
	if strings.TrimSpace(text[decoder.InputOffset():]) != "" {
		return badRequest(http.StatusBadRequest, "%s has text after its JSON value", what)
	}
	return nil
}
