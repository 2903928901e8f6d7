package sheet

import (
	"context"
	"slices"

	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/internal/reprice"
	"plangraph/internal/spreadsheet"
	"plangraph/internal/store"
	"plangraph/models"
)

// catalog is what a sheet is written from, and compared with. Plans are many, so they are read as needed.
type catalog struct {
	store *store.Store
	// priceLists holds their codes, which listsByKeyword finds by their names too.
	priceLists     []string
	listsByKeyword map[string]string
	providers      []*models.Provider
	operators      map[string]*models.Operator
	rules          pricing.Rules
	commissions    pricing.Commissions
}

func readCatalog(ctx context.Context, s *store.Store) (*catalog, error) {
	rows := s.Rows(ctx)
	lists, err := rows.PriceLists()
	if err != nil {
		return nil, err
	}
	c := &catalog{store: s, listsByKeyword: map[string]string{}}
	for _, list := range lists {
		c.priceLists = append(c.priceLists, list.Code)
		c.listsByKeyword[spreadsheet.Keyword(list.Name)] = list.Code
	}
	for _, code := range c.priceLists {
		c.listsByKeyword[spreadsheet.Keyword(code)] = code
	}
	delete(c.listsByKeyword, "")
	if c.providers, err = rows.ProviderList(); err != nil {
		return nil, err
	}
	if c.operators, err = rows.EveryOperator(); err != nil {
		return nil, err
	}
	settings, err := rows.PriceSettings()
	if err != nil {
		return nil, err
	}
	c.rules, c.commissions = settings.Rules, settings.Commissions
	return c, nil
}

func (c *catalog) valuesOf(key pricing.RuleKey) values {
	return valuesOf(c.rules[key], c.commissions[key.TargetID])
}

func (c *catalog) hasList(code string) bool { return slices.Contains(c.priceLists, code) }

// listNamed returns the code of the list with that code or name, however loosely it is spelled, or nothing.
func (c *catalog) listNamed(text string) string { return c.listsByKeyword[spreadsheet.Keyword(text)] }

func (c *catalog) unknownList(typed string) message.Message {
	return message.New("sheet.unknownList").Text("list", quoted(typed)).List("lists", c.priceLists)
}

// currencyOf is empty for an ID that names nothing with a price to set.
func (c *catalog) currencyOf(target string) string {
	if provider := c.providerOf(target); provider != nil {
		return provider.Currency
	}
	return ""
}

// providerOf is nil for an ID of no provider.
func (c *catalog) providerOf(target string) *models.Provider {
	_, code, _ := models.ParseID(target)
	if i := slices.IndexFunc(c.providers, func(p *models.Provider) bool { return p.Code == code }); i >= 0 {
		return c.providers[i]
	}
	return nil
}

// partyName returns the name of a provider or an operator, and whether there is one with that ID.
func (c *catalog) partyName(id, locale string) (string, bool) {
	if provider := c.providerOf(id); provider != nil && provider.ID == id {
		return provider.Name(), true
	}
	if operator := c.operators[id]; operator != nil {
		return operator.NameIn(locale), true
	}
	return "", false
}

// names returns, by ID, the names of those targets that exist.
func (c *catalog) names(ctx context.Context, targets []string, locale string) (map[string]string, error) {
	names := map[string]string{}
	var planIDs []string
	for _, id := range targets {
		if name, isParty := c.partyName(id, locale); isParty {
			names[id] = name
		} else {
			planIDs = append(planIDs, id)
		}
	}
	plans, err := c.store.Rows(ctx).Plans(models.PublicPriceList, planIDs)
	for _, plan := range plans {
		names[plan.ID] = plan.NameIn(locale)
	}
	return names, err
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
