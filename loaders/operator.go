package loaders

import (
	"github.com/graph-gophers/dataloader/v7"

	"plangraph/internal/index"
	"plangraph/internal/phone"
	"plangraph/models"
)

// Operator gives nil for an empty or unknown ID. It gives hidden operators too.
func (s *Set) Operator(id string) dataloader.Thunk[*models.Operator] {
	if id == "" {
		return ready[*models.Operator](nil)
	}
	if state, err := s.Mirror.Current(s.ctx); err == nil && state.Operators[id] != nil {
		return ready(state.Operators[id])
	}
	// Another replica may have added it a moment ago.
	return s.operators.start(s.ctx, id, s.Store.Operators)
}

// Operators gives a page of operators.
func (s *Set) Operators(query index.OperatorQuery) (*models.OperatorConnection, error) {
	state, err := s.current()
	if err != nil {
		return nil, err
	}
	return state.Index.Operators(index.View(s.View), query)
}

// PhoneNumbers reads numbers by the countries of the catalog.
func (s *Set) PhoneNumbers() (phone.Reader, error) {
	state, err := s.current()
	if err != nil {
		return phone.Reader{}, err
	}
	return state.Index.PhoneNumbers(), nil
}

// OperatorOf gives a number's retail operator, or nil if the viewer may see none.
func (s *Set) OperatorOf(number *models.PhoneNumber) dataloader.Thunk[*models.Operator] {
	state, err := s.current()
	if err != nil {
		return failed[*models.Operator](err)
	}
	return s.VisibleOperator(state.Index.OperatorOf(number))
}
