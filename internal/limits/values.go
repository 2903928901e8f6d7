package limits

import (
	"cmp"
	"encoding/json"

	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/models"
)

// CheckVariables bounds decoded JSON before gqlparser copies it by reflection.
func CheckVariables(variables map[string]any) error {
	remaining := maxValues
	return checkValue(variables, 0, &remaining)
}

func checkValue(value any, depth int, remaining *int) error {
	switch *remaining--; {
	case *remaining < 0:
		return Exceeded("value", maxValues)
	case depth > maxDepth:
		return Exceeded("depth", maxDepth)
	}
	switch value := value.(type) {
	case string:
		if len(value) > maxStringBytes {
			return Exceeded("string length", maxStringBytes)
		}
	case json.Number:
		return checkValue(string(value), depth, remaining)
	case []any:
		if len(value) > maxListItems {
			return Exceeded("list length", maxListItems)
		}
		for _, item := range value {
			if err := checkValue(item, depth+1, remaining); err != nil {
				return err
			}
		}
	case map[string]any:
		for _, item := range value {
			if err := checkValue(item, depth+1, remaining); err != nil {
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
