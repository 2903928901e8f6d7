package engine

import (
	"context"
	"slices"

	"github.com/maypok86/otter/v2"
	"github.com/vektah/gqlparser/v2/ast"
)

const (
	documentCacheBytes  = 16 << 20
	persistedQueryBytes = 8 << 20
	// astBytesPerByte is about how much larger than its text a parsed query is.
	astBytesPerByte = 40
)

type documentKey struct {
	query         string
	takesDeferred bool
}

// documentCache holds validated queries. It is bounded by size, which gqlgen's own cache is not.
type documentCache struct {
	cache *otter.Cache[documentKey, *ast.QueryDocument]
}

func newDocumentCache() documentCache {
	return documentCache{otter.Must(&otter.Options[documentKey, *ast.QueryDocument]{
		MaximumWeight: documentCacheBytes,
		Weigher:       func(key documentKey, _ *ast.QueryDocument) uint32 { return uint32(len(key.query) * astBytesPerByte) },
	})}
}

func (c documentCache) Get(ctx context.Context, query string) (*ast.QueryDocument, bool) {
	return c.cache.GetIfPresent(documentKey{query, callerOf(ctx).TakesDeferred})
}

// Add is called between validation and first use: the one moment at which a document may be edited.
func (c documentCache) Add(ctx context.Context, query string, doc *ast.QueryDocument) {
	key := documentKey{query, callerOf(ctx).TakesDeferred}
	edit := func(selection ast.Selection) {
		switch selection := selection.(type) {
		case *ast.Field:
			for _, argument := range selection.Arguments {
				keepDecimalsExact(argument.Value)
			}
		case *ast.InlineFragment:
			selection.Directives = key.supported(selection.Directives)
		case *ast.FragmentSpread:
			selection.Directives = key.supported(selection.Directives)
		}
	}
	for _, operation := range doc.Operations {
		for _, variable := range operation.VariableDefinitions {
			keepDecimalsExact(variable.DefaultValue)
		}
		eachSelection(operation.SelectionSet, edit)
	}
	for _, fragment := range doc.Fragments {
		eachSelection(fragment.SelectionSet, edit)
	}
	c.cache.Set(key, doc)
}

// supported drops @defer where later parts cannot be delivered, so that the fields come at once instead of never.
func (k documentKey) supported(directives ast.DirectiveList) ast.DirectiveList {
	return slices.DeleteFunc(directives, func(d *ast.Directive) bool { return d.Name == "defer" && !k.takesDeferred })
}

// keepDecimalsExact makes strings of Decimal literals, which gqlparser would read as floats.
func keepDecimalsExact(value *ast.Value) {
	if value == nil {
		return
	}
	if value.Definition != nil && value.Definition.Name == "Decimal" && (value.Kind == ast.FloatValue || value.Kind == ast.IntValue) {
		value.Kind = ast.StringValue
	}
	for _, child := range value.Children {
		keepDecimalsExact(child.Value)
	}
}

// eachSelection does not follow spreads.
func eachSelection(set ast.SelectionSet, visit func(ast.Selection)) {
	for _, selection := range set {
		visit(selection)
		switch selection := selection.(type) {
		case *ast.Field:
			eachSelection(selection.SelectionSet, visit)
		case *ast.InlineFragment:
			eachSelection(selection.SelectionSet, visit)
		}
	}
}

// persistedQueries holds query texts by their hash.
type persistedQueries struct {
	cache *otter.Cache[string, string]
}

func newPersistedQueries() persistedQueries {
	return persistedQueries{otter.Must(&otter.Options[string, string]{
		MaximumWeight: persistedQueryBytes,
		Weigher:       func(hash, query string) uint32 { return uint32(2*len(hash) + len(query)) },
	})}
}

func (p persistedQueries) Get(_ context.Context, hash string) (string, bool) {
	return p.cache.GetIfPresent(hash)
}

func (p persistedQueries) Add(_ context.Context, hash, query string) { p.cache.Set(hash, query) }
