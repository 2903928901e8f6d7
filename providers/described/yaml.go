package described

import (
	"errors"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
)

type nodeKind int

const (
	nullNode nodeKind = iota
	textNode
	// plainNode is a number or a boolean. It keeps its spelling, so that NO stays a country and 007 keeps its zeros.
	plainNode
	listNode
	mapNode
)

// node is a YAML value with its place in the file.
type node struct {
	kind nodeKind
	// key is the node's name in its map, and path is its full name, such as source.paging.page.
	key, path string
	// line is that of the key, and textLine that on which the text begins.
	line, textLine int
	text           string
	children       []*node
}

// parseYAML returns a null node for an empty file. Its faults never quote the file, in which a key may be written.
func parseYAML(text string) (*node, *fault) {
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\uFEFF"), "\r\n", "\n")
	file, err := parser.ParseBytes([]byte(text), 0)
	if err != nil {
		return nil, syntaxFault(err, text)
	}
	var bodies []ast.Node
	for _, document := range file.Docs {
		if document.Body != nil {
			bodies = append(bodies, document.Body)
		}
	}
	root := &node{line: 1}
	switch len(bodies) {
	case 0:
		return root, nil
	case 1:
		return root, root.fill(bodies[0])
	default:
		return nil, &fault{lineOf(bodies[1]), "a second document begins here; give each provider a file of its own"}
	}
}

func syntaxFault(err error, text string) *fault {
	syntax, ok := errors.AsType[yaml.Error](err)
	if !ok || syntax.GetToken() == nil {
		return &fault{1, "this is not YAML"}
	}
	f := &fault{syntax.GetToken().Position.Line, "this is not YAML: " + syntax.GetMessage()}
	if lines := strings.Split(text, "\n"); f.line >= 1 && f.line <= len(lines) && strings.ContainsAny(lines[f.line-1], "{|") {
		f.cause += `; put "${NAME}" in quotes, and a jq program on lines of its own after a |`
	}
	return f
}

func lineOf(n ast.Node) int { return n.GetToken().Position.Line }

func (n *node) fill(from ast.Node) *fault {
	n.textLine = lineOf(from)
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.StringNode:
		n.kind, n.text = textNode, from.Value
	case *ast.LiteralNode:
		n.kind, n.text, n.textLine = textNode, from.Value.Value, n.textLine+1
	case *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode, *ast.InfinityNode, *ast.NanNode:
		n.kind, n.text = plainNode, from.GetToken().Value
	case *ast.SequenceNode:
		n.kind = listNode
		for _, item := range from.Values {
			if f := n.add(&node{key: n.key, path: n.path, line: lineOf(item)}, item); f != nil {
				return f
			}
		}
	case *ast.MappingNode:
		n.kind = mapNode
		for _, entry := range from.Values {
			key := entry.Key.GetToken().Value
			if f := n.add(&node{key: key, path: strings.TrimPrefix(n.path+"."+key, "."), line: lineOf(entry.Key)}, entry.Value); f != nil {
				return f
			}
		}
	default:
		return &fault{n.textLine, "a provider file has no anchors, aliases or tags; put a value that begins with &, * or ! in quotes"}
	}
	return nil
}

func (n *node) add(child *node, from ast.Node) *fault {
	n.children = append(n.children, child)
	return child.fill(from)
}

// items takes a single value for a list of itself.
func (n *node) items() []*node {
	if n.kind == listNode {
		return n.children
	}
	return []*node{n}
}
