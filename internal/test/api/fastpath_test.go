package api

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2/ast"
	"pgregory.net/rapid"

	"plangraph/internal/app"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

const (
	fastLists  = `plangraph_plan_lists_total{fast="true"}`
	plainLists = `plangraph_plan_lists_total{fast="false"}`
)

// randomQuery draws valid selections from the schema.
type randomQuery struct {
	t         *rapid.T
	fragments []string
	// withUncovered also allows the fields that the fast path leaves to gqlgen.
	withUncovered bool
}

func (q *randomQuery) selection(on *ast.Definition, depth int) string {
	parts := []string{}
	for range rapid.IntRange(1, 5).Draw(q.t, "selections") {
		directive := rapid.SampledFrom([]string{"", "", "", "", " @skip(if: $yes)", " @skip(if: false)", " @include(if: $no)", " @include(if: $yes) @skip(if: $no)"}).Draw(q.t, "directive")
		if depth > 4 || rapid.IntRange(0, 2).Draw(q.t, "isField") > 0 {
			parts = append(parts, q.field(on, directive, depth))
			continue
		}
		conditions := append(objectsOf(on), on)
		for _, name := range on.Interfaces {
			conditions = append(conditions, schema().Types[name])
		}
		condition := rapid.SampledFrom(conditions).Draw(q.t, "condition")
		if condition.Name == "Node" {
			parts = append(parts, "... on Node"+directive+" { id }")
			continue
		}
		body := q.selection(condition, depth+1)
		switch rapid.IntRange(0, 2).Draw(q.t, "form") {
		case 0:
			parts = append(parts, "... on "+condition.Name+directive+body)
		case 1:
			parts = append(parts, "... @defer { ... on "+condition.Name+directive+body+" }")
		default:
			name := fmt.Sprintf("F%d", len(q.fragments))
			q.fragments = append(q.fragments, "fragment "+name+" on "+condition.Name+body)
			parts = append(parts, "..."+name+directive, "..."+name)
		}
	}
	return " { " + strings.Join(parts, " ") + " }"
}

func (q *randomQuery) field(on *ast.Definition, directive string, depth int) string {
	candidates := slices.DeleteFunc(ownFields(on), func(f *ast.FieldDefinition) bool {
		isUncovered := isAdminField(f) || f.Name == "plans"
		return isUncovered && (!q.withUncovered || depth > 3) || f.Name == "live" || f.Name == "target"
	})
	i := rapid.IntRange(0, len(candidates)).Draw(q.t, "field")
	if i == len(candidates) {
		return "__typename" + directive
	}
	field := candidates[i]
	// An alias follows from the field and its arguments, so that repeated ones merge instead of conflicting.
	text := rapid.SampledFrom([]string{"", "", "a_" + field.Name + ": "}).Draw(q.t, "alias") + field.Name
	switch field.Name {
	case "formatted":
		text = rapid.SampledFrom([]string{"formatted", `fr: formatted(locale: "fr-DZ")`, `unknown: formatted(locale: "?")`, "chosen: formatted(locale: $locale)"}).Draw(q.t, "locale")
	case "plans":
		return text + "(first: 2)" + directive + " { totalCount nodes" + q.selection(schema().Types["Plan"], depth+3) + " }"
	}
	if definition := schema().Types[field.Type.Name()]; definition.IsCompositeType() {
		return text + directive + q.selection(definition, depth+1)
	}
	return text + directive
}

func TestTheFastPathWritesTheSameBytes(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		noCache := []string{"PLANGRAPH_RESPONSE_CACHE_MB=0"}
		fast, vendors := kit.StartWithVendors(t, db, kit.Setup{Env: noCache})
		listSecretCatalog(vendors, "0.96", "merchant")
		vendors.List("B2", kit.BillerPlan("B2", "1", 5), kit.BillerPlan("B2", "2", 6), kit.BillerPlan("B2", "3", 7))
		fast.SyncAll(t)
		fast.SetRule(t, markup(algerian, 5))
		cursor := fast.Data(t, `{ planChanges(first: 1) { cursor } }`, nil).Get("planChanges.cursor").String()
		vendors.List("B2", kit.With(kit.BillerPlan("B2", "1", 5, "Validity", "1 Year", "Data", "2GB/day", "SMS", "300", "Calls", "Unlimited", "Talktime", "7.47", `back\slash`, `"quoted"`, "line\nbreak", "\u2028<é> 📱"), object{
			"description": "Expired", "effctvFrom": "2031-01-01", "effctvTo": "2031-02-01", "categorySubType": []string{"A", "B"},
		}), kit.BillerPlan("B2", "2", 6))
		fast.Sync(t, models.Digiledge)
		plain := kit.Start(t, db, kit.Setup{Env: noCache, Tuning: app.Tuning{WithoutFastPath: true}})

		rapid.Check(t, func(t *rapid.T) {
			q := &randomQuery{t: t, withUncovered: rapid.Bool().Draw(t, "withUncovered")}
			types := schema().Types
			query := `query($yes: Boolean!, $no: Boolean! = false, $locale: String!, $all: [Availability!]) {
				plans(filter: {availability: $all}) @include(if: $yes) { nodes` + q.selection(types["Plan"], 0) + ` edges` + q.selection(types["PlanEdge"], 1) + `
					facets` + q.selection(types["PlanFacets"], 2) + ` }
				planChanges(after: "` + cursor + `") @skip(if: $no) { changes` + q.selection(types["PlanChange"], 1) + ` }
				plan(id: "") { price { formatted(locale: $locale) } } } ` + strings.Join(q.fragments, " ")
			variables := object{"yes": true, "locale": rapid.SampledFrom([]string{"ar-DZ", "en-IN"}).Draw(t, "$locale"), "all": publicAvailabilities}
			a, b := fast.Client, plain.Client
			if rapid.Bool().Draw(t, "isAdmin") {
				a, b = a.Admin(), b.Admin()
			}
			got, want := a.Post(t, query, variables), b.Post(t, query, variables)
			if want.Code() == "QUERY_TOO_COMPLEX" {
				t.Skip("drew a query over a limit")
			}
			if !want.At("data.plans").IsObject() {
				t.Fatalf("the query did not run: %s\n%s", query, want.Body)
			}
			if got.At("data").Raw != want.At("data").Raw {
				t.Fatalf("%s\nfast:  %s\nplain: %s", query, got.Body, want.Body)
			}
			// Errors come in the order in which goroutines finish.
			kit.Equal(t, "errors", slices.Sorted(slices.Values(kit.Strings(got.At("errors")))), slices.Sorted(slices.Values(kit.Strings(want.At("errors")))))
		})
		kit.Equal(t, "both ways were taken", []bool{fast.Metric(t, fastLists) > 0, fast.Metric(t, plainLists) > 0}, []bool{true, true})

		// Random selections reach rare fields seldom, so each public field is also compared once, and must be covered.
		whole := everything{arguments: map[string]string{"Query.plans": "(filter: {availability: [AVAILABLE, EXPIRED, WITHDRAWN]})"}, skip: func(f *ast.FieldDefinition) bool { return isAdminField(f) || f.Name == "plans" }}.operation(schema().Query, schema().Query.Fields.ForName("plans"))
		uncovered := fast.Metric(t, plainLists)
		kit.Equal(t, "every field", fast.Data(t, whole, nil).Raw, plain.Data(t, whole, nil).Raw)
		kit.Equal(t, "lists left to gqlgen, as for a new field that the tables in internal/fastpath lack", fast.Metric(t, plainLists), uncovered)
	})
}
