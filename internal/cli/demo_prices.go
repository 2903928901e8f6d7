package cli

import (
	"context"
	"time"

	"plangraph/internal/admin"
	"plangraph/internal/store"
	"plangraph/models"
)

const demoAgents = "agents"

// priceDemo gives the demo's top-ups a markup that stops at face value, a list for agents, and a promotion that runs for a week.
func priceDemo(ctx context.Context, s *store.Store, now time.Time) error {
	prices := admin.New(s)
	if _, err := prices.SetPriceList(ctx, demoAgents, "Agents"); err != nil {
		return err
	}
	markup := func(priceList string, percent int64) models.Edit {
		return models.Edit{SetRule: &models.PriceRuleInput{
			Target: models.ProviderID(models.OneClickDz), PriceList: priceList,
			Base: new(models.BaseCost), Percent: new(models.NewDecimal(percent, 0)), CapAtFaceValue: true,
		}}
	}
	promotion := models.PromotionInput{Name: "Mix week", PercentOff: new(models.NewDecimal(2, 0)), EndsAt: now.Truncate(time.Hour).AddDate(0, 0, 7)}
	for _, code := range []string{"MIX100_MOBILIS", "MIX1000_MOBILIS", "MIX2000_MOBILIS"} {
		promotion.Targets = append(promotion.Targets, models.PlanID(models.OneClickDz, "", code))
	}
	edits := []models.Edit{markup(models.PublicPriceList, 5), markup(demoAgents, 1), {SetPromotion: &promotion}}
	_, err := prices.Run(ctx, admin.Request{ChangesetInput: models.ChangesetInput{Edits: edits, Note: "The demo's prices"}, Warnings: admin.Ignore})
	return err
}

// newDemoKey makes a key at each start, because the secret of an earlier one cannot be read back.
func newDemoKey(ctx context.Context, s *store.Store) (string, error) {
	payload, err := admin.New(s).CreateKey(ctx, demoAgents, "The demo's banner")
	switch {
	case err != nil:
		return "", err
	case payload.Key == nil:
		return "none, because the list has been deleted", nil
	default:
		return string(payload.Secret), nil
	}
}
