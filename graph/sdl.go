package graph

import (
	"maps"
	"slices"
	"strings"

	"github.com/vektah/gqlparser/v2/ast"
)

// SDL returns the schema as one document.
func SDL() string {
	parts := make([]string, len(sources))
	for i, source := range sources {
		parts[i] = source.Input
	}
	return strings.Join(parts, "\n")
}

// Schema returns the parsed schema. gqlparser counts the interface Plan among Node's possible types,
// and introspection would repeat that, where the specification allows only objects.
func Schema() *ast.Schema {
	schema := *parsedSchema
	schema.PossibleTypes = maps.Clone(schema.PossibleTypes)
	for name, types := range schema.PossibleTypes {
		schema.PossibleTypes[name] = slices.DeleteFunc(slices.Clone(types), (*ast.Definition).IsAbstractType)
	}
	return &schema
}
