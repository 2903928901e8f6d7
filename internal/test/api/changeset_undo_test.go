package api

import (
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// editsOfOneThing gives, for each kind of setting, three edits of the same one: two that set it, and one that removes it.
func (d desk) editsOfOneThing(t *testing.T) map[string][3]object {
	d.commit(t, ruleEdit(markup(indian, 1)), promotionEdit("Deal", object{"percentOff": "0.5"}))
	id := d.promotionID(t, "Deal")
	text := func(name any) object {
		return object{"setText": object{"target": packPlan, "locale": "fr", "name": name}}
	}
	hidden := func(isHidden bool) object {
		return object{"setHidden": object{"target": deskBiller, "hidden": isHidden}}
	}
	return map[string][3]object{
		"a rule": {
			ruleEdit(object{"target": mobilis, "priceList": "agents", "base": "COST", "percent": "1.25", "fee": 1, "roundUpTo": 5, "capAtFaceValue": true}),
			ruleEdit(onList("agents", markup(mobilis, 2))), {"deleteRule": object{"target": mobilis, "priceList": "agents"}},
		},
		"a fixed price": {fixedPriceEdit(packPlan, 990), fixedPriceEdit(packPlan, 995), {"deleteRule": object{"target": packPlan}}},
		"a commission": {
			{"setCommission": object{"target": indian, "percent": "2.5", "flat": "0.75"}},
			ruleEdit(object{"target": indian, "priceList": "agents", "base": "COST", "assumedCostMultiplier": "0.9"}), {"deleteCommission": indian},
		},
		"a promotion": {
			promotionEdit("Deal", object{"id": id, "amountOff": 3, "priceLists": []string{"public", "agents"}}),
			promotionEdit("Better deal", object{"id": id, "percentOff": 2, "targets": []string{packPlan}}), {"deletePromotion": id},
		},
		"a text": {text("Special"), text("Autre"), text(nil)},
		"a flag": {hidden(true), hidden(false), hidden(true)},
	}
}

func TestAnyKindOfEditCanBeUndoneAndThatUndoneToo(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		for name, edits := range d.editsOfOneThing(t) {
			for _, edit := range edits {
				d.Clock.Advance(time.Minute)
				before := d.settings(t)
				id := d.commit(t, edit)
				after := d.settings(t)

				d.Clock.Advance(time.Minute)
				preview, undone := d.previewUndo(t, id), d.undo(t, id, everyWarning...)
				kit.Equal(t, "the preview of undoing "+name, preview.Get("[affected,changes,warnings,errors]").Raw, undone.Get("[affected,changes,warnings,errors]").Raw)
				kit.Equal(t, "after undoing "+kit.JSON(edit), d.settings(t), before)
				kit.Equal(t, "undoneBy", d.changesets(t)[1].Get("[id,undoneBy.id]").Raw, kit.JSON([]string{id, changesetOf(t, undone)}))
				d.expectNoWrite(t, "undoing "+name+" twice", func() { expectRefusal(t, d.undo(t, id, everyWarning...), "CONFLICT") })

				d.takeBack(t, changesetOf(t, undone))
				kit.Equal(t, "after undoing the undo of "+kit.JSON(edit), d.settings(t), after)
			}
			if name == "a flag" {
				d.SetHidden(t, deskBiller, false) // or the other edits would show nowhere
			}
		}
	})
}

func TestAnEditThatWasRedoneAndUndoneAgainIsNoConflict(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		first, second := d.commit(t, fixedPriceEdit(packPlan, 990)), d.commit(t, fixedPriceEdit(packPlan, 995))
		for range 2 {
			d.takeBack(t, changesetOf(t, d.undo(t, second, everyWarning...)))
			expectRefusal(t, d.undo(t, first, everyWarning...), "CONFLICT")
		}
		d.takeBack(t, second)
		d.takeBack(t, first)
		kit.Equal(t, "the price", d.Price(t, packPlan), "1000.00")
	})
}

func TestAWholeSheetCanBeUndone(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, fixedPriceEdit(packPlan, 990), ruleEdit(markup(indian, 2)), commissionEdit(indian, 3))
		before, count := d.settings(t), len(d.changesets(t))
		applySheet(t, d.Server, "target,price_list,base,percent,fixed_price,assumed_cost_multiplier\n"+
			packPlan+",,none,,,\n"+indian+",,cost,4,,0.9\n"+billPlan+",agents,,,950,\n"+mobilis+",agents,face_value,-1,,\n")
		kit.Equal(t, "prices", []string{d.pricesOf(t, packPlan), d.pricesOf(t, billPlan)}, []string{"1000.00 990.00", "936.00 950.00"})
		kit.Equal(t, "changesets", len(d.changesets(t)), count+1)
		d.takeBack(t, d.changesets(t)[0].Get("id").String())
		kit.Equal(t, "after the undo", d.settings(t), before)
	})
}

func TestAnEditSinceTheCheckpointOrTheChangesetIsAConflict(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		for name, edits := range d.editsOfOneThing(t) {
			checkpoint := d.checkpoint(t)
			first := changesetOf(t, d.apply(t, acceptingAll(kit.With(editing(edits[0], commissionEdit(smallBillPlan, len(name))), object{"basedOn": checkpoint}))))
			d.Clock.Advance(time.Hour)
			d.expectNoWrite(t, "a second edit of "+name, func() {
				second := acceptingAll(kit.With(editing(fixedPriceEdit(otherBillPlan, 1001), edits[1]), object{"basedOn": checkpoint}))
				conflict := expectRefusal(t, d.apply(t, second), "CONFLICT")
				expectRefusal(t, d.preview(t, second), "CONFLICT")
				kit.Contains(t, "the field", conflict.Get("field").String(), "1")
				made := d.changesets(t)[0]
				kit.Contains(t, "who", conflict.Get("message").String(), made.Get("author").String())
				kit.Contains(t, "when", conflict.Get("message").String(), made.Get("at").Time().Format("15:04"))
			})

			changesetOf(t, d.apply(t, acceptingAll(kit.With(editing(edits[1]), object{"basedOn": d.checkpoint(t)}))))
			d.expectNoWrite(t, "an undo after a later edit of "+name, func() {
				expectRefusal(t, d.previewUndo(t, first), "CONFLICT")
				expectRefusal(t, d.undo(t, first, everyWarning...), "CONFLICT")
			})
		}
	})
}

func TestADeletionOrASingleMutationSinceTheCheckpointIsAConflictToo(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		for name, change := range map[string]func(){
			"setPriceRule":    func() { d.SetRule(t, markup(packPlan, 2)) },
			"deletePriceRule": func() { d.mutate(t, `deletePriceRule(target: "`+packPlan+`")`) },
			"a sheet":         func() { applySheet(t, d.Server, "target,fixed_price\n"+packPlan+",999\n") },
		} {
			d.commit(t, fixedPriceEdit(packPlan, 990))
			checkpoint := d.checkpoint(t)
			change()
			d.expectNoWrite(t, name, func() {
				expectRefusal(t, d.apply(t, kit.With(editing(fixedPriceEdit(packPlan, 995)), object{"basedOn": checkpoint})), "CONFLICT")
			})
		}
	})
}

func TestOtherEditsAndSyncsAreNoConflict(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		basedOn := object{"basedOn": d.checkpoint(t)}
		first := changesetOf(t, d.apply(t, kit.With(editing(ruleEdit(markup(packPlan, 2))), basedOn)))
		d.vendors.List(kit.TopUps, changing(deskTopUps(), 1, object{"cost": "0.95"})...)
		d.SyncAll(t)
		for _, edit := range []object{
			ruleEdit(onList("agents", markup(packPlan, 1))), ruleEdit(markup(mobilis, 3)), commissionEdit(packPlan, 1),
			{"setText": object{"target": packPlan, "name": "Special"}}, {"setText": object{"target": packPlan, "locale": "fr", "name": "Spécial"}},
		} {
			changesetOf(t, d.apply(t, kit.With(editing(edit), basedOn)))
		}
		kit.Equal(t, "prices", d.pricesOf(t, packPlan), "969.00 959.50")
		d.takeBack(t, first)
		kit.Equal(t, "prices after the undo", d.pricesOf(t, packPlan), "978.50 959.50")
	})
}

func TestOfPeopleWhoSaveAtOnceOnlyOneWins(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		replica := d
		replica.Server = kit.Start(t, d.db, kit.Setup{Clock: d.Clock})
		basedOn := object{"basedOn": d.checkpoint(t)}
		var payloads [6]gjson.Result
		var people sync.WaitGroup
		for i := range payloads {
			people.Go(func() {
				payloads[i] = []desk{d, replica}[i%2].apply(t, kit.With(editing(fixedPriceEdit(packPlan, 990+i)), basedOn))
			})
		}
		people.Wait()
		winners := slices.DeleteFunc(payloads[:], func(payload gjson.Result) bool { return payload.Get("errors.0.code").String() == "CONFLICT" })
		kit.Equal(t, "winners", len(winners), 1)
		kit.Equal(t, "the price", d.Price(t, packPlan), winners[0].Get("changes.0.after.amount").String())
	})
}

func TestAnUnknownCheckpointOrChangesetIsRefused(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		id := d.commit(t, fixedPriceEdit(packPlan, 990))
		d.expectNoWrite(t, "nonsense", func() {
			for _, unknown := range []string{"", "nonsense", id + "999", packPlan} {
				expectRefusal(t, d.undo(t, unknown), "NOT_FOUND")
			}
			refusal := expectRefusal(t, d.apply(t, kit.With(editing(fixedPriceEdit(packPlan, 995)), object{"basedOn": "nonsense"})), "INVALID_VALUE")
			kit.Equal(t, "the field", refusal.Get("field").String(), "basedOn")
		})
	})
}

func TestAnUndoWorksOnPlansThatWereWithdrawnOrChangedSince(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, commissionEdit(indian, 10), fixedPriceEdit(billPlan, 950), fixedPriceEdit(otherBillPlan, 960))
		id := d.commit(t, fixedPriceEdit(billPlan, 940), fixedPriceEdit(otherBillPlan, 930), fixedPriceEdit(packPlan, 990))
		d.vendors.List("B", kit.BillerPlan("B", "2", 500), kit.BillerPlan("B", "3", 10))
		expectRun(t, d.Sync(t, models.Digiledge), `{"withdrawn": 1, "updated": 1}`)

		d.takeBack(t, id)
		kit.Equal(t, "a plan that stayed", d.Price(t, packPlan), "1000.00")
		kit.Equal(t, "a fixed price that was for another face value", d.Price(t, otherBillPlan), "500.00")
		d.vendors.List("B", deskBillPlans()...)
		d.SyncAll(t)
		kit.Equal(t, "when both are back", []string{d.Price(t, billPlan), d.Price(t, otherBillPlan)}, []string{"950.00", "960.00"})
	})
}

func TestAnUndoNeverHalfWorksWhenItsListIsGone(t *testing.T) {
	for name, onKiosks := range map[string][2]object{
		"a rule":              {ruleEdit(onList("kiosks", markup(algerian, 1))), ruleEdit(onList("kiosks", markup(algerian, 2)))},
		"a deleted rule":      {ruleEdit(onList("kiosks", markup(algerian, 1))), {"deleteRule": object{"target": algerian, "priceList": "kiosks"}}},
		"a deleted promotion": {promotionEdit("Deal", object{"percentOff": 1, "priceLists": []string{"kiosks"}}), nil},
	} {
		t.Run(name, func(t *testing.T) {
			atEachDesk(t, func(t *testing.T, d desk) {
				d.NewPriceList(t, "kiosks", "Kiosks")
				d.commit(t, onKiosks[0])
				second := onKiosks[1]
				if second == nil {
					second = object{"deletePromotion": d.promotionID(t, "Deal")}
				}
				id := d.commit(t, fixedPriceEdit(packPlan, 990), second)
				d.mutate(t, `deletePriceList(code: "kiosks")`)

				d.expectNoWrite(t, "the undo", func() {
					refused := d.undo(t, id, everyWarning...)
					kit.Equal(t, "refused", refused.Get("[changeset,errors.#]").Raw, "[null,1]")
				})
				kiosks, _ := d.NewPriceList(t, "kiosks", "Other kiosks")
				kit.Equal(t, "the price on a new list of that code", kiosks.Price(t, rangePlan), "100.00")
			})
		})
	}
}

func TestUndoingTheDeletionOfAPromotionThatHasSinceEndedLowersNoPrice(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, promotionEdit("Deal", object{"percentOff": 1}))
		id := d.commit(t, object{"deletePromotion": d.promotionID(t, "Deal")}, ruleEdit(onFaceValue(billPlan, 1)))
		d.Clock.Advance(48 * time.Hour)
		d.takeBack(t, id)
		kit.Equal(t, "prices", []string{d.Price(t, packPlan), d.Price(t, billPlan)}, []string{"1000.00", "1000.00"})
	})
}
