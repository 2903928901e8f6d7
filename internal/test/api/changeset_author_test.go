package api

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestTheAuthorIsTheTokensPlaceInTheSetting(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		const secondToken = "another-admin-token-abcdefgh"
		d := openDesk(t, db, kit.Setup{Env: []string{"PLANGRAPH_ADMIN_TOKEN=" + kit.AdminToken + "," + secondToken}})
		second := d.With("Authorization", "Bearer "+secondToken)
		d.commit(t, fixedPriceEdit(packPlan, 990))
		d.Clock.Advance(time.Minute)
		second.Data(t, `mutation { applyChangeset(input: {edits: [{setHidden: {target: "`+billPlan+`", hidden: true}}]}) { affected } }`, nil)
		second.Data(t, `mutation { setHidden(target: "`+billPlan+`", hidden: false) { errors { code } } }`, nil)
		d.Connect(t, object{"Authorization": second.Authorization()}).Run(t, `mutation { setHidden(target: "`+billPlan+`", hidden: true) { errors { code } } }`, nil)
		sheet := "target,fixed_price\n" + packPlan + ",995\n"
		second.Do(t, http.MethodPost, "/admin/sheets/apply?fingerprint="+previewSheet(t, d.Server, sheet).Get("fingerprint").String(), sheet)

		made := d.changesets(t)[:5]
		kit.Equal(t, "times, newest first", []time.Time{made[0].Get("at").Time(), made[4].Get("at").Time()}, []time.Time{kit.Epoch.Add(time.Minute), kit.Epoch})
		for i, place := range []string{"2", "2", "2", "2", "1"} {
			author := made[i].Get("author").String()
			kit.Contains(t, "the author", author, "token "+place)
			expectNone(t, author, "abcdefgh", "0123456789")
		}
	})
}

func TestChangesetsAreListedInPages(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		want := idsOf(d.changesets(t))
		for price := range 5 {
			want = slices.Insert(want, 0, d.commit(t, fixedPriceEdit(packPlan, 990+price)))
		}
		var listed []string
		for after, hasMore := "", true; hasMore; {
			page := d.Admin().Data(t, `query($after: String) { changesets(first: 2, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } } }`, object{"after": after}).Get("changesets")
			listed = append(listed, kit.Strings(page.Get("nodes.#.id"))...)
			after, hasMore = page.Get("pageInfo.endCursor").String(), page.Get("pageInfo.hasNextPage").Bool()
		}
		kit.Equal(t, "changesets", listed, want)
	})
}

func TestListsAndKeysAreInTheHistoryWithTheirAuthorAndWithoutTheSecret(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		seen := map[string]bool{}
		newEntries := func() (causes []string, text string) {
			entries := d.Admin().Data(t, `{ history(first: 250) { nodes { id cause field before after changeset { author } } } }`, nil).Get("history.nodes")
			for _, entry := range entries.Array() {
				if id := entry.Get("id").String(); !seen[id] && entry.Get("field").String() != "price" && entry.Get("cause").String() != "SYNC" {
					seen[id], causes, text = true, append(causes, entry.Get("cause").String()), text+entry.Raw
					kit.Contains(t, "the author of "+entry.Raw, entry.Get("changeset.author").String(), "token 1")
				}
			}
			return slices.Sorted(slices.Values(causes)), text
		}
		expect := func(what, mention string, want ...string) string {
			t.Helper()
			causes, text := newEntries()
			kit.Equal(t, what, causes, want)
			kit.Contains(t, what, text, mention)
			return text
		}
		newEntries()
		kiosks, keyID := d.NewPriceList(t, "kiosks", "Kiosks")
		text := expect("a list and its key", "A test", "ACCESS", "ACCESS")
		expectNone(t, text, append(d.db.Column(t, "SELECT hash FROM price_list_keys"), strings.TrimPrefix(kiosks.Authorization(), "Bearer pgk_"))...)
		d.mutate(t, `setPriceList(code: "kiosks", name: "Stalls")`)
		expect("a new name", "Stalls", "ACCESS")
		d.mutate(t, `revokePriceListKey(id: "`+keyID+`")`)
		expect("a revoked key", "A test", "ACCESS")

		d.commit(t, ruleEdit(onList("kiosks", markup(algerian, 1))), promotionEdit("Deal", object{"percentOff": 1, "priceLists": []string{"public", "kiosks"}}))
		newEntries()
		d.mutate(t, `deletePriceList(code: "kiosks")`)
		expect("a deleted list", "Stalls", "ACCESS", "PROMOTION", "RULE")
	})
}

// billerMoves has the vendor list plans under one biller, and no longer under the other. The removal is accepted.
func (d desk) billerMoves(t *testing.T, to string, plans []object) {
	d.vendors.List(to, changing(plans, len(plans), object{"billerId": to})...)
	d.vendors.List("STEADY", kit.BillerPlan("STEADY", "9", 10))
	d.vendors.List(kit.BillerList, kit.Biller(to, "Biller "+to), kit.Biller("STEADY", "Steady"))
	d.Sync(t, models.Digiledge)
	d.AcceptRemovals(t, models.Digiledge)
}

func TestWhatATakeoverCopiesIsAChangeset(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, commissionEdit(deskBiller, 4), ruleEdit(markup(deskBiller, 1)), fixedPriceEdit(otherBillPlan, 975))
		d.billerMoves(t, "NEW", deskBillPlans())
		const first, second = "plan:digiledge:NEW:1", "plan:digiledge:NEW:2"
		kit.Equal(t, "prices", []string{d.Price(t, first), d.Price(t, second)}, []string{"969.60", "975.00"})

		copied := d.changesets(t)[0]
		kit.Contains(t, "the author", copied.Get("author").String(), "sync")
		kit.Equal(t, "edits", copied.Get("editCount").Int(), 3)
		kit.Equal(t, "the history", historyOf(t, d.Server, object{"changeset": copied.Get("id").String(), "fields": []string{"commission"}}, "subject.id"), []string{"operator:digiledge:NEW"})
		d.takeBack(t, copied.Get("id").String())
		kit.Equal(t, "prices after the undo", []string{d.Price(t, first), d.Price(t, second)}, []string{"1000.00", "1000.00"})
	})
}

func TestABillerThatReturnsWithAnothersPlansKeepsItsOwnSettings(t *testing.T) {
	const returning = "operator:digiledge:C"
	settingsOf := func(biller, name string, percent int) []object {
		return []object{ruleEdit(onFaceValue(biller, percent)), commissionEdit(biller, percent), {"setText": object{"target": biller, "name": name}}}
	}
	atEachDesk(t, func(t *testing.T, d desk) {
		d.vendors.List("C", kit.BillerPlan("C", "77", 50))
		d.SyncAll(t)
		d.commit(t, slices.Concat(settingsOf(returning, "Its own name", 5), settingsOf(deskBiller, "The other's name", 10))...)
		d.SetHidden(t, returning, true)
		d.billerMoves(t, "B", deskBillPlans())
		d.billerMoves(t, "C", deskBillPlans())
		plan := d.Admin().Data(t, `{ plan(id: "plan:digiledge:C:1") { price { amount } breakdown { cost { amount } } operator { name isHidden } } }`, nil).Get("plan")
		kit.Equal(t, "its plan", plan.Get("[price.amount,breakdown.cost.amount,operator.name,operator.isHidden]").Raw, `["1050.00","950.00","Its own name",true]`)
	})
}

func TestABillerThatGoesBackToItsEarlierSpellingTakesOverAgain(t *testing.T) {
	atEachDesk(t, func(t *testing.T, d desk) {
		d.commit(t, ruleEdit(onFaceValue(deskBiller, 10)))
		d.billerMoves(t, "B2", deskBillPlans())
		d.commit(t, ruleEdit(onFaceValue("operator:digiledge:B2", 15)))
		d.billerMoves(t, "B", deskBillPlans())
		kit.Equal(t, "the price", d.Price(t, billPlan), "1150.00")
	})
}
