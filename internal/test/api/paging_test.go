package api

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/search"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

var sorts = []string{"PRICE_ASC", "PRICE_DESC", "NAME_ASC", "NAME_DESC", "VALIDITY_ASC", "VALIDITY_DESC", "UPDATED_DESC"}

// inOrder sorts as the schema says: missing values last, prices by currency first, ties by ID.
func inOrder(plans []gjson.Result, sort string) []string {
	by, direction, _ := strings.Cut(sort, "_")
	path := map[string]string{"PRICE": "price.amount", "NAME": "name", "VALIDITY": "validity.days", "UPDATED": "updatedAt"}[by]
	compare := func(a, b gjson.Result) int {
		x, y := a.Get(path), b.Get(path)
		var order int
		switch {
		case !x.Exists() || !y.Exists():
			return -strings.Compare(x.Raw, y.Raw)
		case by == "PRICE" && a.Get("price.currency").Raw != b.Get("price.currency").Raw:
			return strings.Compare(a.Get("price.currency").Raw, b.Get("price.currency").Raw)
		case by == "NAME":
			order = strings.Compare(search.NameKey(search.Fold(x.String())), search.NameKey(search.Fold(y.String())))
		case by == "UPDATED":
			order = x.Time().Compare(y.Time())
		default:
			order = rational(x.String()).Cmp(rational(y.String()))
		}
		if direction == "DESC" {
			return -order
		}
		return order
	}
	return idsOf(slices.SortedFunc(slices.Values(plans), func(a, b gjson.Result) int {
		return cmp.Or(compare(a, b), strings.Compare(a.Get("id").String(), b.Get("id").String()))
	}))
}

const pageQuery = `query($filter: PlanFilter, $sort: PlanSort!, $first: Int, $after: String, $last: Int, $before: String) {
	plans(filter: $filter, sort: $sort, first: $first, after: $after, last: $last, before: $before) {
		edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`

// walk follows cursors to the end of a list, and calls between after each page.
func walk(t *testing.T, c kit.Client, variables object, size int, isBackward bool, between func()) []string {
	count, from, edge, ahead, behind := "first", "after", "endCursor", "hasNextPage", "hasPreviousPage"
	if isBackward {
		count, from, edge, ahead, behind = "last", "before", "startCursor", "hasPreviousPage", "hasNextPage"
	}
	var ids []string
	for cursor := ""; ; between() {
		page := c.Data(t, pageQuery, kit.With(variables, object{count: size, from: cursor})).Get("plans")
		kit.Equal(t, behind, page.Get("pageInfo."+behind).Bool(), cursor != "")
		cursors := kit.Strings(page.Get("edges.#.cursor"))
		kit.Equal(t, "cursors", kit.Strings(page.Get("pageInfo.[startCursor,endCursor]")), []string{cursors[0], cursors[len(cursors)-1]})
		if found := kit.Strings(page.Get("edges.#.node.id")); isBackward {
			ids = append(found, ids...)
		} else {
			ids = append(ids, found...)
		}
		if cursor = page.Get("pageInfo." + edge).String(); !page.Get("pageInfo." + ahead).Bool() {
			return ids
		}
	}
}

func TestEverySortPagesBothWays(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, plans := variedCatalog(t, db)
		ofMobilis := slices.DeleteFunc(slices.Clone(plans), func(plan gjson.Result) bool { return plan.Get("operator.code").String() != "Mobilis" })
		for _, sort := range sorts {
			variables := object{"sort": sort, "filter": object{"availability": allAvailabilities}}
			kit.Equal(t, sort+" forwards", walk(t, s.Admin(), variables, 17, false, func() {}), inOrder(plans, sort))
			kit.Equal(t, sort+" backwards", walk(t, s.Admin(), variables, 23, true, func() {}), inOrder(plans, sort))

			const nested = `query($filter: PlanFilter, $sort: PlanSort!, $after: String) { node(id: "` + mobilis + `") { ... on Operator {
				plans(filter: $filter, sort: $sort, first: 5, after: $after) { nodes { id } pageInfo { endCursor hasPreviousPage } } } } }`
			after := s.Admin().Data(t, nested, variables).Get("node.plans.pageInfo.endCursor").String()
			second := s.Admin().Data(t, nested, kit.With(variables, object{"after": after})).Get("node.plans")
			kit.Equal(t, sort+" of an operator", kit.Strings(second.Get("nodes.#.id")), inOrder(ofMobilis, sort)[5:10])
			kit.Equal(t, "hasPreviousPage", second.Get("pageInfo.hasPreviousPage").Bool(), true)
		}
	})
}

func TestPagingSurvivesSyncsBetweenPages(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		var want []string
		round := 0
		// Each round renames the lasting plans, whose prices tie, and replaces the plans among them.
		relist := func() {
			round++
			want = nil
			var rows []object
			for i := range 12 {
				code := "K" + strconv.Itoa(10+i)
				rows = append(rows, kit.With(kit.Fixed(code, 100+i/5), object{"name": "Round " + strconv.Itoa(round)}))
				want = append(want, topUp+code)
				if i%3 == 0 {
					rows = append(rows, kit.Fixed(code+"_PASSING"+strconv.Itoa(round), 100+i/5))
				}
			}
			vendors.List(kit.TopUps, rows...)
			expectRun(t, s.Sync(t, models.OneClickDz), `{"status": "SUCCEEDED"}`)
		}
		relist()
		for _, isBackward := range []bool{false, true} {
			got := walk(t, s.Client, object{"sort": "PRICE_ASC"}, 2, isBackward, relist)
			kit.Equal(t, "lasting plans", slices.DeleteFunc(got, func(id string) bool { return strings.Contains(id, "PASSING") }), want)
		}
	})
}

func TestBadInputNamesItsCause(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.FixedSeries(60)...)
		s.SyncAll(t)
		page := s.Data(t, `{ plans { nodes { id } pageInfo { endCursor } } }`, nil)
		kit.Equal(t, "default page size", page.Get("plans.nodes.#").Int(), 50)
		cursor := page.Get("plans.pageInfo.endCursor").String()
		many := func(item string, n int) string { return "[" + strings.Repeat(item+" ", n) + "]" }

		for field, mention := range map[string]string{
			`plans(first: 251) { totalCount }`:                                        "first must be from 0 to 250",
			`plans(first: 2000000000) { nodes { id } }`:                               "first must be from 0 to 250",
			`plans(last: -1) { totalCount }`:                                          "last must be from 0 to 250",
			`plans(first: 1, last: 1) { totalCount }`:                                 "not both",
			`plans(after: "nonsense") { totalCount }`:                                 "after is not a cursor",
			`plans(before: "` + cursor[:len(cursor)-4] + `") { totalCount }`:          "before is not a cursor",
			`plans(sort: NAME_ASC, after: "` + cursor + `") { totalCount }`:           `"PRICE_ASC", and cannot be used with "NAME_ASC"`,
			`operators(after: "` + cursor + `") { totalCount }`:                       "cannot be used with",
			`operators { nodes { plans(first: 251) { totalCount } } }`:                "first must be",
			`planChanges(after: "` + cursor + `") { cursor }`:                         "cannot be used with",
			`planChanges(first: 0) { cursor }`:                                        "first must be from 1 to 250",
			`plans(filter: {price: {currency: "XYZ"}}) { totalCount }`:                `filter.price: unknown currency "XYZ"`,
			`plans(filter: {price: {currency: "DZD", gt: 1e3}}) { totalCount }`:       "no exponent",
			`plans(filter: {price: {currency: "DZD", gt: "1,5"}}) { totalCount }`:     "Decimal",
			`plans(filter: {price: {currency: "DZD", gt: 0.1234567}}) { totalCount }`: "at most 6 after",
			`plans(filter: {startsAfter: "03/04/2026"}) { totalCount }`:               "RFC 3339",
			`plans(filter: {phoneNumber: "021 23 45 67"}) { totalCount }`:             "not an Algerian mobile number",
			`nodes(ids: ` + many(`"x"`, 251) + `) { id }`:                             "at most 250",
			`quotes(items: ` + many(`{planId: "x"}`, 101) + `) { error { code } }`:    "at most 100",
		} {
			expectError(t, s.Post(t, "{"+field+"}", nil), "BAD_USER_INPUT", mention)
		}
		expectError(t, s.Post(t, `query($n: Int) { plans(first: $n) { totalCount } }`, object{"n": 1 << 32}), "BAD_USER_INPUT", "32 bits")
		expectError(t, s.Post(t, `query($b: Boolean = true) { plans @skip(if: $b) { totalCount } }`, object{"b": nil}), "BAD_USER_INPUT", "must not be null")
		expectError(t, s.Post(t, `query($c: String = "A") { plans(filter: {codes: [$c]}) { totalCount } }`, object{"c": nil}), "BAD_USER_INPUT", "an item of codes must not be null")
		expectError(t, s.Post(t, `query($p: ID = "A") { quotes(items: [{planId: $p}]) { __typename } }`, object{"p": nil}), "BAD_USER_INPUT", "planId must not be null")
	})
}
