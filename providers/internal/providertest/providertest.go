// Package providertest holds what the tests of the provider clients share.
package providertest

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"plangraph/models"
	"plangraph/providers"
)

// Fast retries three times without a wait to speak of.
var Fast = providers.Limits{RetryWaitMin: time.Millisecond, RetryWaitMax: 2 * time.Millisecond, Attempts: 3}

// Serve runs a loopback server for the length of a test, and returns its URL.
func Serve(t *testing.T, handler http.HandlerFunc) string {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// Answer replies to every request alike.
func Answer(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// Fields are the members of a JSON object, each as JSON text.
type Fields map[string]string

// With spells the object with some fields changed. An empty text removes its field.
func (f Fields) With(changes Fields) string {
	merged := maps.Clone(f)
	maps.Copy(merged, changes)
	var members []string
	for _, name := range slices.Sorted(maps.Keys(merged)) {
		if merged[name] != "" {
			members = append(members, `"`+name+`":`+merged[name])
		}
	}
	return "{" + strings.Join(members, ",") + "}"
}

// Fetch reads a scope that must not fail, and checks what every batch promises.
func Fetch(t *testing.T, provider providers.Provider, scope providers.Scope) models.Batch {
	t.Helper()
	batch, err := provider.Fetch(t.Context(), scope)
	if err != nil {
		t.Fatalf("Fetch: %v", err)
	}
	CheckBatch(t, batch)
	return batch
}

// WantOnly checks that a batch is complete and holds just one listing, equal to want.
func WantOnly(t *testing.T, batch models.Batch, want models.Listing) {
	t.Helper()
	if len(batch.Listings) != 1 || batch.Rejected != nil || batch.Incomplete != "" {
		t.Fatalf("want one listing and nothing else, got %+v", batch)
	}
	if got := batch.Listings[0]; got.ID != want.ID || JSON(t, got) != JSON(t, want) {
		t.Errorf("\n got %s %s\nwant %s %s", got.ID, JSON(t, got), want.ID, JSON(t, want))
	}
}

// WantRejected checks that a batch is complete, and has one good plan and one that is rejected for a reason.
func WantRejected(t *testing.T, batch models.Batch, planID, reason string) {
	t.Helper()
	if len(batch.Listings) != 1 || len(batch.Rejected) != 1 || batch.Incomplete != "" {
		t.Fatalf("want one listing and one rejection, got %+v", batch)
	}
	if got := batch.Rejected[0]; got.PlanID != planID || !strings.Contains(got.Reason, reason) {
		t.Errorf("got %+v, want %s rejected for %q", got, planID, reason)
	}
}

// JSON spells a value as change detection does.
func JSON[T any](t *testing.T, value T) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Instant reads an RFC 3339 time.
func Instant(text string) *time.Time {
	instant, err := time.Parse(time.RFC3339, text)
	if err != nil {
		panic(err)
	}
	return &instant
}
