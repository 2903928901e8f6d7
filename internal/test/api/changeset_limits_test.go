package api

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"plangraph/internal/test/kit"
)

func TestAChangesetTakesTenThousandEditsAndASheetMore(t *testing.T) {
	if testing.Short() {
		t.Skip("is slow under the race detector")
	}
	atEachDesk(t, func(t *testing.T, d desk) {
		const plans = 2000
		d.vendors.List(kit.TopUps, append(deskTopUps(), kit.FixedSeries(plans)...)...)
		d.SyncAll(t)
		var edits []object
		for i := range plans {
			id := fmt.Sprintf("%sP%03d", topUp, i)
			rule := object{"target": id, "base": "COST", "percent": 2, "fee": "0.00", "roundUpTo": "0.01", "capAtFaceValue": true}
			edits = append(edits, ruleEdit(onList("public", rule)), ruleEdit(onList("agents", rule)), commissionEdit(id, 1),
				object{"setText": object{"target": id, "name": "Special"}}, object{"setText": object{"target": id, "locale": "fr", "name": "Spécial"}})
		}
		d.expectNoWrite(t, "one edit too many", func() {
			reply := d.Admin().Post(t, `mutation($input: ChangesetInput!) { applyChangeset(input: $input) { errors { message } } }`,
				object{"input": editing(append([]object{commissionEdit(indian, 1)}, edits...)...)})
			kit.Equal(t, "the refusal names the limit: "+reply.Body, regexp.MustCompile(`\b10,?000\b`).MatchString(reply.Body), true)
		})

		applied := d.apply(t, editing(edits...))
		kit.Equal(t, "the changeset", applied.Get("[changeset.editCount,affected,changes.#,errors]").Raw, "[10000,2000,100,[]]")
		kit.Equal(t, "the last plan", d.pricesOf(t, topUp+"P1999"), "2055.35 2055.35")

		var sheet strings.Builder
		sheet.WriteString("target,price_list,base,percent\n")
		for _, list := range []string{"a", "b", "c", "d", "e", "f"} {
			d.NewPriceList(t, list, list)
			for i := range plans {
				fmt.Fprintf(&sheet, "%sP%03d,%s,cost,1\n", topUp, i, list)
			}
		}
		applySheet(t, d.Server, sheet.String())
		imported := d.changesets(t)[0]
		kit.Equal(t, "the sheet's edits", imported.Get("editCount").Int(), 6*plans)
		d.takeBack(t, imported.Get("id").String())
		kit.Equal(t, "the last plan after the undo", d.Admin().With(listHeader, "f").Price(t, topUp+"P1999"), "2055.35")
	})
}

func TestASheetTakesAQuarterOfAMillionRows(t *testing.T) {
	if testing.Short() {
		t.Skip("is slow under the race detector")
	}
	t.Parallel()
	d := openDesk(t, kit.SQLite(t), kit.Setup{})
	rows := func(count int) string { return "target,fixed_price\n" + strings.Repeat(packPlan+",990\n", count) }
	tooLong := previewSheet(t, d.Server, rows(250_001))
	kit.Equal(t, "the refusal names the limit: "+tooLong.Get("faults.0").Raw, regexp.MustCompile(`\b250,?000\b`).MatchString(tooLong.Get("faults.0").Raw), true)
	expectRun(t, previewSheet(t, d.Server, rows(250_000)), `{"status": "PREVIEW", "rulesSet": 1}`)
}

func TestChangesetsArePrunedWithTheHistory(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		setup := kit.Setup{Env: []string{"PLANGRAPH_HISTORY_DAYS=2"}, Clock: &kit.Clock{}}
		d := openDesk(t, db, setup)
		oldCheckpoint := d.checkpoint(t)
		old := d.commit(t, fixedPriceEdit(packPlan, 990), commissionEdit(indian, 3))
		d.Clock.Advance(49 * time.Hour)
		recent := d.commit(t, fixedPriceEdit(billPlan, 980))

		d.Stop()
		d.Server = kit.Start(t, db, setup)
		d.agents.URL = d.URL
		kit.Eventually(t, "the old changesets are pruned", func() bool { return len(d.changesets(t)) == 1 })
		kit.Eventually(t, "their history is pruned", func() bool { return len(historyOf(t, d.Server, object{"subject": packPlan}, "field")) == 0 })
		kit.Equal(t, "what they set", []string{d.Price(t, packPlan), d.costOf(t, billPlan)}, []string{"990.00", "970.00 COMMISSION"})
		d.expectNoWrite(t, "going back to them", func() {
			expectRefusal(t, d.undo(t, old, everyWarning...), "NOT_FOUND")
			// The edit that this would overwrite is forgotten, which must not make it pass.
			expectRefusal(t, d.apply(t, kit.With(editing(fixedPriceEdit(packPlan, 995)), object{"basedOn": oldCheckpoint})), "CONFLICT")
		})
		d.takeBack(t, recent)
		kit.Equal(t, "after undoing a recent one", d.Price(t, billPlan), "1000.00")
	})
}

func TestACheckpointWorksWhenAllChangesetsArePruned(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		setup := kit.Setup{Env: []string{"PLANGRAPH_HISTORY_DAYS=2"}, Clock: &kit.Clock{}}
		d := openDesk(t, db, setup)
		old := d.commit(t, fixedPriceEdit(packPlan, 990))
		d.Clock.Advance(49 * time.Hour)
		d.Stop()
		d.Server = kit.Start(t, db, setup)
		kit.Eventually(t, "all are pruned", func() bool { return len(d.changesets(t)) == 0 })

		basedOn := object{"basedOn": d.checkpoint(t)}
		id := changesetOf(t, d.apply(t, kit.With(editing(fixedPriceEdit(packPlan, 995)), basedOn)))
		kit.Equal(t, "an ID is used again", id == old, false)
		expectRefusal(t, d.apply(t, kit.With(editing(fixedPriceEdit(packPlan, 996)), basedOn)), "CONFLICT")
	})
}
