package message_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"
	"time"

	"plangraph/internal/message"
	"plangraph/models"
)

func TestALocaleChoosesTheLanguageAndThePluralForm(t *testing.T) {
	for _, c := range []struct {
		locale string
		count  int
		want   string
	}{
		{"", 1, "1 plan"}, {"en-IN", 0, "0 plans"}, {"de", 2, "2 plans"}, {"fry", 2, "2 plans"}, {"-", 2, "2 plans"},
		{"fr", 0, "0 offre"}, {"FR_dz", 2, "2 offres"}, {"fr", 1_000_000, "1000000 offres"},
		{"ar", 1, "عرض واحد"}, {"ar-DZ", 2, "عرضين"}, {"ar", 3, "3 عروض"}, {"ar", 11, "11 عرضًا"}, {"ar", 100, "100 عرض"},
	} {
		if got := message.New("common.plans").Count(c.count).In(c.locale); got != c.want {
			t.Errorf("%d in %q: got %q, want %q", c.count, c.locale, got, c.want)
		}
	}
}

func TestValuesAreSpeltForTheReaderAlsoAfterBeingStored(t *testing.T) {
	alone := message.Verbatim("")
	price := models.Money{Minor: 100850, Currency: "DZD"}
	noon := time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		message      message.Message
		locale, want string
	}{
		{alone.Amount("text", price), "en-US", "1008.50 DZD"},
		{alone.Amount("text", price), "fr-DZ", "1\u202f008,50\u00a0DA"},
		{alone.Decimal("text", models.NewDecimal(-25, -1)), "fr", "-2,5"},
		{alone.Number("text", 0), "en", "0"},
		{alone.Number("text", -5), "ar", "\u2068-5\u2069"},
		{alone.Time("text", noon), "en", "2026-03-04T12:00:00Z"},
		{alone.Time("text", noon), "fr", "04/03/2026 12:00 UTC"},
		{alone.List("text", []string{"a", "b"}), "en", "a, b"},
		{alone.List("text", []string{"+213 550", "b"}), "ar", "\u2068+213 550\u2069، \u2068b\u2069"},
		{message.Verbatim("{text} {{.}} %s $1"), "en", "{text} {{.}} %s $1"},
		{message.Of(fmt.Errorf("read: %w", message.New("common.plans").Count(2))), "fr", "2 offres"},
		{message.Of(errors.New("no reply")), "fr", "no reply"},
		{message.Message{}, "fr", ""},
	} {
		stored, err := json.Marshal(c.message)
		if err != nil {
			t.Fatal(err)
		}
		var read message.Message
		if err := json.Unmarshal(stored, &read); err != nil {
			t.Fatal(err)
		}
		if got, again := c.message.In(c.locale), read.In(c.locale); got != c.want || again != c.want {
			t.Errorf("%s in %s: got %q, and %q once stored, want %q", stored, c.locale, got, again, c.want)
		}
	}
}

func TestARefusalIsEnglishUnlessAskedOtherwise(t *testing.T) {
	refusal := message.Refuse(models.NotFound, "id", message.New("common.plans").Count(2))
	if refusal.Message != "2 plans" || refusal.MessageIn("") != "2 plans" || refusal.MessageIn("fr") != "2 offres" {
		t.Errorf("got %q, %q and %q", refusal.Message, refusal.MessageIn(""), refusal.MessageIn("fr"))
	}
	if untranslated := (models.UserError{Message: "no"}); *refusal == untranslated || untranslated.MessageIn("fr") != "no" {
		t.Errorf("got %q", untranslated.MessageIn("fr"))
	}
}
