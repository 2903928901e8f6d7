package api

import (
	"fmt"
	"slices"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
)

// warningsIn gives each warning as its code and its examples, in the order of the codes.
func warningsIn(payload gjson.Result) (warnings []string) {
	for _, warning := range payload.Get("warnings").Array() {
		warnings = append(warnings, fmt.Sprint(warning.Get("code").String(), " ", slices.Sorted(slices.Values(kit.Strings(warning.Get("examples.#.id"))))))
	}
	return slices.Sorted(slices.Values(warnings))
}

type warningCase struct {
	earlier, edits []object
	want           []string
}

func warningCases() map[string]warningCase {
	about := func(code string, plans ...string) string { return fmt.Sprint(code, " ", plans) }
	deal := func(plan string, terms object) object {
		return promotionEdit("Deal", kit.With(object{"targets": []string{plan}, "endsAt": kit.Epoch.AddDate(0, 0, 14)}, terms))
	}
	nextWeek := kit.Epoch.AddDate(0, 0, 7)
	agentsPay990 := ruleEdit(object{"target": packPlan, "priceList": "agents", "fixedPrice": 990})
	roomy := commissionEdit(indian, 40)
	return map[string]warningCase{
		"50% for 5%":                  {edits: []object{ruleEdit(markup(packPlan, 50))}, want: []string{about("ABOVE_FACE_VALUE", packPlan), about("LARGE_MOVE", packPlan)}},
		"10000 for 1000":              {edits: []object{fixedPriceEdit(packPlan, 10000)}, want: []string{about("ABOVE_FACE_VALUE", packPlan), about("LARGE_MOVE", packPlan)}},
		"a fall by a fifth":           {earlier: []object{roomy}, edits: []object{fixedPriceEdit(billPlan, 800)}},
		"a fall by more than a fifth": {earlier: []object{roomy}, edits: []object{fixedPriceEdit(billPlan, 799)}, want: []string{about("LARGE_MOVE", billPlan)}},
		"a large move on another list": {
			earlier: []object{roomy}, edits: []object{ruleEdit(onList("agents", onFaceValue(billPlan, -30)))}, want: []string{about("LARGE_MOVE", billPlan)},
		},
		"a commission of 40 for 4": {
			earlier: []object{commissionEdit(billPlan, 4), ruleEdit(markup(billPlan, 1))}, edits: []object{commissionEdit(billPlan, 40)}, want: []string{about("LARGE_MOVE", billPlan)},
		},
		"a large discount next week": {
			earlier: []object{roomy}, edits: []object{deal(billPlan, object{"percentOff": 30, "startsAt": nextWeek, "priceLists": []string{"public", "agents"}})},
			want: []string{about("LARGE_MOVE", billPlan)},
		},

		"a public promotion below the agents' price": {
			earlier: []object{agentsPay990}, edits: []object{deal(packPlan, object{"percentOff": 2})}, want: []string{about("ABOVE_PUBLIC", packPlan)},
		},
		"the same next week": {
			earlier: []object{agentsPay990}, edits: []object{deal(packPlan, object{"percentOff": 2, "startsAt": nextWeek})}, want: []string{about("ABOVE_PUBLIC", packPlan)},
		},
		"a public promotion down to the agents' price": {earlier: []object{agentsPay990}, edits: []object{deal(packPlan, object{"percentOff": 1})}},
		"a public rule below the agents' price": {
			earlier: []object{agentsPay990}, edits: []object{fixedPriceEdit(packPlan, 985)}, want: []string{about("ABOVE_PUBLIC", packPlan)},
		},

		"a promotion that stops at cost": {
			edits: []object{deal(packPlan, object{"percentOff": 10, "priceLists": []string{"public", "agents"}})}, want: []string{about("AT_COST", packPlan)},
		},
		"a fixed price below a surcharged cost": {
			earlier: []object{commissionEdit(billPlan, -2), ruleEdit(markup(billPlan, 1))}, edits: []object{fixedPriceEdit(billPlan, 1005)}, want: []string{about("AT_COST", billPlan)},
		},
		"a smaller commission under a discount": {
			earlier: []object{commissionEdit(billPlan, 4), ruleEdit(onFaceValue(billPlan, -2))}, edits: []object{commissionEdit(billPlan, 1)}, want: []string{about("AT_COST", billPlan)},
		},

		// 100 sells for 100 and 2000 for 2000, but 105 for 110.
		"a range that is above face value only between its ends": {
			edits: []object{ruleEdit(kit.With(markup(rangePlan, 3), object{"roundUpTo": 10}))}, want: []string{about("ABOVE_FACE_VALUE", rangePlan)},
		},
		"the same with a cap":                {edits: []object{ruleEdit(kit.With(markup(rangePlan, 3), object{"roundUpTo": 10, "capAtFaceValue": true}))}},
		"a plan that stays above face value": {earlier: []object{fixedPriceEdit(packPlan, 1010)}, edits: []object{fixedPriceEdit(packPlan, 1020)}},
		"only the plan that was not above it": {
			earlier: []object{ruleEdit(onFaceValue(packPlan, 1))}, edits: []object{ruleEdit(onFaceValue(packPlan, 2)), ruleEdit(onFaceValue(billPlan, 2))},
			want: []string{about("ABOVE_FACE_VALUE", billPlan)},
		},

		"a discount without a cost":      {edits: []object{ruleEdit(onFaceValue(billPlan, -2))}, want: []string{about("COST_UNKNOWN", billPlan)}},
		"a promotion without a cost":     {edits: []object{deal(billPlan, object{"percentOff": 2})}, want: []string{about("COST_UNKNOWN", billPlan)}},
		"a discount with its commission": {edits: []object{ruleEdit(onFaceValue(billPlan, -2)), commissionEdit(billPlan, 4)}},
		"a discount that loses its commission": {
			earlier: []object{ruleEdit(onFaceValue(billPlan, -2)), commissionEdit(billPlan, 4)}, edits: []object{{"deleteCommission": billPlan}},
			want: []string{about("COST_UNKNOWN", billPlan)},
		},
	}
}

func TestAChangesetWaitsUntilEachOfItsWarningsIsAccepted(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		for name, row := range warningCases() {
			var earlier string
			if row.earlier != nil {
				earlier = d.commit(t, row.earlier...)
			}
			input := editing(row.edits...)
			var codes []string
			d.expectNoWrite(t, name, func() {
				preview := d.preview(t, input)
				kit.Equal(t, name, warningsIn(preview), row.want)
				codes = kit.Strings(preview.Get("warnings.#.code"))
				for _, code := range codes {
					allButOne := slices.DeleteFunc(slices.Clone(everyWarning), func(other string) bool { return other == code })
					refused := d.apply(t, kit.With(input, object{"accept": allButOne}))
					expectRefusal(t, refused, "NEEDS_CONFIRMATION")
					kit.Equal(t, name+", refused", warningsIn(refused), warningsIn(preview))
				}
			})
			d.takeBack(t, changesetOf(t, d.apply(t, kit.With(input, object{"accept": append([]string{}, codes...)}))))
			if earlier != "" {
				// Its settings are as it left them, but were edited since, so it cannot simply be undone.
				d.clearSettings(t)
			}
		}
	})
}

// clearSettings deletes all rules and commissions.
func (d desk) clearSettings(t *testing.T) {
	all := d.Admin().Data(t, `{ priceRules { nodes { target { id } } } agents: priceRules(priceList: "agents") { nodes { target { id } } } commissions { nodes { target { id } } } }`, nil)
	var edits []object
	for list, path := range map[string]string{"public": "priceRules", "agents": "agents"} {
		for _, target := range kit.Strings(all.Get(path + ".nodes.#.target.id")) {
			edits = append(edits, object{"deleteRule": object{"target": target, "priceList": list}})
		}
	}
	for _, target := range kit.Strings(all.Get("commissions.nodes.#.target.id")) {
		edits = append(edits, object{"deleteCommission": target})
	}
	d.commit(t, edits...)
}

func TestAWarningCountsItsPlansAndSaysWhatToDo(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		warning := d.preview(t, editing(ruleEdit(onFaceValue(indian, -2)))).Get("warnings.0")
		kit.Equal(t, "the warning", warning.Get("[code,count]").Raw, `["COST_UNKNOWN",3]`)
		kit.Contains(t, "its message", warning.Get("message").String(), "commission")
	})
}

func TestAnUndoIsWarnedOfAsWell(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		id := d.commit(t, fixedPriceEdit(packPlan, 10000))
		d.expectNoWrite(t, "an undo that accepts nothing", func() {
			kit.Equal(t, "its preview", kit.Strings(d.previewUndo(t, id).Get("warnings.#.code")), []string{"LARGE_MOVE"})
			expectRefusal(t, d.undo(t, id), "NEEDS_CONFIRMATION")
		})
		changesetOf(t, d.undo(t, id, "LARGE_MOVE"))
		kit.Equal(t, "the price", d.Price(t, packPlan), "1000.00")
	})
}
