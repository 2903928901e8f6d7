package api

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/graph"
)

var schema = sync.OnceValue(graph.Schema)

func isAdminField(field *ast.FieldDefinition) bool { return field.Directives.ForName("admin") != nil }

// ownFields leaves out introspection.
func ownFields(definition *ast.Definition) ast.FieldList {
	return slices.DeleteFunc(slices.Clone(definition.Fields), func(field *ast.FieldDefinition) bool { return strings.HasPrefix(field.Name, "__") })
}

// objectsOf returns the object types that a value of the type can have.
func objectsOf(definition *ast.Definition) []*ast.Definition {
	return slices.SortedFunc(slices.Values(schema().GetPossibleTypes(definition)), func(a, b *ast.Definition) int { return strings.Compare(a.Name, b.Name) })
}

// everything selects every field that the schema has below a root field, under aliases and in fragments.
type everything struct {
	// arguments are by "Type.field". A field that needs some and has none here fails validation, and so its test.
	arguments map[string]string
	// skip, if set, leaves fields out.
	skip      func(*ast.FieldDefinition) bool
	fragments []string
}

func (e everything) operation(root *ast.Definition, field *ast.FieldDefinition) string {
	selection := e.field(root, field, nil)
	return strings.ToLower(root.Name) + " { " + selection + " } " + strings.Join(e.fragments, " ")
}

// field enters no type twice on one path, and Node only from the root, which ends the schema's cycles.
func (e *everything) field(parent *ast.Definition, field *ast.FieldDefinition, path []string) string {
	text := field.Name + e.arguments[parent.Name+"."+field.Name]
	if len(path) < 3 {
		text = parent.Name + "_" + field.Name + ": " + text
	}
	definition := schema().Types[field.Type.Name()]
	switch {
	case !definition.IsCompositeType():
		return text
	case slices.Contains(path, definition.Name), definition.Name == "Node" && len(path) > 0:
		return text + " { __typename }"
	case definition.Name == "PlanFacets" && slices.Contains(path, "HeldChange"): // or the query would be over the cost limit
		return text + " { __typename }"
	}
	path = append(slices.Clip(path), definition.Name)
	if !definition.IsAbstractType() {
		return text + " { " + e.fields(definition, nil, path) + " }"
	}
	inner := "... on Plan { " + e.fields(schema().Types["Plan"], nil, append(slices.Clip(path), "Plan")) + " }"
	for _, object := range objectsOf(definition) {
		var shared ast.FieldList
		if slices.Contains(object.Interfaces, "Plan") {
			shared = schema().Types["Plan"].Fields
		}
		body := e.fields(object, shared, append(slices.Clip(path), object.Name))
		name := fmt.Sprintf("F%d", len(e.fragments))
		e.fragments = append(e.fragments, "fragment "+name+" on "+object.Name+" { "+body+" }")
		inner += " ..." + name
	}
	return text + " { " + inner + " }"
}

func (e *everything) fields(of *ast.Definition, except ast.FieldList, path []string) string {
	selected := []string{"__typename"}
	for _, field := range ownFields(of) {
		if except.ForName(field.Name) == nil && (e.skip == nil || !e.skip(field)) {
			selected = append(selected, e.field(of, field, path))
		}
	}
	return strings.Join(selected, " ")
}
