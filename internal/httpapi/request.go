package httpapi

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strings"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/internal/limits"
	"plangraph/models"
)

// request is a GraphQL request over HTTP, not yet decoded. It is all that a public answer depends on, and so the cache's key.
type request struct {
	isGet bool
	// encoded is the query string or the body.
	encoded string
	accepts accepted
}

// refusal is an error that decides the HTTP status.
type refusal struct {
	status int
	err    error
}

func badRequest(status int, format string, args ...any) *refusal {
	return &refusal{status, models.Errorf(models.CodeBadUserInput, format, args...)}
}

func readRequest(w http.ResponseWriter, r *http.Request, accepts accepted) (request, *refusal) {
	req := request{isGet: r.Method != http.MethodPost, encoded: r.URL.RawQuery, accepts: accepts}
	switch r.Method {
	case http.MethodGet, http.MethodHead:
	case http.MethodPost:
		if !isJSON(r.Header.Get("Content-Type")) {
			return req, badRequest(http.StatusUnsupportedMediaType, "send the body as application/json, in UTF-8")
		}
		body, err := io.ReadAll(io.LimitReader(r.Body, limits.MaxRequestBytes+1))
		if err != nil {
			return req, badRequest(http.StatusBadRequest, "the body was cut off")
		}
		req.encoded = strings.TrimPrefix(string(body), "\uFEFF")
	default:
		w.Header().Set("Allow", "GET, HEAD, POST")
		return req, badRequest(http.StatusMethodNotAllowed, "use GET or POST")
	}
	if len(req.encoded) > limits.MaxRequestBytes {
		return req, &refusal{http.StatusRequestEntityTooLarge, limits.Exceeded("body size", limits.MaxRequestBytes)}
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
	params := &graphql.RawParams{}
	if !req.isGet {
		if refused := decodeJSON("the body", req.encoded, params); refused != nil {
			return nil, refused
		}
	} else {
		values, err := url.ParseQuery(req.encoded)
		if err != nil {
			return nil, badRequest(http.StatusBadRequest, "the query string is not properly encoded")
		}
		params.Query, params.OperationName = values.Get("query"), values.Get("operationName")
		refused := cmp.Or(
			decodeJSON("variables", cmp.Or(values.Get("variables"), "null"), &params.Variables),
			decodeJSON("extensions", cmp.Or(values.Get("extensions"), "null"), &params.Extensions),
		)
		if refused != nil {
			return nil, refused
		}
	}
	if params.Query == "" && !isPersisted(params) {
		return nil, badRequest(http.StatusBadRequest, "the request has no query")
	}
	return params, nil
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
