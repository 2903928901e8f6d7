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
		all[code] = language{code: code, localizer: i18n.NewLocalizer(bundle, code)}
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

func languageOf(locale string) language {
	if found, ok := languages()[languageCode(locale)]; ok {
		return found
	}
	return languages()[english]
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
