package index

import (
	"slices"
	"strings"
	"sync"

	"plangraph/internal/paging"
	"plangraph/internal/search"
	"plangraph/models"
)

const operatorList = "operators"

var byName = sortings[models.SortNameAsc]

// OperatorQuery asks for a page of operators.
type OperatorQuery struct {
	Provider   *models.ProviderCode
	ProviderID string
	Country    string
	Search     string
	First      int
	After      string
}

func (q OperatorQuery) admits(o *models.Operator) bool {
	return (q.Provider == nil || o.Provider.Enum() == *q.Provider) &&
		(isBlank(q.ProviderID) || strings.EqualFold(models.ProviderID(o.Provider), strings.TrimSpace(q.ProviderID))) &&
		(isBlank(q.Country) || strings.EqualFold(o.Country, strings.TrimSpace(q.Country)))
}

type namedOperator struct {
	*models.Operator
	name  *sortName
	terms func() []search.Term
}

func termsOf(o *models.Operator) []search.Term {
	terms := search.AppendTextTerms(search.AppendCodeTerms(nil, o.Code), o.Name)
	for _, text := range o.Texts.All() {
		terms = search.AppendTextTerms(terms, string(text.Name))
	}
	return terms
}

func (o namedOperator) position() position { return position{key{text: o.name.key}, o.ID} }

func (o namedOperator) cursor() string {
	return paging.Cursor{List: operatorList, Key: byName.encodeName(o.name), ID: o.ID}.String()
}

func (x *Index) sortOperators() []namedOperator {
	operators := make([]namedOperator, 0, len(x.operators))
	for _, operator := range x.operators {
		operators = append(operators, namedOperator{operator, newSortName(operator.NameIn("")), sync.OnceValue(func() []search.Term { return termsOf(operator) })})
	}
	slices.SortFunc(operators, func(a, b namedOperator) int { return byName.compare(a.position(), b.position()) })
	return operators
}

// Operators lists operators by name. Only admins get those that have no plan in the public catalog.
func (x *Index) Operators(view View, q OperatorQuery) (*models.OperatorConnection, error) {
	if err := paging.CheckSize("first", q.First, 0); err != nil {
		return nil, err
	}
	after, err := byName.parseCursor("after", q.After, operatorList)
	if err != nil {
		return nil, err
	}
	query, err := search.ParseQuery(q.Search)
	if err != nil {
		return nil, err
	}

	page := &models.OperatorConnection{}
	var remaining []namedOperator
	for _, o := range x.operatorsByName() {
		if !q.admits(o.Operator) || query != nil && !query.MatchesTerms(o.terms()) ||
			!view.IsAdmin && !x.list(view.PriceList).hasPublicPlan(o.ID) {
			continue
		}
		if page.TotalCount++; after == nil || byName.compare(o.position(), *after) > 0 {
			remaining = append(remaining, o)
		}
	}
	shown, hasNext := paging.Trim(remaining, q.First)
	for _, o := range shown {
		page.Nodes = append(page.Nodes, o.Operator)
		page.Edges = append(page.Edges, models.OperatorEdge{Cursor: o.cursor(), Node: o.Operator})
	}
	page.PageInfo = paging.Info(shown, namedOperator.cursor, len(remaining) < page.TotalCount, hasNext)
	return page, nil
}

func (l list) hasPublicPlan(operatorID string) bool {
	operator, hasPlans := l.facets[OperatorFacet].numbers[operatorID]
	return hasPlans && slices.ContainsFunc(l.ofOperator(operator, models.SortPriceAsc), func(slot uint32) bool {
		p := l.plans.at(slot)
		return !p.isHidden && !p.isWithdrawn
	})
}
