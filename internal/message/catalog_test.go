package message

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/nicksnyder/go-i18n/v2/i18n/template"
	bcp47 "golang.org/x/text/language"
)

func TestEveryLanguageHasEveryMessageWithTheSamePlaceholders(t *testing.T) {
	all, err := readCatalog(files)
	if err != nil {
		t.Fatal(err)
	}
	for _, fault := range all.faults() {
		t.Error(fault)
	}
}

func TestFaultsOfACatalogAreFound(t *testing.T) {
	all, err := readCatalog(fstest.MapFS{
		"catalog/a.en.yaml": {Data: []byte(`{lost: "x", renamed: "{price}", counted: {one: "{count} x", other: "{count} xs"}}`)},
		"catalog/a.ar.yaml": {Data: []byte(`{spare: "x", renamed: "{cost}", counted: {one: "x", other: "{count} xs"}}`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"ar: a.counted lacks the plural form for 0",
		"ar: a.lost is missing",
		"ar: a.renamed has the placeholders [cost], and English has [price]",
		"ar: a.spare is not in English",
	}
	if diff := cmp.Diff(want, all.faults()); diff != "" {
		t.Error(diff)
	}
}

func (c catalog) faults() (faults []string) {
	for code, messages := range c {
		for name, original := range c[english] {
			if fault := faultOf(messages[name], original, code); fault != "" {
				faults = append(faults, fmt.Sprintf("%s: %s %s", code, name, fault))
			}
		}
		for name := range messages {
			if c[english][name] == nil {
				faults = append(faults, fmt.Sprintf("%s: %s is not in English", code, name))
			}
		}
	}
	slices.Sort(faults)
	return faults
}

func faultOf(m, original *i18n.Message, code string) string {
	if m == nil || m.Other == "" {
		return "is missing"
	}
	want := placeholdersOf(original.Other)
	for form, text := range formsOf(m) {
		got := placeholdersOf(text)
		maySpellCount := slices.Contains(want, countKey) && (form == "zero" || form == "one" || form == "two")
		if maySpellCount {
			got = placeholdersOf(text + "{count}")
		}
		if !slices.Equal(got, want) {
			return fmt.Sprintf("has the placeholders %v, and English has %v", got, want)
		}
	}
	if len(formsOf(m)) == 1 {
		return "" // worded so that any count fits
	}
	bundle := i18n.NewBundle(bcp47.MustParse(code))
	bundle.MustAddMessages(bcp47.MustParse(code), m)
	localizer := i18n.NewLocalizer(bundle, code)
	for count := range 103 {
		if _, err := localizer.Localize(&i18n.LocalizeConfig{MessageID: m.ID, PluralCount: count, TemplateParser: template.IdentityParser{}}); err != nil {
			return fmt.Sprintf("lacks the plural form for %d", count)
		}
	}
	return ""
}

func placeholdersOf(text string) []string {
	keys := map[string]bool{}
	for _, found := range placeholder.FindAllString(text, -1) {
		keys[strings.Trim(found, "{}")] = true
	}
	return slices.Sorted(maps.Keys(keys))
}
