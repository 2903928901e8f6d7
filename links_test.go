package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeBlock = regexp.MustCompile("(?s)```.*?```")
	// linkTarget finds Markdown's links and pictures, and the pictures that are written in HTML.
	linkTarget = regexp.MustCompile(`(?:\]\(|src=")([^)"\s]+)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.+)$`)
	// notInAnchor is what GitHub drops when it makes an anchor of a heading.
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// firstPages has a page for each kind of reader.
var firstPages = []string{"docs/guide.md", "docs/clients.md", "docs/deploy.md", "CONTRIBUTING.md"}

func TestNoLinkInTheDocsIsDead(t *testing.T) {
	for _, page := range append(docsPages(t), "README.md", "CONTRIBUTING.md") {
		for _, link := range linksOf(t, page) {
			if _, err := os.Stat(link.path); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, link.path)
			} else if link.anchor != "" && !slices.Contains(anchorsOf(t, link.path), link.anchor) {
				t.Errorf("%s links to %s#%s, which is no heading", page, link.path, link.anchor)
			}
		}
	}
}

func TestAReadersFirstPageLeadsToEachPage(t *testing.T) {
	reached := slices.Clone(firstPages)
	for _, page := range firstPages {
		for _, link := range linksOf(t, page) {
			reached = append(reached, link.path)
		}
	}
	for _, page := range docsPages(t) {
		if !slices.Contains(reached, filepath.ToSlash(page)) {
			t.Errorf("none of %v links to %s", firstPages, page)
		}
	}
}

func docsPages(t *testing.T) []string {
	t.Helper()
	pages, err := filepath.Glob("docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found the pages %v, %v", pages, err)
	}
	return pages
}

// link has a path from the project's root.
type link struct{ path, anchor string }

// linksOf leaves out links to other sites.
func linksOf(t *testing.T, page string) (links []link) {
	t.Helper()
	for _, match := range linkTarget.FindAllStringSubmatch(proseOf(t, page), -1) {
		if strings.Contains(match[1], "://") {
			continue
		}
		file, anchor, _ := strings.Cut(match[1], "#")
		if file == "" {
			file = filepath.Base(page)
		}
		links = append(links, link{filepath.ToSlash(filepath.Join(filepath.Dir(page), file)), anchor})
	}
	return links
}

func anchorsOf(t *testing.T, page string) (anchors []string) {
	t.Helper()
	for _, match := range heading.FindAllStringSubmatch(proseOf(t, page), -1) {
		anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func proseOf(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	return codeBlock.ReplaceAllString(string(text), "")
}
