package store_test

import (
	"log/slog"
	"strings"
	"testing"
	"time"

	"plangraph/internal/store"
)

func TestBadDatabaseAddressesNeverShowThePassword(t *testing.T) {
	t.Chdir(t.TempDir())
	for address, mention := range map[string]string{
		"postgres://user:hunter2@127.0.0.1/db": "expected mysql://",
		"user:hunter2@127.0.0.1:3306/db":       "expected mysql://",
		"mysql://user:hunter2%zz@127.0.0.1/db": "percent-encode",
		"mysql://user:hunter2@127.0.0.1:3306":  "names no database",
		"user:hunter2@tcp(127.0.0.1:3306":      "cannot be read",
		"no/such/folder/plans.db":              "no/such/folder",
	} {
		_, err := store.Open(t.Context(), store.Options{Database: address, Now: time.Now, Log: slog.New(slog.DiscardHandler)})
		if err == nil || !strings.Contains(err.Error(), "PLANGRAPH_DATABASE") || !strings.Contains(err.Error(), mention) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s gave %v", address, err)
		}
	}
}
