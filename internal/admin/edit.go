package admin

import (
	"cmp"

	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/internal/revise"
	"plangraph/models"
)

const maxNoteCharacters = 500

// parsedEdit is what can be told of an edit without looking anything up.
type parsedEdit struct {
	// name is the edit's one field, as the API spells it.
	name string
	key  revise.Key
	// check returns the setting's new value, or what is wrong with the edit.
	check func(*draft, revise.Key) (revise.Value, []*models.UserError)
}

// parseEdit reports false unless exactly one field is set.
func parseEdit(e models.Edit) (parsed parsedEdit, isValid bool) {
	fields := 0
	is := func(name string, key revise.Key, check func(*draft, revise.Key) (revise.Value, []*models.UserError)) {
		parsed, fields = parsedEdit{name, key, check}, fields+1
	}
	if input := e.SetRule; input != nil {
		key := revise.Key{Kind: revise.Rule, ID: input.Target, Within: input.PriceList}
		if !input.HasPriceList {
			key.Within = cmp.Or(key.Within, models.PublicPriceList)
		}
		is("setRule", key, func(d *draft, key revise.Key) (revise.Value, []*models.UserError) { return d.checkRule(key, *input) })
	}
	if named := e.DeleteRule; named != nil {
		is("deleteRule", revise.Key{Kind: revise.Rule, ID: named.Target, Within: *cmp.Or(named.PriceList, new(models.PublicPriceList))}, (*draft).checkDeletion)
	}
	if input := e.SetCommission; input != nil {
		is("setCommission", revise.Key{Kind: revise.Commission, ID: input.Target}, func(d *draft, _ revise.Key) (revise.Value, []*models.UserError) {
			return d.checkCommission(*input)
		})
	}
	if id := e.DeleteCommission; id != nil {
		is("deleteCommission", revise.Key{Kind: revise.Commission, ID: *id}, (*draft).checkDeletion)
	}
	if input := e.SetPromotion; input != nil {
		is("setPromotion", revise.Key{Kind: revise.Promotion, ID: cmp.Or(input.ID, newID("promotion"))}, func(d *draft, key revise.Key) (revise.Value, []*models.UserError) {
			return d.checkPromotion(key, *input)
		})
	}
	if id := e.DeletePromotion; id != nil {
		is("deletePromotion", revise.Key{Kind: revise.Promotion, ID: *id}, (*draft).checkDeletion)
	}
	if input := e.SetHidden; input != nil {
		is("setHidden", revise.Key{Kind: revise.Flag, ID: input.Target}, func(d *draft, key revise.Key) (revise.Value, []*models.UserError) {
			return revise.Value{IsHidden: input.Hidden}, d.checkTarget(key.ID)
		})
	}
	if e.SetText != nil {
		input, refusals := checkText(*e.SetText)
		is("setText", revise.Key{Kind: revise.Text, ID: input.Target, Within: input.Locale}, func(d *draft, key revise.Key) (revise.Value, []*models.UserError) {
			if len(refusals) > 0 {
				return revise.Value{}, refusals
			}
			return d.checkRoomForText(key, input)
		})
	}
	return parsed, fields == 1
}

// keysOf returns the settings that an edit replaces: its own, and the commission that a rule's assumed cost stands for.
func keysOf(e models.Edit, own revise.Key) []revise.Key {
	if e.SetRule != nil && e.SetRule.AssumedCostMultiplier != nil {
		return []revise.Key{own, {Kind: revise.Commission, ID: own.ID}}
	}
	return []revise.Key{own}
}

// takeEdits checks the request's edits in order, each against the settings as those before it leave them.
func (d *draft) takeEdits() error {
	edits, note := d.request.Edits, trim(d.request.Note)
	if d.record.Note = models.OptionalText(note); !isPlainText(note, maxNoteCharacters, "\r\n\t") {
		d.refuse(NoEdit, message.Refuse(models.InvalidValue, "note", message.New("changeset.note").Number("most", maxNoteCharacters)))
	}
	parsed := make([]parsedEdit, len(edits))
	var keys []revise.Key
	var targets []string
	for i, e := range edits {
		var isValid bool
		if parsed[i], isValid = parseEdit(e); !isValid {
			d.refuse(i, message.Refuse(models.InvalidValue, "", message.New("changeset.oneField")))
		}
		keys, targets = append(keys, keysOf(e, parsed[i].key)...), append(targets, parsed[i].key.ID)
		if e.SetPromotion != nil {
			targets = append(targets, e.SetPromotion.Targets...)
		}
	}
	if len(d.Faults) > 0 {
		return nil
	}
	// Conflicts come first: that a rule was deleted by someone else says more than that there is none.
	if err := d.findConflicts(parsed, keys); err != nil || len(d.Faults) > 0 {
		return err
	}
	if err := d.readSettings(keys); err != nil {
		return err
	}
	if err := d.findTargets(targets); err != nil {
		return err
	}

	for i, e := range edits {
		value, refusals := parsed[i].check(d, parsed[i].key)
		if len(refusals) > 0 {
			d.refuse(i, refusals...)
			continue
		}
		replaced := keysOf(e, parsed[i].key)
		d.set(i, replaced[0], value)
		if len(replaced) > 1 { // the rule states an assumed cost
			currency := d.targets[e.SetRule.Target].Provider.Currency
			d.set(i, replaced[1], revise.Value{Commission: pricing.FromAssumedCost(e.SetRule.Target, currency, *e.SetRule.AssumedCostMultiplier, d.now)})
		}
	}
	return d.addGuesses(parsed)
}

// errUnknownTarget is told apart by its address, so that [draft.addGuesses] can say more.
var errUnknownTarget = message.Refuse(models.NotFound, "target", message.New("rule.unknownTarget"))

func (d *draft) checkTarget(id string) []*models.UserError {
	if _, exists := d.targets[id]; !exists {
		return []*models.UserError{errUnknownTarget}
	}
	return nil
}

func (d *draft) checkRuleKey(key revise.Key) []*models.UserError {
	if !d.hasPriceList(key.Within) {
		return []*models.UserError{pricing.UnknownPriceList("priceList", key.Within)}
	}
	return d.checkTarget(key.ID)
}

func (d *draft) checkRule(key revise.Key, input models.PriceRuleInput) (value revise.Value, refusals []*models.UserError) {
	if refusals = d.checkRuleKey(key); refusals == nil {
		value.Rule, refusals = pricing.NewRule(input, d.targets[key.ID], d.now)
	}
	return value, refusals
}

func (d *draft) checkCommission(input models.CommissionInput) (value revise.Value, refusals []*models.UserError) {
	if refusals = d.checkTarget(input.Target); refusals == nil {
		value.Commission, refusals = pricing.NewCommission(input, d.targets[input.Target], d.now)
	}
	return value, refusals
}

func (d *draft) checkPromotion(key revise.Key, input models.PromotionInput) (value revise.Value, refusals []*models.UserError) {
	facts := pricing.PromotionFacts{
		Targets: d.targets, PriceLists: d.pass.PriceLists, Replaced: d.settings.Get(key).Promotion, IsRunning: d.pass.Calendar.IsRunning(key.ID), Now: d.now,
	}
	if input.ID != "" && facts.Replaced == nil {
		return value, unknownPromotion()
	}
	input.ID = key.ID
	value.Promotion, refusals = pricing.NewPromotion(input, facts)
	return value, refusals
}

func unknownPromotion() []*models.UserError {
	return refusal(models.NotFound, "id", message.New("promotion.unknown"))
}

// checkDeletion does not ask for the target of a setting that is there: settings can be restored from a backup before their plans.
func (d *draft) checkDeletion(key revise.Key) (none revise.Value, refusals []*models.UserError) {
	switch {
	case d.settings.Get(key).IsSet():
		return none, nil
	case key.Kind == revise.Promotion:
		return none, unknownPromotion()
	case key.Kind == revise.Commission:
		if refusals = d.checkTarget(key.ID); refusals != nil {
			return none, refusals
		}
		return none, refusal(models.NotFound, "target", message.New("changeset.noCommission"))
	default:
		if refusals = d.checkRuleKey(key); refusals != nil {
			return none, refusals
		}
		return none, refusal(models.NotFound, "target", message.New("rule.noRule"))
	}
}
