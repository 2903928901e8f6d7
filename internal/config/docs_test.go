package config

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func readProjectFile(t *testing.T, path string) string {
	t.Helper()
	text, err := readText("../../" + path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestEverySettingIsDocumented(t *testing.T) {
	s := newSettings(nil, nil)
	s.config()
	want := slices.DeleteFunc(slices.Sorted(maps.Keys(s.known)), func(name string) bool {
		return name == "PORT" || strings.HasSuffix(name, fileSuffix)
	})

	const name = `((?:PLANGRAPH|ONECLICKDZ|DIGILEDGE|PINELABS|RELOADLY)_\w+)`
	for path, entry := range map[string]string{
		".env.example":     `(?m)^(?:# )?` + name + `=`,
		"docs/settings.md": "(?m)^\\| `" + name + "` \\|",
	} {
		t.Run(path, func(t *testing.T) {
			var got []string
			for _, match := range regexp.MustCompile(entry).FindAllStringSubmatch(readProjectFile(t, path), -1) {
				got = append(got, match[1])
			}
			slices.Sort(got)
			assertEqual(t, got, want)
		})
	}
}

func TestExampleHoldsOnlyDefaults(t *testing.T) {
	example := readProjectFile(t, ".env.example")
	uncommented := regexp.MustCompile(`(?m)^# (\w+=)`).ReplaceAllString(example, "$1")
	assertEqual(t, load(t, example), load(t, ""))
	assertEqual(t, load(t, uncommented), load(t, ""))
}
