package engine

import (
	"slices"

	"github.com/99designs/gqlgen/graphql"
	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/internal/phone"
)

// unshareableFields are the fields of Query whose answers must be fresh, or are about one customer.
var unshareableFields = []string{"quotes", "planChanges", "phoneNumber"}

// IsShareable reports whether the public's answer to the operation may be kept for others.
func IsShareable(operation *graphql.OperationContext) bool {
	isShareable := operation.Operation.Operation == ast.Query && !holdsPhoneNumber(operation.Variables)
	inspect := func(selection ast.Selection) {
		field, ok := selection.(*ast.Field)
		if !ok || !isShareable {
			return
		}
		isShareable = !slices.Contains(unshareableFields, field.Name) &&
			!slices.ContainsFunc(field.Arguments, func(argument *ast.Argument) bool {
				value, _ := argument.Value.Value(operation.Variables)
				return holdsPhoneNumber(value)
			})
	}
	// Every fragment counts, used by this operation or not: erring that way costs only speed.
	eachSelection(operation.Operation.SelectionSet, inspect)
	for _, fragment := range operation.Doc.Fragments {
		eachSelection(fragment.SelectionSet, inspect)
	}
	return isShareable
}

// holdsPhoneNumber looks in any argument, because people also type numbers into search boxes.
// A phoneNumber filter that is not one gives an error, and those are never shared.
func holdsPhoneNumber(value any) bool {
	switch value := value.(type) {
	case string:
		return phone.LooksLikeNumber(value)
	case []any:
		return slices.ContainsFunc(value, holdsPhoneNumber)
	case map[string]any:
		for _, item := range value {
			if holdsPhoneNumber(item) {
				return true
			}
		}
	}
	return false
}
