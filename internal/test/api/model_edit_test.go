package api

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"
)

// modelEdit is an edit as the API takes it, and what it sets in the model. A nil value removes the setting.
type modelEdit struct {
	input object
	sets  modelSettings
}

func oneOf[V any](dice *rand.Rand, values ...V) V { return values[dice.IntN(len(values))] }

// withoutEmpty leaves out the values that the model marks as not given.
func withoutEmpty(input object) object {
	maps.DeleteFunc(input, func(_ string, value any) bool { return value == "" })
	return input
}

// drawEdit chooses among few values, so that edits often meet the same setting, and sometimes change nothing.
func (w *world) drawEdit() modelEdit {
	plan := oneOf(w.dice, w.plans...)
	target := oneOf(w.dice, plan.targets()...)
	switch w.dice.IntN(12) {
	case 0, 1, 2, 3:
		return w.drawRule(plan, target)
	case 4, 5:
		commission := modelCommission{
			percent: oneOf(w.dice, "0", "1", "2.5", "3.333333", "12", "50", "-2", "-50"),
			flat:    oneOf(w.dice, "0", "0", "0.01", "1.5", "8", "-0.75"),
		}
		return modelEdit{
			object{"setCommission": object{"target": target, "percent": commission.percent, "flat": commission.flat}},
			modelSettings{{"commission", target, ""}: commission},
		}
	case 6, 7:
		return w.drawPromotion(plan, target)
	case 8:
		edit := modelEdit{object{"setHidden": object{"target": target, "hidden": false}}, modelSettings{{"hidden", target, ""}: nil}}
		if w.dice.IntN(4) == 0 {
			edit = modelEdit{object{"setHidden": object{"target": target, "hidden": true}}, modelSettings{{"hidden", target, ""}: modelHidden{}}}
		}
		return edit
	case 9:
		name := oneOf(w.dice, "Special", "Other")
		return modelEdit{object{"setText": object{"target": plan.id, "name": name}}, modelSettings{{"name", plan.id, ""}: modelName(name)}}
	default:
		return w.drawRemoval()
	}
}

func (w *world) drawRule(plan modelPlan, target string) modelEdit {
	rule := modelRule{isCapped: w.dice.IntN(4) == 0}
	if target == plan.id && plan.highest == 0 && w.dice.IntN(2) == 0 {
		rule.fixedForFace = plan.face
		rule.fixedPrice = percentOf(whole(plan.face), oneOf(w.dice, "40", "95", "99", "100", "130")).FloatString(2)
	} else {
		rule.base = oneOf(w.dice, "COST", "FACE_VALUE")
		rule.percent = oneOf(w.dice, "0", "1", "3", "7.531", "50", "-0.5", "-2", "-30")
		rule.fee = oneOf(w.dice, "0", "0", "0.05", "2.5")
		rule.roundUpTo = oneOf(w.dice, "", "", "", "0.05", "1", "10")
	}
	list := oneOf(w.dice, worldLists...)
	input := withoutEmpty(object{
		"target": target, "priceList": list, "base": rule.base, "percent": rule.percent, "fee": rule.fee,
		"roundUpTo": rule.roundUpTo, "fixedPrice": rule.fixedPrice, "capAtFaceValue": rule.isCapped,
	})
	edit := modelEdit{ruleEdit(input), modelSettings{{"rule", target, list}: rule}}
	if w.dice.IntN(6) == 0 {
		percent := oneOf(w.dice, "4", "0.125", "-1") // none that drawEdit gives, so that this is never a value read back
		input["assumedCostMultiplier"] = difference(whole(1), percentOf(whole(1), percent)).FloatString(5)
		edit.sets[settingKey{"commission", target, ""}] = modelCommission{percent: percent, flat: "0"}
	}
	return edit
}

// drawPromotion makes a new one, or replaces one that is not over.
func (w *world) drawPromotion(plan modelPlan, target string) modelEdit {
	now := w.Clock.Now()
	p := modelPromotion{
		targets: [2]string{target}, lists: oneOf(w.dice, [2]string{"public"}, [2]string{"agents"}, [2]string{"public", "kiosks"}),
		startsAt: now.Add(oneOf(w.dice, 0, 0, time.Hour)),
	}
	if target != plan.provider && w.dice.IntN(4) == 0 {
		p.targets[1] = plan.provider
	}
	if w.dice.IntN(2) == 0 {
		p.percentOff = oneOf(w.dice, "0.5", "2", "33.333", "90")
	} else {
		p.amountOff = oneOf(w.dice, "0.01", "5", "400")
	}
	given := func(pair [2]string) []string {
		return slices.DeleteFunc(pair[:], func(text string) bool { return text == "" })
	}
	input := object{"targets": given(p.targets), "priceLists": given(p.lists), "percentOff": p.percentOff, "amountOff": p.amountOff, "startsAt": p.startsAt}

	w.promotionsMade++
	key := settingKey{"promotion", "Deal " + strconv.Itoa(w.promotionsMade), ""}
	if other, exists := w.drawKey("promotion"); exists && w.dice.IntN(2) == 0 {
		if earlier := w.model[other].(modelPromotion); earlier.endsAt.After(now) {
			key, input["id"] = other, w.promotionID(w.t, other.subject)
			if w.dice.IntN(2) == 0 {
				p.lists, p.startsAt, input["priceLists"], input["startsAt"] = earlier.lists, earlier.startsAt, "", ""
			}
		}
	}
	p.endsAt = now.Add(oneOf(w.dice, 2*time.Hour, 3*time.Hour))
	input["name"], input["endsAt"] = key.subject, p.endsAt
	return modelEdit{object{"setPromotion": withoutEmpty(input)}, modelSettings{key: p}}
}

// drawKey chooses among the settings that exist, of some kinds.
func (w *world) drawKey(kinds ...string) (key settingKey, exists bool) {
	keys := slices.DeleteFunc(slices.Collect(maps.Keys(w.model)), func(key settingKey) bool { return !slices.Contains(kinds, key.kind) })
	if len(keys) == 0 {
		return key, false
	}
	slices.SortFunc(keys, func(a, b settingKey) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	return oneOf(w.dice, keys...), true
}

func (w *world) drawRemoval() modelEdit {
	key, exists := w.drawKey("rule", "commission", "promotion", "hidden", "name")
	if !exists {
		return w.drawEdit()
	}
	edit := modelEdit{sets: modelSettings{key: nil}}
	switch key.kind {
	case "rule":
		edit.input = object{"deleteRule": object{"target": key.subject, "priceList": key.list}}
	case "commission":
		edit.input = object{"deleteCommission": key.subject}
	case "promotion":
		edit.input = object{"deletePromotion": w.promotionID(w.t, key.subject)}
	case "hidden":
		edit.input = object{"setHidden": object{"target": key.subject, "hidden": false}}
	case "name":
		edit.input = object{"setText": object{"target": key.subject}}
	}
	return edit
}
