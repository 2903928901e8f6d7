package described

import (
	"fmt"
	"regexp"
	"strings"
)

// These keep a hint to a screenful.
const (
	maxListsShown = 10
	maxKeysShown  = 30
	deepestList   = 6
)

// showLists tells a dry run where the first reply has lists, and their rows' keys. It shows no value.
func (f *fetch) showLists() {
	if f.sample == nil {
		return
	}
	lists := appendLists(nil, "", f.sample, 0)
	if lists == nil {
		f.log.Note("The reply has no list. Its keys are: %s", f.api.WithoutSecrets(keysOf(f.sample), f.token))
	}
	for _, line := range lists {
		f.log.Note("The reply has a list at %s", f.api.WithoutSecrets(line, f.token))
	}
}

func appendLists(lines []string, path string, value any, depth int) []string {
	if len(lines) == maxListsShown || depth > deepestList {
		return lines
	}
	switch value := value.(type) {
	case map[string]any:
		for _, key := range sortedKeys(value) {
			lines = appendLists(lines, path+"."+jqKey(key), value[key], depth+1)
		}
	case []any:
		if path == "" {
			path = "."
		}
		if len(value) == 0 {
			return append(lines, path+", which is empty")
		}
		line := fmt.Sprintf("%s, of length %d", path, len(value))
		if keys := keysOf(value[0]); keys != "" {
			line += ", with the keys: " + keys
		}
		return appendLists(append(lines, line), path+"[]", value[0], depth+1)
	}
	return lines
}

var plainKey = regexp.MustCompile(`^[A-Za-z_]\w*$`)

func jqKey(key string) string {
	if plainKey.MatchString(key) {
		return key
	}
	return fmt.Sprintf("%q", key)
}

// keysOf is empty for anything but an object.
func keysOf(value any) string {
	object, _ := value.(map[string]any)
	keys := sortedKeys(object)
	if len(keys) > maxKeysShown {
		keys = append(keys[:maxKeysShown], "…")
	}
	return strings.Join(keys, ", ")
}
