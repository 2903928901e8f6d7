package described

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"plangraph/providers/internal/wire"
)

// fault is something wrong with a file, or in a warning, something unwise.
type fault struct {
	line  int
	cause string
}

func (f fault) in(file string) string { return fmt.Sprintf("%s, line %d: %s", file, f.line, f.cause) }

// decoder reads a file's nodes, and collects what is wrong with them, so that all is reported at once.
type decoder struct {
	env              Environment
	faults, warnings []fault
	// secrets are what the settings put into source, and any key that is written there.
	secrets []string
	// credentialSettings names the settings whose values are sent to the provider.
	credentialSettings []string
}

// refuse keeps only the first fault of a key, since the others follow from it.
func (d *decoder) refuse(n *node, format string, args ...any) {
	prefix := strings.TrimPrefix(n.path+": ", ": ")
	if n.path != "" && slices.ContainsFunc(d.faults, func(f fault) bool { return f.line == n.line && strings.HasPrefix(f.cause, prefix) }) {
		return
	}
	d.faults = append(d.faults, fault{n.line, prefix + fmt.Sprintf(format, args...)})
}

func (d *decoder) err(file string) error {
	slices.SortStableFunc(d.faults, func(a, b fault) int { return cmp.Compare(a.line, b.line) })
	var all []error
	for _, f := range d.faults {
		all = append(all, errors.New(f.in(file)))
	}
	return errors.Join(all...)
}

// entries returns the children of a map.
func (d *decoder) entries(n *node) []*node {
	switch {
	case n == nil:
		return nil
	case n.kind != mapNode:
		d.refuse(n, "want keys and values, such as { name: value }")
		return nil
	default:
		return n.children
	}
}

// keys returns a map's children by key. One without a value counts as absent.
func (d *decoder) keys(n *node, known ...string) map[string]*node {
	found := map[string]*node{}
	for _, child := range d.entries(n) {
		switch {
		case !slices.Contains(known, child.key):
			d.refuse(child, "unknown key%s", suggestion(child.key, known))
		case child.kind != nullNode:
			found[child.key] = child
		}
	}
	return found
}

func (d *decoder) require(parent *node, found map[string]*node, keys ...string) {
	for _, key := range keys {
		if found[key] == nil && (parent.kind == mapNode || parent.path == "") {
			d.refuse(&node{line: parent.line, path: strings.TrimPrefix(parent.path+"."+key, ".")}, "this key is missing")
		}
	}
}

// suggestion goes on from "unknown key".
func suggestion(given string, known []string) string {
	const mostTypos = 2
	distance := func(key string) int { return levenshtein.ComputeDistance(wire.Fold(given), wire.Fold(key)) }
	nearest := slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
	if distance(nearest) <= min(mostTypos, len(nearest)/2) {
		return "; did you mean " + nearest + "?"
	}
	return "; the keys are " + strings.Join(known, ", ")
}

// text is empty for an absent node.
func (d *decoder) text(n *node) string { return strings.TrimSpace(d.expand(n).value) }

// choice is empty for an absent node.
func (d *decoder) choice(n *node, allowed ...string) string {
	text := strings.ToLower(d.text(n))
	if n != nil && !slices.Contains(allowed, text) {
		d.refuse(n, "want %s", strings.Join(allowed, " or "))
	}
	return text
}

// value returns a node as JSON would have it.
func (d *decoder) value(n *node) any {
	switch n.kind {
	case nullNode:
		return nil
	case listNode:
		list := []any{}
		for _, child := range n.children {
			list = append(list, d.value(child))
		}
		return list
	case mapNode:
		return d.object(n)
	}
	text := d.credential(n).value
	switch {
	case n.kind == plainNode && (strings.EqualFold(text, "true") || strings.EqualFold(text, "false")):
		return strings.EqualFold(text, "true")
	case n.kind == plainNode && json.Valid([]byte(text)):
		return json.Number(text)
	default:
		return text
	}
}

// object is nil for an absent node.
func (d *decoder) object(n *node) map[string]any {
	if n == nil {
		return nil
	}
	object := map[string]any{}
	for _, child := range d.entries(n) {
		object[child.key] = d.value(child)
	}
	return object
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
