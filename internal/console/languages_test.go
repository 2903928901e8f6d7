package console

import (
	"encoding/json"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
)

// message holds a text for each plural form. One that is the same for every count has only the form "".
type message map[string]string

func (m *message) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) == nil {
		*m = message{"": text}
		return nil
	}
	return json.Unmarshal(data, (*map[string]string)(m))
}

// readLanguages gives each language's messages by its code.
func readLanguages(t *testing.T) map[string]map[string]message {
	t.Helper()
	languages := map[string]map[string]message{}
	for name, text := range readFiles(t, ".json") {
		var messages map[string]message
		if err := json.Unmarshal([]byte(text), &messages); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		languages[strings.TrimSuffix(path.Base(name), ".json")] = messages
	}
	return languages
}

func readFiles(t *testing.T, extension string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(embedded, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != extension {
			return err
		}
		text, err := embedded.ReadFile(name)
		files[name] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// found gives what a pattern's first group matches in a text, in order and once each.
func found(pattern, text string) []string {
	var groups []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	slices.Sort(groups)
	return slices.Compact(groups)
}

func placeholders(text string) []string { return found(`\{([^{}]*)\}`, text) }

// pluralForms gives the forms that a language has for whole numbers.
func pluralForms(code string) []string {
	names := map[plural.Form]string{plural.Zero: "zero", plural.One: "one", plural.Two: "two", plural.Few: "few", plural.Many: "many", plural.Other: "other"}
	forms := map[string]bool{"other": true}
	for count := range 200 {
		forms[names[plural.Cardinal.MatchPlural(language.MustParse(code), count, 0, 0, 0, 0)]] = true
	}
	return slices.Sorted(maps.Keys(forms))
}

func TestEveryLanguageHasEveryMessageWithTheSamePlaceholders(t *testing.T) {
	languages := readLanguages(t)
	english := languages["en"]
	for code, messages := range languages {
		for key := range messages {
			if english[key] == nil {
				t.Errorf("%s has %s, which English lacks", code, key)
			}
		}
		for key, original := range english {
			translation := messages[key]
			forms := slices.Sorted(maps.Keys(translation))
			if !slices.Equal(forms, []string{""}) && !slices.Equal(forms, pluralForms(code)) {
				t.Errorf("%s needs %s as one text, or with the forms %v; it has %v", code, key, pluralForms(code), forms)
			}
			want := placeholders(original[""] + original["other"])
			for form, text := range translation {
				// A word such as Arabic's dual says the number by itself.
				spellsCount := slices.Contains([]string{"zero", "one", "two"}, form) && slices.Equal(placeholders(text+"{count}"), want)
				if text == "" || !slices.Equal(placeholders(text), want) && !spellsCount {
					t.Errorf("%s words %s as %q, but it needs the placeholders %v", code, key, text, want)
				}
			}
		}
	}
}

func TestTheSwitchOffersEveryLanguage(t *testing.T) {
	offered := found(`(?m)^  (\w+): \{ name: `, readFiles(t, ".js")["static/language.js"])
	if written := slices.Sorted(maps.Keys(readLanguages(t))); !slices.Equal(offered, written) {
		t.Errorf("language.js offers %v, but there are files for %v", offered, written)
	}
}

func TestThePagesSayEveryMessageAndNoOther(t *testing.T) {
	english := readLanguages(t)["en"]
	source := strings.Join(slices.Collect(maps.Values(readFiles(t, ".js"))), "\n")
	for _, key := range found(`say\("([^"]+)"`, source) {
		if english[key] == nil {
			t.Errorf("a page says %s, which is no message", key)
		}
	}
	// Some keys are put together, as in say(`role.${role}`).
	prefixes := found("say\\([^`\n]*`([\\w.]+\\.)\\$\\{", source)
	for key := range english {
		isPutTogether := slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(key, prefix) })
		if !isPutTogether && !strings.Contains(source, `"`+key+`"`) {
			t.Errorf("no page says %s", key)
		}
	}
}
