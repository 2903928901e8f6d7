package limits

import (
	"cmp"
	"encoding/json"

	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/models"
)

const (
	// typicalListSize stands for a list whose length no argument sets.
	typicalListSize = 5

	// bytesPerValue makes a long alias or argument cost as much as several short ones.
	bytesPerValue = 32

	// A field that may have to read every plan costs scanCost, where a value in the answer costs 1.
	// It does so once however many parents it has, because they share a batch.
	scanCost = 5_000
	// The facets of operators are not batched.
	operatorFacetCost = 100
	// An admin field gives the public an error and nothing below it.
	fieldErrorCost = 10

	// An operation is heavy if its values, its arguments and its scans come to more than heavyWork.
	// A storefront's page with all its facets is about half of that.
	heavyWork = 25_000
	scanWork  = 1_000
)

// longLists holds the types whose lists are longer than typical.
var longLists = map[string]int{"PlanFacets": 100, "PriceRulePayload": 100, "__Schema": 80}

// CheckCost estimates how many values a valid operation returns, and adds a price for the queries that it causes.
// An operation that is within the limit may still be heavy: enough work to slow others down.
func CheckCost(operation *ast.OperationDefinition, variables map[string]any, isAdmin bool) (isHeavy bool, err error) {
	e := &estimate{variables: variables, values: newValueBudget(isAdmin), isAdmin: isAdmin}
	limit := maxCost
	if isAdmin {
		limit = maxAdminCost
	}
	cost := e.selections(operation.SelectionSet, page{parents: 1})
	if e.err == nil && cost+e.scans*scanCost > limit {
		return false, Exceeded("cost", limit)
	}
	return cost+e.arguments+e.scans*scanWork > heavyWork, e.err
}

type estimate struct {
	variables map[string]any
	isAdmin   bool
	// values bounds what the arguments hold. A variable counts each time it is used.
	values *valueBudget
	// arguments is the size of all arguments, counted for each parent that their field may have.
	arguments int
	scans     int
	err       error
}

// page is what a field tells the fields inside it.
type page struct {
	// parents is how many times they may be resolved.
	parents      int
	size         int
	isOfOperator bool
}

// selections charges for the dearest type, because an object has only one.
func (e *estimate) selections(set ast.SelectionSet, within page) int {
	if len(set) == 0 {
		return 0
	}
	byType := map[*ast.Definition]int{}
	e.addByType(set, within, byType)
	common, dearest := 0, 0
	for definition, cost := range byType {
		if definition.Kind == ast.Object {
			dearest = max(dearest, cost)
		} else {
			common += cost
		}
	}
	return min(common+dearest, maxAdminCost+1) // keeps the products from overflowing
}

func (e *estimate) addByType(set ast.SelectionSet, within page, byType map[*ast.Definition]int) {
	for _, selection := range set {
		switch selection := selection.(type) {
		case *ast.Field:
			size := e.checkArguments(selection.Arguments, selection.Directives)
			e.arguments += within.parents * size
			byType[selection.ObjectDefinition] += e.field(selection, within)
		case *ast.InlineFragment:
			e.checkArguments(nil, selection.Directives)
			e.addByType(selection.SelectionSet, within, byType)
		case *ast.FragmentSpread:
			e.checkArguments(nil, selection.Directives)
			e.addByType(selection.Definition.SelectionSet, within, byType)
		}
	}
}

func (e *estimate) field(field *ast.Field, within page) int {
	parent := field.ObjectDefinition.Name
	cost := 1 + len(field.Alias)/bytesPerValue
	switch {
	case field.Name == "__typename":
	case !e.isAdmin && field.Definition.Directives.ForName("admin") != nil:
		return cost + fieldErrorCost
	case parent == "PlanFacets", parent == "PlanConnection" && field.Name == "totalCount", field.Name == "plans",
		parent == "Query" && field.Definition.Arguments.ForName("first") != nil:
		e.scans++
	}
	if parent == "PlanFacets" && within.isOfOperator {
		cost += operatorFacetCost
	}
	if len(field.SelectionSet) == 0 {
		return cost
	}

	inner, items := page{isOfOperator: within.isOfOperator}, 1
	size, isSized := e.requestedSize(field)
	switch isList := field.Definition.Type.Elem != nil; {
	case isSized && !isList:
		inner = page{size: size, isOfOperator: parent == "Operator"}
	case isSized:
		items = size
	case isList && within.size > 0:
		items = within.size
	case isList:
		items = max(longLists[parent], typicalListSize)
	}
	inner.parents = min(within.parents*items, maxAdminCost)
	return cost + items*e.selections(field.SelectionSet, inner)
}

// requestedSize is at least 1. A size out of range also counts as 1, so that the resolver gets to say what is wrong with it.
func (e *estimate) requestedSize(field *ast.Field) (size int, isSized bool) {
	for _, name := range [...]string{"first", "last", "ids", "items"} {
		definition := field.Definition.Arguments.ForName(name)
		if definition == nil {
			continue
		}
		isSized = true
		var value any
		if argument := field.Arguments.ForName(name); argument != nil {
			value, _ = argument.Value.Value(e.variables)
		}
		if value == nil {
			value, _ = definition.DefaultValue.Value(nil)
		}
		if value != nil {
			size = max(size, sizeOf(value))
		}
	}
	return cmp.Or(size, models.DefaultPageSize), isSized
}

func sizeOf(value any) int {
	var size int64
	switch value := value.(type) {
	case int64:
		size = value
	case json.Number:
		size, _ = value.Int64()
	case string: // gqlparser takes "250" for an Int
		size, _ = json.Number(value).Int64()
	case []any:
		size = int64(len(value))
	}
	if size < 1 || size > models.MaxPageSize {
		return 1
	}
	return int(size)
}

// checkArguments also returns the size of the arguments, without those of the directives.
func (e *estimate) checkArguments(arguments ast.ArgumentList, directives ast.DirectiveList) (size int) {
	for _, directive := range directives {
		e.checkArguments(directive.Arguments, nil)
	}
	for _, argument := range arguments {
		if e.err != nil {
			return 0
		}
		value, err := argument.Value.Value(e.variables)
		switch {
		case err != nil:
			e.err = models.Errorf(models.CodeBadUserInput, "%s holds a number that is too large", argument.Name)
		default:
			e.err = cmp.Or(refuseNulls(argument.Name, argument.Value, e.variables), e.values.spend(value, 0))
		}
		size += argumentSize(value)
	}
	return size
}
