package upgrade

import (
	"encoding/json"
	"errors"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"
	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/parser"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

// recording is what a release said about one of its databases.
type recording struct {
	At time.Time
	// Answers are by the operation's name in testdata/questions, followed by "on" and a list's code if it is not the public's.
	Answers map[string]json.RawMessage
	// Cursors holds, for each list that can be paged, a cursor at every item.
	Cursors map[string][]place
	Feeds   map[string]feedClient
	// Keys holds an Authorization header for each price list but the public's.
	Keys       map[string]string `json:",omitempty"`
	RevokedKey string            `json:",omitempty"`
}

type place struct{ ID, Cursor string }

// audience returns a client that gets a list's prices.
func (r recording) audience(public kit.Client, priceList string) kit.Client {
	if key, hasKey := r.Keys[priceList]; hasKey {
		return public.With("Authorization", key)
	}
	return public
}

// questionsOf joins the questions of a release and of those before it. A release need not add any.
func questionsOf(t kit.T, r release.Release) (document string) {
	for _, earlier := range release.All()[:r.Number] {
		text, err := os.ReadFile(filepath.Join("testdata", "questions", folderOf(earlier)+".graphql"))
		if !errors.Is(err, fs.ErrNotExist) {
			kit.Must(t, err)
		}
		document += string(text)
	}
	return document
}

func (f fixture) ask(t kit.T, c kit.Client, operation string) gjson.Result {
	if strings.HasPrefix(operation, "Admin") {
		c = c.Admin()
	}
	reply := c.Do(t, http.MethodPost, "/graphql", kit.JSON(object{"query": questionsOf(t, f.release), "operationName": operation}))
	if reply.Status != http.StatusOK || reply.At("errors").Exists() {
		t.Fatalf("%s gave %.1000s", operation, reply.Body)
	}
	return reply.At("data")
}

func (f fixture) askAll(t kit.T, c kit.Client, keys map[string]string) map[string]json.RawMessage {
	questions, err := parser.ParseQuery(&ast.Source{Input: questionsOf(t, f.release)})
	kit.Must(t, err)
	answers := map[string]json.RawMessage{}
	for _, operation := range questions.Operations {
		answers[operation.Name] = json.RawMessage(f.ask(t, c, operation.Name).Raw)
		if !strings.HasSuffix(operation.Name, "OnEachList") {
			continue
		}
		for list, key := range keys {
			// The key chooses the list, unless the admin's token replaces it. Then the other header does.
			onList := c.With("Authorization", key).With("Plangraph-Price-List", list)
			answers[operation.Name+" on "+list] = json.RawMessage(f.ask(t, onList, operation.Name).Raw)
		}
	}
	return answers
}

func (u upgraded) recorded(operation string) gjson.Result {
	return gjson.ParseBytes(u.before.Answers[operation])
}

func (u upgraded) expectSameAnswers(t *testing.T) {
	t.Helper()
	answers := u.askAll(t, u.Client, u.before.Keys)
	kit.Equal(t, "answers", len(answers), len(u.before.Answers))
	for name, answer := range answers {
		kit.Equal(t, name, gjson.ParseBytes(answer).Value(), u.recorded(name).Value())
	}
}
