package message

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTheCodeGivesEachMessageItsValues(t *testing.T) {
	all, err := readCatalog(files)
	if err != nil {
		t.Fatal(err)
	}
	positions := token.NewFileSet()
	checked := 0
	for _, file := range filesHolding(t, positions, `"plangraph/internal/message"`) {
		inner := map[ast.Node]bool{}
		ast.Inspect(file, func(node ast.Node) bool {
			call, ok := node.(*ast.CallExpr)
			if !ok || inner[call] {
				return true
			}
			name, keys := chainOf(call, inner)
			if name == "" {
				return true
			}
			checked++
			m := all[english][name]
			if m == nil {
				t.Errorf("%s: the catalog has no %s", positions.Position(call.Pos()), name)
				return true
			}
			if m.One != "" && !slices.Contains(keys, countKey) {
				t.Errorf("%s: %s needs a count", positions.Position(call.Pos()), name)
			}
			for _, key := range placeholdersOf(m.Other) {
				if !slices.Contains(keys, key) {
					t.Errorf("%s: %s gets no value for {%s}", positions.Position(call.Pos()), name, key)
				}
			}
			return true
		})
	}
	if checked == 0 {
		t.Error("found no message in the code")
	}
}

func TestNoRefusalIsInEnglishOnly(t *testing.T) {
	positions := token.NewFileSet()
	for _, file := range filesHolding(t, positions, "models."+"Refuse(") {
		t.Errorf("%s: use message.Refuse", positions.Position(file.Pos()).Filename)
	}
}

// chainOf reads an expression like message.New("a.b").Text("c", d).Count(e), and notes its inner calls.
// The name is empty for any other expression, and for a name that is worked out.
func chainOf(call *ast.CallExpr, inner map[ast.Node]bool) (name string, keys []string) {
	method, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return "", nil
	}
	var first string
	if len(call.Args) > 0 {
		if literal, ok := call.Args[0].(*ast.BasicLit); ok {
			first, _ = strconv.Unquote(literal.Value)
		}
	}
	switch receiver := method.X.(type) {
	case *ast.Ident:
		if receiver.Name == "message" && method.Sel.Name == "New" {
			return first, nil
		}
	case *ast.CallExpr:
		inner[receiver] = true
		name, keys = chainOf(receiver, inner)
		if method.Sel.Name == "Count" {
			first = countKey
		}
	}
	return name, append(keys, first)
}

func filesHolding(t *testing.T, positions *token.FileSet, text string) (parsed []*ast.File) {
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "node_modules" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		source, err := os.ReadFile(path)
		if err != nil || !strings.Contains(string(source), text) {
			return err
		}
		file, err := parser.ParseFile(positions, path, source, parser.SkipObjectResolution)
		parsed = append(parsed, file)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}
