package described

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// These keep a hint to a screenful.
const (
	maxListsShown = 10
	maxKeysShown  = 60
	deepestKey    = 3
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
	if f.file.plans == nil && f.rowsRead > 0 {
		f.log.Note("The file has no plans, so each row was taken for a plan. Add one, as in: plans: '{ code: .id, operator: .brand, faceValue: .price }'")
	}
}

func (f *fetch) noteKeys(fields map[string]any) {
	if f.log == nil {
		return
	}
	for _, key := range planKeys {
		if value, isThere := fields[key]; isThere {
			f.isFilled[key] = f.isFilled[key] || !isBlank(value)
		}
	}
}

// showEmptyKeys tells a dry run of a slip that rejects no row: jq gives null for a field that a row does not have.
func (f *fetch) showEmptyKeys() {
	empty := slices.DeleteFunc(sortedKeys(f.isFilled), func(key string) bool { return f.isFilled[key] })
	if len(empty) > 0 {
		f.log.Note("These keys are empty in every plan, as they would be if a field's name were misspelt: %s", strings.Join(empty, ", "))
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
		if keys := keysOf(value...); keys != "" {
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

// keysOf lists those that any of some objects has. An object inside one gives its own, as in price.amount.
func keysOf(values ...any) string {
	found := map[string]bool{}
	for _, value := range values {
		addKeys(found, "", value, 0)
	}
	keys := sortedKeys(found)
	if len(keys) > maxKeysShown {
		keys = append(keys[:maxKeysShown], "…")
	}
	return strings.Join(keys, ", ")
}

func addKeys(found map[string]bool, path string, value any, depth int) {
	object, _ := value.(map[string]any)
	if path != "" && (len(object) == 0 || depth == deepestKey) {
		found[path[1:]] = true
		return
	}
	for key, inner := range object {
		addKeys(found, path+"."+key, inner, depth+1)
	}
}
