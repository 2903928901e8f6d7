package rig

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"
)

// Server is a process that answers GraphQL. Its methods are for setting up and checking, not for timing.
type Server struct {
	*Process
	// StartTime is how long plangraph took from its start to its first search.
	StartTime  time.Duration
	adminToken string
	// key selects a price list for requests that are not an admin's.
	key string
}

// WithKey returns the same server as the holder of a price list's key sees it.
func (s Server) WithKey(key string) *Server {
	s.key = key
	return &s
}

// Variables hold strings, numbers, and lists and objects of those.
type Variables map[string]any

// Request is one GraphQL operation.
type Request struct {
	Query     string    `json:"query"`
	Variables Variables `json:"variables,omitempty"`
	// AsAdmin sends the server's admin token.
	AsAdmin bool `json:"-"`
}

// Body is the request as it is posted.
func (r Request) Body() []byte {
	body, err := json.Marshal(r)
	if err != nil {
		panic(err) // strings and numbers always encode
	}
	return body
}

var client = &http.Client{Timeout: patience, Transport: &http.Transport{DisableCompression: true}}

// Post returns the bytes of the reply to a request that is not an admin's.
func (s *Server) Post(ctx context.Context, body []byte) ([]byte, error) {
	return s.post(ctx, "/graphql", body, false)
}

// PostAsAdmin returns the bytes of the reply of any route.
func (s *Server) PostAsAdmin(ctx context.Context, path string, body []byte) ([]byte, error) {
	return s.post(ctx, path, body, true)
}

func (s *Server) post(ctx context.Context, path string, body []byte, asAdmin bool) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "http://"+s.Addr+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	if asAdmin {
		request.Header.Set("Authorization", "Bearer "+s.adminToken)
	} else if s.key != "" {
		request.Header.Set("Authorization", "Bearer "+s.key)
	}
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %.300s", response.Status, reply)
	}
	return reply, err
}

// Ask sends a request with one root field, and returns that field's value.
func Ask[Field any](ctx context.Context, s *Server, request Request) (Field, error) {
	reply, err := s.post(ctx, "/graphql", request.Body(), request.AsAdmin)
	if err != nil {
		return *new(Field), err
	}
	return Decode[Field](reply)
}

// Decode returns the value of a reply's only root field. A GraphQL error is an error.
func Decode[Field any](reply []byte) (field Field, err error) {
	var response struct {
		Data   map[string]Field
		Errors []struct{ Message string }
	}
	if err := json.Unmarshal(reply, &response); err != nil {
		return field, err
	}
	if len(response.Errors) > 0 || len(response.Data) != 1 {
		return field, fmt.Errorf("bad reply: %.300s", reply)
	}
	for _, value := range response.Data {
		field = value
	}
	return field, nil
}
