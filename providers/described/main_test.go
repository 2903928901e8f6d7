package described

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"plangraph/internal/dryrun"
	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/internal/providertest"
)

const (
	secret = "s3cr3t+k/y&42"
	head   = "name: Acme\ncurrency: USD\ncountry: NG\n"
)

type settings map[string]string

func (s settings) environment() Environment {
	return Environment{Setting: func(name string) (string, error) { return s[name], nil }}
}

func parse(t testing.TB, path, text string, s settings) *Provider {
	t.Helper()
	file, err := Parse(path, text, s.environment())
	if err != nil {
		t.Fatal(err)
	}
	return New(file, providertest.Fast)
}

// serve gives the file ${URL} and ${KEY}.
func serve(t *testing.T, text string, handler http.HandlerFunc) *Provider {
	t.Helper()
	return parse(t, "acme.yaml", text, settings{"URL": providertest.Serve(t, handler), "KEY": secret})
}

// beside puts a list into the folder of the provider file.
func beside(t *testing.T, text, name string, content []byte) *Provider {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
		t.Fatal(err)
	}
	return parse(t, filepath.Join(folder, "acme.yaml"), text, nil)
}

func fetchAll(t *testing.T, p *Provider) models.Batch {
	t.Helper()
	return providertest.Fetch(t, p, providers.Scope{})
}

// tryOut returns the error's text, and all that a dry run would show.
func tryOut(t *testing.T, p *Provider) (failure, shown string) {
	var log dryrun.Log
	batch, err := p.Fetch(log.Attach(t.Context()), providers.Scope{})
	if err != nil {
		failure = err.Error()
	}
	return failure, fmt.Sprintln(strings.Join(log.Requests, "\n"), strings.Join(log.Notes, "\n"), batch.Rejected, batch.Incomplete)
}

// summary has a line for each plan and each rejection.
func summary(batch models.Batch) string {
	var lines []string
	for _, l := range batch.Listings {
		line := l.Code + " " + l.FaceValue.Amount().String()
		if l.MaxAmount != nil {
			line += ".." + l.MaxAmount.Amount().String()
		}
		if l.CostMultiplier != nil {
			line += " cost " + l.FaceValue.Amount().Mul(*l.CostMultiplier).Add(l.CostFlat).Reduce().String()
		}
		if l.Receives != nil {
			line += " gives " + l.Receives.String()
		}
		if l.BillerTerms != nil && l.Circles != nil {
			line += " in " + strings.Join(l.Circles, ",")
		}
		if !l.IsEnabled {
			line += " off"
		}
		lines = append(lines, line)
	}
	for _, r := range batch.Rejected {
		lines = append(lines, strings.TrimSpace(r.PlanID[strings.LastIndex(r.PlanID, ":")+1:]+" rejected: "+r.Reason))
	}
	return strings.Join(lines, "\n")
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func wantPart(t *testing.T, got, part string) {
	t.Helper()
	if !strings.Contains(got, part) {
		t.Errorf("got\n%s\nwhich lacks\n%s", got, part)
	}
}

// rows makes a list of plans whose codes are the numbers from first to before end.
func rows(first, end int) string {
	var all []string
	for i := first; i < end; i++ {
		all = append(all, fmt.Sprintf(`{"code":%d,"operator":"Glo","faceValue":5}`, i))
	}
	return "[" + strings.Join(all, ",") + "]"
}
