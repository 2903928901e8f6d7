package admin

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"plangraph/internal/history"
	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/internal/reprice"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// maxPriceLists bounds memory and the time of a sync, because every plan has an offer on every list.
const maxPriceLists = 20

var priceListCode = regexp.MustCompile(`^[a-z0-9-]{1,32}$`)

// findPriceList also counts all lists. The one with the code may be nil.
func findPriceList(tx *store.Tx, code string) (list *models.PriceList, count int, err error) {
	lists, err := tx.PriceLists()
	if i := slices.IndexFunc(lists, func(list *models.PriceList) bool { return list.Code == code }); i >= 0 {
		list = lists[i]
	}
	return list, len(lists), err
}

// SetPriceList renames a list, or creates it with the public list's regular prices.
func (a *Admin) SetPriceList(ctx context.Context, code, name string) (payload *models.PriceListPayload, err error) {
	list := &models.PriceList{Code: code, Name: strings.TrimSpace(name)}
	err = a.store.Change(ctx, func(tx *store.Tx) error {
		payload = &models.PriceListPayload{}
		old, count, err := findPriceList(tx, code)
		switch {
		case err != nil:
			return err
		case !priceListCode.MatchString(code):
			payload.Errors = refusal(models.InvalidValue, "code", message.New("list.badCode"))
		case old == nil && count >= maxPriceLists:
			payload.Errors = refusal(models.InvalidValue, "code", message.New("list.tooMany").Number("most", maxPriceLists))
		}
		if payload.Errors = append(payload.Errors, pricing.CheckName("name", list.Name)...); len(payload.Errors) > 0 {
			return nil
		}
		if payload.PriceList = list; old != nil && *old == *list {
			return nil
		}
		if err := recordAccess(ctx, tx, history.OfPriceList(old, list)); err != nil {
			return err
		}
		if err := tx.SavePriceList(list); err != nil || old != nil {
			return err
		}
		return stockPriceList(tx, code)
	})
	return payload, err
}

// stockPriceList gives a new list an offer for every plan.
func stockPriceList(tx *store.Tx, code string) error {
	pass, err := reprice.NewPass(tx.Reader, tx.Now)
	if err != nil {
		return err
	}
	pass.PriceLists = []string{models.PublicPriceList, code}
	if err := pass.CoverEveryPlan(tx.Reader); err != nil {
		return err
	}
	return pass.Write(tx)
}

// DeletePriceList removes a list with its offers, rules and keys, and takes it out of promotions.
func (a *Admin) DeletePriceList(ctx context.Context, code string) (payload *models.PriceListPayload, err error) {
	err = a.store.Change(ctx, func(tx *store.Tx) (err error) {
		payload = &models.PriceListPayload{}
		switch list, _, err := findPriceList(tx, code); {
		case err != nil:
			return err
		case list == nil:
			payload.Errors = []*models.UserError{pricing.UnknownPriceList("code", code)}
		case code == models.PublicPriceList:
			payload.Errors = refusal(models.InvalidValue, "code", message.New("list.publicStays"))
		default:
			payload.PriceList = list
			return removePriceList(ctx, tx, list)
		}
		return nil
	})
	return payload, err
}

func removePriceList(ctx context.Context, tx *store.Tx, list *models.PriceList) error {
	changes, err := editPromotions(tx, func(p *models.Promotion) {
		p.PriceListCodes = slices.DeleteFunc(p.PriceListCodes, func(code string) bool { return code == list.Code })
	})
	if err != nil {
		return err
	}
	const noLimit = -1
	rules, _, err := tx.RulesAfter(list.Code, "", noLimit)
	if err != nil {
		return err
	}
	for _, rule := range rules {
		changes = append(changes, revise.Change{Key: revise.KeyOfRule(rule), Before: revise.Value{Rule: rule}})
	}
	if err := recordAccess(ctx, tx, history.OfPriceList(list, nil), changes...); err != nil {
		return err
	}
	keys, err := tx.Keys()
	for _, key := range keys {
		if key.PriceList == list.Code && err == nil {
			err = tx.AddHistory(history.OfKey(key, nil))
		}
	}
	if err != nil {
		return err
	}
	return tx.DeletePriceList(list.Code)
}

// editPromotions returns the changes that come of editing the targets or the lists of every promotion.
func editPromotions(tx *store.Tx, edit func(*models.Promotion)) (changes []revise.Change, err error) {
	stored, err := tx.EveryPromotion()
	for _, p := range stored {
		edited := *p.Promotion
		edited.TargetIDs, edited.PriceListCodes = slices.Clone(p.TargetIDs), slices.Clone(p.PriceListCodes)
		if edit(&edited); !pricing.SamePromotion(p.Promotion, &edited) {
			changes = append(changes, revise.Change{
				Key: revise.Key{Kind: revise.Promotion, ID: p.ID}, Before: revise.Value{Promotion: p.Promotion}, After: revise.Value{Promotion: &edited}, Stage: p.Stage,
			})
		}
	}
	return changes, err
}
