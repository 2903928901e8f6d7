package loaders

import (
	"context"
	"encoding/json"
	"sync"

	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/index"
	"plangraph/internal/mirror"
	"plangraph/models"
)

// errRowsChanged means that the rows differ from the index although no revision says so. The next audit mends that.
var errRowsChanged = models.Errorf(models.CodeUnavailable, "the catalog is being restored; try again")

// PlanQuery asks for one page of plans.
type PlanQuery struct {
	Filter models.PlanFilter
	Window index.Window
}

// Plans gives a page of the whole catalog.
func (s *Set) Plans(query *PlanQuery) (*models.PlanConnection, error) {
	pages, err := s.pages(query, []string{""})
	return pages[""], err
}

// OperatorPlans gives a page of one operator's plans, in a batch with all other operators that are asked the same.
func (s *Set) OperatorPlans(id string, query *PlanQuery) dataloader.Thunk[*models.PlanConnection] {
	loader, err := once(s, nil, query, func() (*lazyLoader[string, *models.PlanConnection], error) {
		return &lazyLoader[string, *models.PlanConnection]{}, nil
	})
	if err != nil {
		return failed[*models.PlanConnection](err)
	}
	return loader.start(s.ctx, id, func(_ context.Context, ids []string) (map[string]*models.PlanConnection, error) {
		return s.pages(query, ids)
	})
}

// Count gives the total and the facets of a set of plans.
func (s *Set) Count(set *models.PlanSet) (*index.Counts, error) {
	state, err := s.current()
	if err != nil {
		return nil, err
	}
	return once(s, state, set, func() (*index.Counts, error) {
		selection, err := s.selection(state, &set.Filter)
		if err != nil {
			return nil, err
		}
		return selection.Count(set.OperatorID), nil
	})
}

func (s *Set) selection(state *mirror.State, filter *models.PlanFilter) (*index.Selection, error) {
	return once(s, state, filter, func() (*index.Selection, error) { return state.Index.Select(index.View(s.View), filter) })
}

// pages returns a page for each operator, where the empty ID stands for the whole catalog.
// If a chosen plan has changed since the index saw it, it chooses again: the page could otherwise show a price that its own filter excludes.
func (s *Set) pages(query *PlanQuery, operatorIDs []string) (map[string]*models.PlanConnection, error) {
	state, err := s.current()
	for err == nil {
		var pages map[string]*models.PlanConnection
		if pages, err = s.pagesFrom(state, query, operatorIDs); pages != nil || err != nil {
			return pages, err
		}
		outdated := state
		if state, err = s.Mirror.CatchUp(s.ctx); err == nil && state.Index == outdated.Index {
			err = errRowsChanged
		} else if err == nil {
			s.state.Store(state)
		}
	}
	return nil, err
}

// pagesFrom returns nil if the state is out of date.
func (s *Set) pagesFrom(state *mirror.State, query *PlanQuery, operatorIDs []string) (map[string]*models.PlanConnection, error) {
	selection, err := s.selection(state, &query.Filter)
	if err != nil {
		return nil, err
	}
	pages := make(map[string]*models.PlanConnection, len(operatorIDs))
	var coldRows []index.Row
	var coldNodes []*models.Plan
	for _, id := range operatorIDs {
		chosen, err := selection.Page(&query.Window, id)
		if err != nil {
			return nil, err
		}
		nodes := make([]models.Plan, len(chosen.Rows))
		for i, plan := range s.Mirror.Cached(chosen.Rows) {
			if nodes[i] = s.asOfNow(plan).Typed(); plan == nil {
				coldRows, coldNodes = append(coldRows, chosen.Rows[i]), append(coldNodes, &nodes[i])
			}
		}
		pages[id] = &models.PlanConnection{
			Set: models.PlanSet{Filter: query.Filter, OperatorID: id}, Sort: query.Window.Sort,
			Nodes: nodes, PageInfo: chosen.Info, CursorAt: chosen.CursorAt, CorrectedSearch: models.OptionalText(selection.CorrectedSearch),
		}
	}

	for i, load := range startWhole(s.ctx, coldRows, s.readChosen) {
		plan, err := load()
		if plan == nil {
			return nil, err
		}
		*coldNodes[i] = s.asOfNow(plan).Typed()
	}
	return pages, nil
}

// readChosen leaves out a plan that the database holds in another version than the chosen one.
func (s *Set) readChosen(ctx context.Context, rows []index.Row) (map[index.Row]*models.PlanRecord, error) {
	ids, slots := make([]string, len(rows)), make(map[string]uint32, len(rows))
	for i, row := range rows {
		ids[i], slots[row.ID] = row.ID, row.Slot
	}
	stored, err := s.Store.Rows(ctx).Plans(s.View.PriceList, ids)
	plans := make(map[index.Row]*models.PlanRecord, len(stored))
	for _, plan := range stored {
		row := index.Row{ID: plan.ID, ListingVersion: plan.ListingVersion, OfferVersion: plan.OfferVersion, Slot: slots[plan.ID]}
		s.Mirror.Keep(row.Slot, s.View.PriceList, plan)
		plans[row] = plan.PlanRecord
	}
	return plans, err
}

// workKey is generic so that work with different results never shares a key.
type workKey[Result any] struct {
	state     *mirror.State
	arguments string
}

// once does work the first time that a response asks for it with these arguments, and gives all later askers the same result.
func once[Arguments, Result any](s *Set, state *mirror.State, arguments Arguments, work func() (Result, error)) (none Result, err error) {
	encoded, err := json.Marshal(arguments)
	if err != nil {
		return none, err
	}
	result, _ := s.shared.LoadOrStore(workKey[Result]{state, string(encoded)}, sync.OnceValues(work))
	return result.(func() (Result, error))()
}
