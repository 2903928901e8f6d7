// Package history says what differs between two states of a plan or of a setting, in the API's own names. It is pure.
package history

import (
	"cmp"
	"encoding/json"
	"strconv"
	"time"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// Change is one value before and after. Empty text stands for no value.
type Change struct {
	Cause models.HistoryCause
	// Subject is the ID of a plan, an operator or a provider.
	Subject string
	// PriceList is set for a price, a rule, a list and a key.
	PriceList string
	// Locale is set for a text other than the default.
	Locale               string
	Field, Before, After string
}

// OfText returns the change to the reseller's text in one locale.
func OfText(targetID, locale string, before, after models.Text) []Change {
	return []Change{
		{Cause: models.CauseText, Subject: targetID, Locale: locale, Field: "name", Before: string(before.Name), After: string(after.Name)},
		{Cause: models.CauseText, Subject: targetID, Locale: locale, Field: "description", Before: string(before.Description), After: string(after.Description)},
	}
}

// OfListing returns what a supplier changed of a plan. before is nil for a new plan.
// Being listed or withdrawn is told as a change of availability.
func OfListing(before, after *models.PlanRecord, now time.Time) (changes []Change) {
	availability := func(plan *models.PlanRecord) string {
		return string((&models.PlanRecord{Listing: plan.Listing, IsWithdrawn: plan.IsWithdrawn}).AvailabilityAt(now))
	}
	if before == nil {
		return []Change{{Cause: models.CauseSync, Subject: after.ID, Field: "availability", After: availability(after)}}
	}
	for _, field := range before.ChangedFields(&after.Listing) {
		changes = append(changes, Change{Cause: models.CauseSync, Subject: after.ID, Field: field, Before: valueOf(&before.Listing, field), After: valueOf(&after.Listing, field)})
	}
	if before.IsWithdrawn != after.IsWithdrawn {
		changes = append(changes, Change{Cause: models.CauseSync, Subject: after.ID, Field: "availability", Before: availability(before), After: availability(after)})
	}
	return changes
}

// OfPrices returns the prices of a plan that moved on one list.
func OfPrices(cause models.HistoryCause, priceList string, before, after *models.PlanRecord) (changes []Change) {
	note := func(field string, from, to *models.Money) {
		if !pricing.SameMoney(from, to) {
			changes = append(changes, Change{Cause: cause, Subject: after.ID, PriceList: priceList, Field: field, Before: amount(from), After: amount(to)})
		}
	}
	note("price", before.Price, after.Price)
	note("maxPrice", before.MaxPrice, after.MaxPrice)
	return changes
}

// OfFlag is the change of a target's own hidden flag.
func OfFlag(targetID string, isHidden bool) Change {
	return Change{Cause: models.CauseVisibility, Subject: targetID, Field: "isHidden", Before: strconv.FormatBool(!isHidden), After: strconv.FormatBool(isHidden)}
}

// OfRule is the change of one target's rule on one list. Either rule may be nil.
func OfRule(priceList, targetID string, before, after *models.PriceRule) Change {
	return Change{Cause: models.CauseRule, Subject: targetID, PriceList: priceList, Field: "rule", Before: ruleInput(before), After: ruleInput(after)}
}

func ruleInput(rule *models.PriceRule) string {
	if rule == nil {
		return ""
	}
	input := struct {
		Target         string            `json:"target"`
		PriceList      string            `json:"priceList"`
		Base           *models.PriceBase `json:"base,omitempty"`
		Percent        *models.Decimal   `json:"percent,omitempty"`
		Fee            *models.Decimal   `json:"fee,omitempty"`
		RoundUpTo      *models.Decimal   `json:"roundUpTo,omitempty"`
		FixedPrice     *models.Decimal   `json:"fixedPrice,omitempty"`
		CapAtFaceValue bool              `json:"capAtFaceValue,omitempty"`
	}{
		Target: rule.TargetID, PriceList: rule.PriceListCode(), Base: rule.Base,
		RoundUpTo: rule.RoundUpTo, FixedPrice: rule.FixedPrice, CapAtFaceValue: rule.CapAtFaceValue,
	}
	if rule.FixedPrice == nil { // which would exclude them
		input.Percent, input.Fee = &rule.Percent, &rule.Fee
	}
	return asJSON(input)
}

// OfPromotion is the change of a promotion. One of the two may be nil.
func OfPromotion(before, after *models.Promotion) Change {
	change := Change{Cause: models.CausePromotion, Field: "promotion", Before: optional(before, asJSON), After: optional(after, asJSON)}
	if targets := cmp.Or(after, before).TargetIDs; len(targets) == 1 {
		change.Subject = targets[0]
	}
	return change
}

// OfCommission is the change of one target's commission. Either may be nil.
func OfCommission(targetID string, before, after *models.Commission) Change {
	input := func(c models.Commission) string {
		return asJSON(struct {
			Target  string         `json:"target"`
			Percent models.Decimal `json:"percent"`
			Flat    models.Decimal `json:"flat"`
		}{c.TargetID, c.Percent(), c.Flat})
	}
	return Change{Cause: models.CauseCommission, Subject: targetID, Field: "commission", Before: optional(before, input), After: optional(after, input)}
}

// OfDroppedCost tells of a rule's assumed cost that gave way to a higher one of the same target.
func OfDroppedCost(rule *models.PriceRule, kept models.Decimal) Change {
	return Change{
		Cause: models.CauseCommission, Subject: rule.TargetID, PriceList: rule.PriceListCode(),
		Field: "assumedCostMultiplier", Before: rule.AssumedCostMultiplier.String(), After: kept.String(),
	}
}

// OfPriceList is the making, renaming or deleting of a list. One of the two may be nil.
func OfPriceList(before, after *models.PriceList) Change {
	described := func(l models.PriceList) string { return asJSON(map[string]string{"code": l.Code, "name": l.Name}) }
	return Change{
		Cause: models.CauseAccess, PriceList: cmp.Or(after, before).Code,
		Field: "priceList", Before: optional(before, described), After: optional(after, described),
	}
}

// OfKey is the making or revoking of a list's key. One of the two is nil.
func OfKey(before, after *models.PriceListKey) Change {
	described := func(k models.PriceListKey) string { return asJSON(map[string]string{"id": k.ID, "label": k.Label}) }
	return Change{
		Cause: models.CauseAccess, PriceList: cmp.Or(after, before).PriceList,
		Field: "priceListKey", Before: optional(before, described), After: optional(after, described),
	}
}

// asJSON is for the values of this package, all of which have been stored as JSON before.
func asJSON[T any](value T) string {
	encoded, _ := json.Marshal(value)
	return string(encoded)
}
