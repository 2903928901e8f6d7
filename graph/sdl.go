package graph

import "strings"

// SDL returns the schema as one document.
func SDL() string {
	parts := make([]string, len(sources))
	for i, source := range sources {
		parts[i] = source.Input
	}
	return strings.Join(parts, "\n")
}
