package store

import (
	"plangraph/internal/pricing"
	"plangraph/models"
)

// target is a plan, an operator or a provider that an admin acts on.
type target struct {
	pricing.Target
	// plans selects its plans.
	plans conditions
}

// findTarget returns nil if the ID names nothing. A provider is a target even before its first sync.
func (c *change) findTarget(id string) (*target, error) {
	kind, provider, _ := models.ParseID(id)
	found := &target{Target: pricing.Target{Provider: provider}}
	switch kind {
	case models.ProviderNode:
		found.plans = hasPrefix("id", models.PlanID(provider, "", ""))
	case models.OperatorNode:
		operators, err := operatorRows(c.tx, []string{id})
		if err != nil || len(operators) == 0 {
			return nil, err
		}
		found.plans = operatorCondition(id)
	case models.PlanNode:
		drafts, err := c.draft([]edit{{id: id}})
		if err != nil || drafts[0].before == nil {
			return nil, err
		}
		found.Plan, found.plans = drafts[0].listing, conditions{}.with("id = ?", id)
	default:
		return nil, nil
	}
	return found, nil
}

func unknownTarget() []*models.UserError {
	return []*models.UserError{models.Refuse(models.NotFound, "target", "no plan, operator or provider has this ID")}
}
