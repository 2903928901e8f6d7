package limits

import (
	"cmp"
	"slices"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/lexer"
	"github.com/vektah/gqlparser/v2/parser"
)

// CheckDocument bounds what validation will cost, which is quadratic in repeated fields, and
// what execution will cost, which is exponential in nested spreads. It leaves syntax errors to gqlgen.
func CheckDocument(query string) error {
	if len(query) > MaxRequestBytes {
		return Exceeded("body size", MaxRequestBytes)
	}
	source := &ast.Source{Input: query}
	if err := checkTokens(source); err != nil {
		return err
	}
	if doc, _ := parser.ParseQuery(source); doc != nil {
		return checkShape(doc)
	}
	return nil
}

func checkTokens(source *ast.Source) error {
	tokens := lexer.New(source)
	for range maxTokens + 1 {
		switch token, _ := tokens.ReadToken(); {
		case token.Kind == lexer.EOF || token.Kind == lexer.Invalid:
			return nil
		case len(token.Value) > maxStringBytes && token.Kind != lexer.Comment:
			return Exceeded("string length", maxStringBytes)
		}
	}
	return Exceeded("token", maxTokens)
}

// expansion walks a document with its fragments written out. It stops at the first limit,
// so it never takes more than maxSelections steps.
type expansion struct {
	fragments map[string]*ast.FragmentDefinition
	// state tells a fragment that is being expanded, where a spread is a cycle, from one that has been.
	state                            map[*ast.FragmentDefinition]fragmentState
	selections, aliases, comparisons int
}

type fragmentState int

const (
	unused fragmentState = iota
	expanding
	expanded
)

// responsePath is a place in the answer. Validation compares each pair of fields that land in one,
// and each spread inside it with all the other spreads and names there.
type responsePath struct {
	fields, spreads int
	children        map[string]*responsePath
}

func (p *responsePath) child(key string) *responsePath {
	if p.children == nil {
		p.children = map[string]*responsePath{}
	}
	if p.children[key] == nil {
		p.children[key] = &responsePath{}
	}
	return p.children[key]
}

func checkShape(doc *ast.QueryDocument) error {
	if len(doc.Fragments)+len(doc.Operations) > maxDefinitions {
		return Exceeded("definition", maxDefinitions)
	}
	e := &expansion{fragments: map[string]*ast.FragmentDefinition{}, state: map[*ast.FragmentDefinition]fragmentState{}}
	for _, fragment := range slices.Backward(doc.Fragments) {
		e.fragments[fragment.Name] = fragment // of two with one name, gqlparser takes the first
	}
	for _, operation := range doc.Operations {
		if err := e.walk(operation.SelectionSet, &responsePath{}, 1, 1); err != nil {
			return err
		}
	}
	for _, fragment := range doc.Fragments {
		if e.state[fragment] != unused {
			continue
		}
		if err := e.expand(fragment, &responsePath{}, 1, 1); err != nil {
			return err
		}
	}
	return nil
}

// walk counts depth in fields, and nesting in selection sets since the last field. Validation repeats its comparisons in each of those.
func (e *expansion) walk(set ast.SelectionSet, path *responsePath, depth, nesting int) error {
	for _, selection := range set {
		switch e.selections++; {
		case e.selections > maxSelections:
			return Exceeded("expanded size", maxSelections)
		case depth > maxDepth || nesting > maxDepth:
			return Exceeded("depth", maxDepth)
		}
		var err error
		switch selection := selection.(type) {
		case *ast.Field:
			err = e.field(selection, path, depth, nesting)
		case *ast.InlineFragment:
			err = e.walk(selection.SelectionSet, path, depth, nesting+1)
		case *ast.FragmentSpread:
			err = e.spread(selection, path, depth, nesting)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *expansion) field(field *ast.Field, parent *responsePath, depth, nesting int) error {
	if field.Alias != field.Name {
		if e.aliases++; e.aliases > maxAliases {
			return Exceeded("alias", maxAliases)
		}
	}
	path := parent.child(field.Alias)
	others := cmp.Or(path.fields, parent.spreads) // the first of a name is compared with the spreads
	path.fields++
	if err := e.compare(others, nesting); err != nil {
		return err
	}
	return e.walk(field.SelectionSet, path, depth+1, 1)
}

func (e *expansion) spread(spread *ast.FragmentSpread, path *responsePath, depth, nesting int) error {
	if err := e.compare(path.spreads+len(path.children), nesting); err != nil {
		return err
	}
	path.spreads++
	return e.expand(e.fragments[spread.Name], path, depth, nesting+1)
}

func (e *expansion) compare(others, nesting int) error {
	if e.comparisons += others * nesting; e.comparisons > maxComparisons {
		return Exceeded("comparison", maxComparisons)
	}
	return nil
}

// expand leaves unknown fragments and cycles to validation, which has better words for them.
func (e *expansion) expand(fragment *ast.FragmentDefinition, path *responsePath, depth, nesting int) error {
	if fragment == nil || e.state[fragment] == expanding {
		return nil
	}
	e.state[fragment] = expanding
	defer func() { e.state[fragment] = expanded }()
	return e.walk(fragment.SelectionSet, path, depth, nesting)
}
