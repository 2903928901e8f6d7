package resolvers

import (
	"cmp"
	"context"

	"plangraph/graph"
	"plangraph/internal/paging"
	"plangraph/internal/pricing"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) PriceRules(ctx context.Context, priceList *string, first int, after *string) (*models.PriceRuleConnection, error) {
	const list = "priceRules"
	chosen, err := loaders.From(ctx).PriceList(cmp.Or(orZero(priceList), models.PublicPriceList))
	if err != nil {
		return nil, err
	}
	last, err := paging.Forward(list, first, orZero(after))
	if err != nil {
		return nil, err
	}
	found, counts, err := q.rows(ctx).RulesAfter(chosen.Code, orZero(last).ID, first+1)
	page := paging.NewPage(found, first, counts.Earlier > 0, func(r *models.PriceRule) paging.Cursor { return paging.Cursor{List: list, ID: r.TargetID} })
	return &models.PriceRuleConnection{Nodes: page.Nodes, Edges: paging.Edges[models.PriceRuleEdge](page), PageInfo: page.Info, TotalCount: counts.Total}, err
}

func (q query) PriceRulesOf(ctx context.Context, targets []string) ([]*models.PriceRule, error) {
	if err := checkTargetCount(targets); err != nil {
		return nil, err
	}
	return q.rows(ctx).RulesOf(targets)
}

func checkTargetCount(targets []string) error {
	if len(targets) > models.MaxPageSize {
		return models.Errorf(models.CodeBadUserInput, "targets may hold at most %d IDs, not %d", models.MaxPageSize, len(targets))
	}
	return nil
}

// The fields that edit one rule take an empty priceList for the public one. A changeset refuses it, as an empty form field.

func settingRule(input models.PriceRuleInput) models.Edit {
	input.HasPriceList = false
	return models.Edit{SetRule: &input}
}

func deletingRule(target string, priceList *string) models.Edit {
	return models.Edit{DeleteRule: &models.RuleReference{Target: target, PriceList: new(cmp.Or(orZero(priceList), models.PublicPriceList))}}
}

func (q query) PreviewPriceRule(ctx context.Context, input models.PriceRuleInput) (*models.PriceRulePayload, error) {
	return q.admin.EditRule(work(ctx), settingRule(input), preview)
}

func (q query) PreviewDeletePriceRule(ctx context.Context, target string, priceList *string) (*models.PriceRulePayload, error) {
	return q.admin.EditRule(work(ctx), deletingRule(target, priceList), preview)
}

func (m mutation) SetPriceRule(ctx context.Context, input models.PriceRuleInput) (*models.PriceRulePayload, error) {
	return m.editRule(ctx, "setPriceRule", settingRule(input))
}

func (m mutation) DeletePriceRule(ctx context.Context, target string, priceList *string) (*models.PriceRulePayload, error) {
	return m.editRule(ctx, "deletePriceRule", deletingRule(target, priceList))
}

func (m mutation) editRule(ctx context.Context, action string, edit models.Edit) (*models.PriceRulePayload, error) {
	payload, err := m.admin.EditRule(work(ctx), edit, commit)
	if err == nil && len(payload.Errors) == 0 {
		m.logRuleChange(ctx, action, payload)
	}
	return payload, err
}

func (m mutation) SetHidden(ctx context.Context, target string, hidden bool) (*models.SetHiddenPayload, error) {
	refusals, err := m.admin.EditShown(work(ctx), models.Edit{SetHidden: &models.HiddenInput{Target: target, Hidden: hidden}})
	if err != nil || len(refusals) > 0 {
		return &models.SetHiddenPayload{Errors: refusals}, err
	}
	m.logChange(ctx, "setHidden", target, "hidden", hidden)
	node, err := loaders.From(ctx).Node(target)()
	return &models.SetHiddenPayload{Target: node}, err
}

type priceRuleInput struct{}

func (*root) PriceRuleInput() graph.PriceRuleInputResolver { return priceRuleInput{} }

// PriceList tells empty text from null, which the input's string alone could not.
func (priceRuleInput) PriceList(_ context.Context, input *models.PriceRuleInput, code *string) error {
	input.PriceList, input.HasPriceList = orZero(code), code != nil
	return nil
}

type priceRule struct{}

func (*root) PriceRule() graph.PriceRuleResolver { return priceRule{} }

func (priceRule) PriceList(ctx context.Context, rule *models.PriceRule) (*models.PriceList, error) {
	return loaders.From(ctx).PriceList(rule.PriceListCode())
}

func (priceRule) Target(ctx context.Context, rule *models.PriceRule) (models.Node, error) {
	return targetOf(ctx, "rule", rule.TargetID)
}

func (priceRule) AssumedCostMultiplier(ctx context.Context, rule *models.PriceRule) (*models.Decimal, error) {
	if rule.AssumedCostMultiplier != nil {
		return rule.AssumedCostMultiplier, nil
	}
	commission, err := loaders.From(ctx).Commission(rule.TargetID)()
	return pricing.AssumedCost(commission), err
}

func targetOf(ctx context.Context, setting, id string) (models.Node, error) {
	node, err := loaders.From(ctx).Node(id)()
	if node == nil && err == nil {
		// Settings can be restored from a backup before the plans are back.
		return nil, models.Errorf(models.CodeUnavailable, "%s has a %s, but has not been synced yet", id, setting)
	}
	return node, err
}
