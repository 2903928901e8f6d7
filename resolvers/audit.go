package resolvers

import (
	"context"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// logChange writes the one log line of an admin's change.
func (m mutation) logChange(ctx context.Context, action, target string, details ...any) {
	m.log.InfoContext(ctx, "admin change", append([]any{"action", action, "target", target}, details...)...)
}

// logRuleChange names the terms that changed, but not their values: with a markup from the log and a public price,
// anyone could work out the cost.
func (m mutation) logRuleChange(ctx context.Context, action string, payload *models.PriceRulePayload) {
	m.logChange(ctx, action, payload.Rule.TargetID, "price_list", payload.Rule.PriceListCode(),
		"changed", pricing.ChangedTerms(payload.Previous, payload.Rule), "affected", payload.Affected, "raised", payload.RaisedToCost)
}

func (m mutation) logChangeset(ctx context.Context, action string, payload *models.ChangesetPayload) {
	if payload != nil && payload.Changeset != nil {
		m.logChange(ctx, action, payload.Changeset.ID, "edits", payload.Changeset.EditCount, "affected", payload.Affected)
	}
}
