package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestImportsFollowTheArchitecturePage(t *testing.T) {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "## Packages")
	table, _, _ = strings.Cut(table, "\n## ")
	// The first cell of each row names packages, each with all that lie below its folder.
	ranks := map[string]int{}
	for row, line := range strings.Split(table, "\n|") {
		cell, _, _ := strings.Cut(line, "|")
		for column, name := range regexp.MustCompile("`(.+?)`").FindAllStringSubmatch(cell, -1) {
			ranks["plangraph/"+name[1]] = 10*row + column
		}
	}
	rankOf := func(path string) int {
		for listed, rank := range ranks {
			if strings.HasPrefix(path+"/", listed+"/") {
				return rank
			}
		}
		t.Errorf("%s is not in the table", path)
		return 0
	}

	listing, err := exec.Command("go", "list", "-deps", "-f", `{{if and .Module .Module.Main}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, "./internal/cli").Output()
	if err != nil || len(listing) == 0 {
		t.Fatalf("go list gave %q, %v", listing, err)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, "plangraph/") && rankOf(imported) < rankOf(paths[0]) {
				t.Errorf("%s imports %s, against the flow", paths[0], imported)
			}
		}
	}
}
