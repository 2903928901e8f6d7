package providertest

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"plangraph/models"
)

// CheckBatch checks what a [models.Batch] promises, whatever reply it came from.
func CheckBatch(t *testing.T, batch models.Batch) {
	t.Helper()
	seen := map[string]bool{}
	for _, listing := range batch.Listings {
		checkListing(t, listing)
		isItsOperator := func(operator models.Operator) bool { return operator.ID == listing.OperatorID }
		if seen[listing.ID] || listing.OperatorID != "" && !slices.ContainsFunc(batch.Operators, isItsOperator) {
			t.Errorf("%s is listed twice, or without its operator", listing.ID)
		}
		seen[listing.ID] = true
	}
	for _, rejection := range batch.Rejected {
		switch {
		case rejection.PlanID == "" && batch.Incomplete == "":
			t.Error("a row has no ID, yet the batch is complete")
		case rejection.PlanID != "" && seen[rejection.PlanID]:
			t.Errorf("%s is rejected twice, or is also listed", rejection.PlanID)
		case rejection.Reason == "" || !IsLoggable(rejection.Reason):
			t.Errorf("bad reason %q", rejection.Reason)
		}
		seen[rejection.PlanID] = true
	}
}

// CheckParser checks that a reply gives the same result twice: a sound batch, or else an error fit for a log.
func CheckParser(t *testing.T, parse func() (models.Batch, error)) {
	t.Helper()
	batch, err := parse()
	if err != nil && (batch.Listings != nil || !IsLoggable(err.Error())) {
		t.Errorf("error %q came with %d listings", err, len(batch.Listings))
	}
	CheckBatch(t, batch)
	if again, _ := parse(); JSON(t, again) != JSON(t, batch) {
		t.Errorf("first %s\nthen %s", JSON(t, batch), JSON(t, again))
	}
}

// IsLoggable reports whether text is one short line.
func IsLoggable(text string) bool {
	return utf8.ValidString(text) && utf8.RuneCountInString(text) <= 500 && !strings.ContainsFunc(text, unicode.IsControl)
}

func checkListing(t *testing.T, listing models.Listing) {
	t.Helper()
	if err := listing.Validate(); err != nil {
		t.Errorf("%s: %v", listing.ID, err)
	}
	if listing.IsMenu() && !strings.HasPrefix(strings.ToUpper(listing.Code), "GETMENU") {
		t.Errorf("%s has no amount", listing.ID)
	}
	for _, text := range []string{listing.Code, listing.Name} {
		if text == "" || text != strings.TrimSpace(text) || !utf8.ValidString(text) {
			t.Errorf("%s has the text %q", listing.ID, text)
		}
	}
	for _, instant := range []*time.Time{listing.AvailableFrom, listing.AvailableUntil} {
		if instant != nil && (instant.Location() != time.UTC || instant.Nanosecond()%1000 != 0) {
			t.Errorf("%s has the time %v", listing.ID, instant)
		}
	}
	var stored models.Listing
	text := JSON(t, listing)
	if err := json.Unmarshal([]byte(text), &stored); err != nil || JSON(t, stored) != text {
		t.Errorf("%s changes when it is stored: %v", text, err)
	}
}
