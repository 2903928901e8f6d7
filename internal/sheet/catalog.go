package sheet

import (
	"context"
	"fmt"
	"strings"

	"plangraph/internal/pricing"
	"plangraph/internal/reprice"
	"plangraph/internal/store"
	"plangraph/models"
)

// catalog is what a sheet is written from, and compared with. Plans are many, so they are read as needed.
type catalog struct {
	store       *store.Store
	priceLists  []string
	operators   map[string]*models.Operator
	rules       pricing.Rules
	commissions pricing.Commissions
}

func readCatalog(ctx context.Context, s *store.Store) (_ *catalog, err error) {
	rows := s.Rows(ctx)
	c := &catalog{store: s}
	if c.priceLists, err = rows.PriceListCodes(); err != nil {
		return nil, err
	}
	if c.operators, err = rows.EveryOperator(); err != nil {
		return nil, err
	}
	settings, err := rows.PriceSettings()
	c.rules, c.commissions = settings.Rules, settings.Commissions
	return c, err
}

// cellsOf gives a target's rule on a list. Its commission goes with the rule, in its older spelling.
func (c *catalog) cellsOf(key pricing.RuleKey) ruleCells {
	if c.rules[key] == nil {
		return ruleCells{}
	}
	rule := *c.rules[key]
	rule.AssumedCostMultiplier = pricing.AssumedCost(c.commissions[key.TargetID])
	return cellsOf(&rule)
}

func listCode(typed string) string { return strings.ToLower(typed) }

func (c *catalog) unknownList(typed string) string {
	return fmt.Sprintf("there is no price list %s; the lists are %s", quoted(typed), strings.Join(c.priceLists, ", "))
}

// partyName returns the name of a provider or an operator, and whether there is one with that ID.
func (c *catalog) partyName(id string) (string, bool) {
	if kind, provider, _ := models.ParseID(id); kind == models.ProviderNode {
		return provider.Name(), true
	}
	if operator := c.operators[id]; operator != nil {
		return operator.NameIn(""), true
	}
	return "", false
}

// plans reads each target that is a plan, priced for its list.
func (c *catalog) plans(ctx context.Context, keys []pricing.RuleKey) (map[pricing.RuleKey]*models.PlanRecord, error) {
	idsByList := map[string][]string{}
	for _, key := range keys {
		if kind, _, _ := models.ParseID(key.TargetID); kind == models.PlanNode {
			idsByList[key.PriceList] = append(idsByList[key.PriceList], key.TargetID)
		}
	}
	plans := make(map[pricing.RuleKey]*models.PlanRecord, len(keys))
	for list, ids := range idsByList {
		found, err := c.plansOn(ctx, list, ids)
		if err != nil {
			return nil, err
		}
		for id, plan := range found {
			plans[pricing.RuleKey{TargetID: id, PriceList: list}] = plan
		}
	}
	return plans, nil
}

// plansOn returns plans by ID, priced for one list as they sell now, or would if they came back.
func (c *catalog) plansOn(ctx context.Context, list string, ids []string) (map[string]*models.PlanRecord, error) {
	rows := c.store.Rows(ctx)
	stored, err := rows.Plans(list, ids)
	if err != nil {
		return nil, err
	}
	plans := make(map[string]*models.PlanRecord, len(stored))
	for _, plan := range stored {
		plans[plan.ID] = plan.PlanRecord
	}
	return plans, reprice.Withdrawn(rows, list, plans)
}
