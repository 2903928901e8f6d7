package upgrade

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2"
	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

// promises lists all that a client of the older schema can depend on, as the given schema has it.
func promises(schema, older *ast.Schema) []string {
	var lines []string
	add := func(parts ...any) { lines = append(lines, fmt.Sprint(parts...)) }
	for name, definition := range schema.Types {
		old := older.Types[name]
		if old == nil || definition.BuiltIn {
			continue
		}
		add(definition.Kind, " ", name)
		for _, parent := range schema.GetImplements(definition) {
			add(name, " is a ", parent.Name)
		}
		for _, value := range definition.EnumValues {
			add(name, ".", value.Name)
		}
		var inputs ast.ArgumentDefinitionList
		for _, field := range definition.Fields {
			add(name, ".", field.Name, ": ", field.Type, " = ", field.DefaultValue, " admin ", field.Directives.ForName("admin") != nil)
			for _, argument := range field.Arguments {
				// An argument that takes null makes one promise more, so it may become optional and not the other way.
				add(name, ".", field.Name, "(", argument.Name, ": ", strings.TrimSuffix(argument.Type.String(), "!"), " = ", argument.DefaultValue, ")")
				if !argument.Type.NonNull {
					add(name, ".", field.Name, "(", argument.Name, ") takes null")
				}
			}
			if oldField := old.Fields.ForName(field.Name); oldField != nil {
				add(name, ".", field.Name, " newly requires ", without(required(field.Arguments), required(oldField.Arguments)))
			}
			inputs = append(inputs, &ast.ArgumentDefinition{Name: field.Name, Type: field.Type, DefaultValue: field.DefaultValue})
		}
		if definition.Kind == ast.InputObject {
			add(name, " requires ", required(inputs))
		}
	}
	return lines
}

func required(inputs ast.ArgumentDefinitionList) []string {
	var names []string
	for _, input := range inputs {
		if input.Type.NonNull && input.DefaultValue == nil {
			names = append(names, input.Name)
		}
	}
	slices.Sort(names)
	return names
}

func brokenPromises(olderSDL, newerSDL string) []string {
	older := gqlparser.MustLoadSchema(&ast.Source{Input: olderSDL})
	newer := gqlparser.MustLoadSchema(&ast.Source{Input: newerSDL})
	return without(promises(older, older), promises(newer, older))
}

func TestTheServedSchemaBreaksNothingOfAnyRelease(t *testing.T) {
	t.Parallel()
	served := kit.Start(t, kit.SQLite(t), kit.Setup{}).Do(t, http.MethodGet, "/schema.graphql", "").Body
	for _, r := range release.All() {
		kit.Equal(t, "broken of "+r.String(), brokenPromises(shopOf(r).read(t, "schema.graphqls"), served), nil)
	}
}

func TestTheSchemaCheckTellsBreaksFromAdditions(t *testing.T) {
	release1 := shopOf(release.Numbered(1)).read(t, "schema.graphqls")
	for _, edit := range []struct {
		from, to string
		isBreak  bool
	}{
		{"plan(id: ID!)", "plan(id: ID!, locale: String)", false},
		{"plan(id: ID!)", `plan(id: ID!, locale: String! = "en")`, false},
		{"plan(id: ID!)", "plan(id: ID)", false},
		{"input IntRange {", "input IntRange { eq: Int", false},
		{"enum PlanSort {", "enum PlanSort { RANDOM", false},
		{"type Money {", "type Money { symbol: String!", false},
		{"type Quote {", "type Quote implements Node { id: ID!", false},
		{"plan(id: ID!)", "plan(id: ID!, locale: String!)", true},
		{"plan(id: ID!)", "plan(planId: ID!)", true},
		{"first: Int\n", "first: Int!\n", true},
		{"input IntRange {", "input IntRange { eq: Int!", true},
		{"UPDATED_DESC", "NEWEST", true},
		{"hasMore: Boolean!", "hasMore: Boolean", true},
		{"hasMore: Boolean!", "hasMore: Boolean! @admin", true},
		{"Int! = 250", "Int! = 100", true},
		{"type Operator implements Node", "type Operator", true},
	} {
		kit.Contains(t, "the schema", release1, edit.from)
		broken := brokenPromises(release1, strings.Replace(release1, edit.from, edit.to, 1))
		kit.Equal(t, edit.to+" is a break", len(broken) > 0, edit.isBreak)
	}
}
