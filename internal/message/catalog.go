package message

import (
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/goccy/go-yaml"
	"github.com/nicksnyder/go-i18n/v2/i18n"
	bcp47 "golang.org/x/text/language"
)

const english = "en"

//go:embed catalog/*.yaml
var files embed.FS

// languages panics only for a file of this package, which its tests read.
var languages = sync.OnceValue(func() map[string]language {
	messages, err := readCatalog(files)
	if err != nil {
		panic(err)
	}
	bundle := i18n.NewBundle(bcp47.English)
	all := map[string]language{}
	for code, byName := range messages {
		bundle.MustAddMessages(bcp47.MustParse(code), slices.Collect(maps.Values(byName))...)
		all[code] = language{code: code, messages: byName, localizer: i18n.NewLocalizer(bundle, code)}
	}
	return all
})

// Languages lists the codes of the catalog's languages.
func Languages() []string { return slices.Sorted(maps.Keys(languages())) }

// Speaks reports whether the catalog has the language of a locale.
func Speaks(locale string) bool {
	_, ok := languages()[languageCode(locale)]
	return ok
}

// Choose returns the code of the first language that the catalog has among those of some locales, or else that of English.
func Choose(locales ...string) string {
	if i := slices.IndexFunc(locales, Speaks); i >= 0 {
		return languageCode(locales[i])
	}
	return english
}

func languageOf(locale string) language { return languages()[Choose(locale)] }

// Forms is one message's wording by plural form, under the names that Intl.PluralRules gives.
type Forms map[string]string

func formsOf(m *i18n.Message) Forms {
	forms := Forms{"zero": m.Zero, "one": m.One, "two": m.Two, "few": m.Few, "many": m.Many, "other": m.Other}
	maps.DeleteFunc(forms, func(_, text string) bool { return text == "" })
	return forms
}

// Area returns the messages of one area by their keys, for a page that fills in the placeholders itself.
func Area(area, locale string) map[string]Forms {
	byKey := map[string]Forms{}
	for name, m := range languageOf(locale).messages {
		if key, ok := strings.CutPrefix(name, area+"."); ok {
			byKey[key] = formsOf(m)
		}
	}
	return byKey
}

func languageCode(locale string) string {
	if end := strings.IndexAny(locale, "-_"); end >= 0 {
		locale = locale[:end]
	}
	return strings.ToLower(locale)
}

// catalog holds messages by language, and then by name.
type catalog map[string]map[string]*i18n.Message

func readCatalog(files fs.FS) (catalog, error) {
	names, err := fs.Glob(files, "catalog/*.*.yaml")
	if err != nil {
		return nil, err
	}
	all := catalog{}
	for _, name := range names {
		if err := all.read(files, name); err != nil {
			return nil, fmt.Errorf("read %s: %w", name, err)
		}
	}
	return all, nil
}

func (c catalog) read(files fs.FS, name string) error {
	text, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	var entries map[string]any // a text, or a text for each plural form
	if err := yaml.Unmarshal(text, &entries); err != nil {
		return err
	}
	area, code, _ := strings.Cut(strings.TrimSuffix(path.Base(name), ".yaml"), ".")
	if c[code] == nil {
		c[code] = map[string]*i18n.Message{}
	}
	for key, entry := range entries {
		m, err := i18n.NewMessage(entry)
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		m.ID = area + "." + key
		c[code][m.ID] = m
	}
	return nil
}
