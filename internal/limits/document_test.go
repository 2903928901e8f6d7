package limits

import (
	"fmt"
	"strings"
	"testing"
)

// Validation compares each pair of spreads, and each spread with each field, whether or not the fragments exist.
func TestSpreadsCountAsComparisons(t *testing.T) {
	series := func(format string, count int) string {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, format+" ", i)
		}
		return text.String()
	}
	for name, query := range map[string]string{
		"unknown fragments":    "{" + series("...f%d", 2900) + "}",
		"a cycle":              "{ ...a } fragment a on Query {" + strings.Repeat("...a ", 2900) + "}",
		"spreads, then fields": "{" + series("...f%d", 100) + series("x%d", 2500) + "}",
		"fields, then spreads": "{" + series("x%d", 2500) + series("...f%d", 100) + "}",
	} {
		if err := CheckDocument(query); err == nil || !strings.Contains(err.Error(), "comparison") {
			t.Errorf("%s gave %v", name, err)
		}
	}
	colocated := "{ plans { nodes {" + series("...f%d", 30) + "} } }" + series("fragment f%d on Plan { __typename id name price { amount } }", 30)
	if err := CheckDocument(colocated); err != nil {
		t.Errorf("a page of thirty components gave %v", err)
	}
}
