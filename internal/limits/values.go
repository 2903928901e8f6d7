package limits

import (
	"cmp"
	"encoding/json"

	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/models"
)

// valueBudget bounds decoded JSON.
type valueBudget struct {
	mostValues, mostListItems int
	used                      int
}

func newValueBudget(isAdmin bool) *valueBudget {
	if isAdmin {
		return &valueBudget{mostValues: maxAdminValues, mostListItems: maxAdminListItems}
	}
	return &valueBudget{mostValues: maxValues, mostListItems: maxListItems}
}

// CheckVariables bounds decoded JSON before gqlparser copies it by reflection.
func CheckVariables(variables map[string]any, isAdmin bool) error {
	return newValueBudget(isAdmin).spend(variables, 0)
}

func (b *valueBudget) spend(value any, depth int) error {
	switch b.used++; {
	case b.used > b.mostValues:
		return Exceeded("value", b.mostValues)
	case depth > maxDepth:
		return Exceeded("depth", maxDepth)
	}
	switch value := value.(type) {
	case string:
		if len(value) > maxStringBytes {
			return Exceeded("string length", maxStringBytes)
		}
	case json.Number:
		return b.spend(string(value), depth)
	case []any:
		if len(value) > b.mostListItems {
			return Exceeded("list length", b.mostListItems)
		}
		for _, item := range value {
			if err := b.spend(item, depth+1); err != nil {
				return err
			}
		}
	case map[string]any:
		for _, item := range value {
			if err := b.spend(item, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

// refuseNulls finds a variable that was sent as null to a non-null place, however deep in a list or an object.
// Validation allows a nullable variable there if there is a default. gqlgen would then read null as false, 0 or "".
func refuseNulls(name string, value *ast.Value, variables map[string]any) error {
	if sent, isGiven := variables[value.Raw]; value.Kind == ast.Variable && isGiven && sent == nil && value.ExpectedType != nil && value.ExpectedType.NonNull {
		return models.Errorf(models.CodeBadUserInput, "%s must not be null", name)
	}
	for _, child := range value.Children {
		if err := refuseNulls(cmp.Or(child.Name, "an item of "+name), child.Value, variables); err != nil {
			return err
		}
	}
	return nil
}
