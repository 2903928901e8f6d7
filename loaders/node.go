package loaders

import (
	"github.com/graph-gophers/dataloader/v7"

	"plangraph/models"
)

// Node gives nil for an ID that names nothing which the viewer may see.
func (s *Set) Node(id string) dataloader.Thunk[models.Node] {
	switch kind, provider, _ := models.ParseID(id); kind {
	case models.PlanNode:
		return then(s.Plan(id), func(plan *models.PlanRecord) models.Node { return plan.Typed() })
	case models.OperatorNode:
		return then(s.VisibleOperator(id), asNode)
	case models.ProviderNode:
		return then(func() (*models.Provider, error) { return s.findProvider(provider) }, asNode)
	default:
		return ready[models.Node](nil)
	}
}

// VisibleOperator is Operator, but gives nil for one that is hidden from the viewer.
func (s *Set) VisibleOperator(id string) dataloader.Thunk[*models.Operator] {
	return then(s.Operator(id), func(operator *models.Operator) *models.Operator {
		if operator != nil && !s.View.IsAdmin && (operator.IsHidden || operator.IsProviderHidden) {
			return nil
		}
		return operator
	})
}

// asNode keeps a nil pointer from becoming an interface that is not nil.
func asNode[T any, P interface {
	*T
	models.Node
}](node P) models.Node {
	if node == nil {
		return nil
	}
	return node
}

func then[From, To any](thunk dataloader.Thunk[From], convert func(From) To) dataloader.Thunk[To] {
	return func() (To, error) {
		value, err := thunk()
		return convert(value), err
	}
}
