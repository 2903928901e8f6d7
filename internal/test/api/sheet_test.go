package api

import (
	"encoding/csv"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// startWithSheetPlans has the plans A and B for 1000 and 500, a range, a menu, a biller's plan, a subscription, and a list for agents.
func startWithSheetPlans(t *testing.T, db *kit.Database) (*kit.Server, *kit.Vendors) {
	s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
	vendors.List(kit.TopUps, sheetPlans(1000)...)
	vendors.List("BILLER", kit.BillerPlan("BILLER", "1", 199))
	vendors.List(kit.Subscriptions, kit.Subscription("club", 9900))
	s.SyncAll(t)
	s.Admin().Data(t, `mutation { setPriceList(code: "agents", name: "Agents") { errors { message } } }`, nil)
	return s, vendors
}

func sheetPlans(amountOfA int) []object {
	return []object{kit.With(kit.Fixed("A", amountOfA), object{"name": "=1+1"}), kit.Fixed("B", 500), kit.Dynamic("RANGE", 100, 2000), kit.Fixed("GETMENU_Mobilis", 0)}
}

func exportSheet(t *testing.T, s *kit.Server, query string) string {
	t.Helper()
	reply := s.Admin().Do(t, http.MethodGet, "/admin/sheets/export?"+query, "")
	if reply.Status != http.StatusOK {
		t.Fatalf("the export gave %d %s", reply.Status, reply.Body)
	}
	return reply.Body
}

// exportedRows joins the cells of each row below the header with a bar, and leaves out the mark.
func exportedRows(t *testing.T, s *kit.Server, query string) (rows []string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(exportSheet(t, s, "format=csv&"+query))).ReadAll()
	kit.Must(t, err)
	for _, record := range records[1:] {
		rows = append(rows, strings.TrimRight(strings.Join(record[:len(record)-1], "|"), "|"))
	}
	return rows
}

func sendSheet(t *testing.T, s *kit.Server, route, file string) gjson.Result {
	t.Helper()
	reply := s.Admin().Do(t, http.MethodPost, "/admin/sheets/"+route, file)
	result := reply.At("..#.result|0")
	if !result.Exists() {
		t.Fatalf("%s gave %d %s", route, reply.Status, reply.Body)
	}
	return result
}

func previewSheet(t *testing.T, s *kit.Server, file string) gjson.Result {
	t.Helper()
	return sendSheet(t, s, "preview", file)
}

func applySheet(t *testing.T, s *kit.Server, file string) gjson.Result {
	t.Helper()
	preview := previewSheet(t, s, file)
	if preview.Get("status").String() != "PREVIEW" {
		t.Fatalf("the preview gave %s", preview.Raw)
	}
	result := sendSheet(t, s, "apply?fingerprint="+preview.Get("fingerprint").String(), file)
	expectRun(t, result, `{"status":"APPLIED"}`)
	for _, field := range []string{"affected", "raisedToCost", "aboveFaceValue", "ruleChanges", "priceChanges"} {
		kit.Equal(t, field+" as previewed", result.Get(field).Raw, preview.Get(field).Raw)
	}
	return result
}

func TestAnExportHasARowForEachTargetThatCanTakeARule(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		s.SetRule(t, object{"target": algerian, "base": "COST", "percent": "5.0", "capAtFaceValue": true})
		s.SetRule(t, object{"target": topUp + "B", "priceList": "agents", "base": "FACE_VALUE", "percent": "-2"})
		s.SetHidden(t, topUp+"B", true)
		s.Admin().Data(t, `mutation { setText(input: {target: "plan:oneclickdz:RANGE", name: "Flexy"}) { errors { message } } }`, nil)

		all := exportedRows(t, s, "")
		kit.Equal(t, "OneClickDz", all[:6], []string{
			algerian + "|OneClickDz||DZD|||||public|cost|5||||yes",
			mobilis + "|Mobilis|Mobilis|DZD|||||public",
			topUp + "RANGE|Flexy|Mobilis|DZD|100.00|96.00|100.00|4.00|public",
			topUp + "B|Pack B|Mobilis|DZD|500.00|480.00|500.00|20.00|public",
			topUp + "B|Pack B|Mobilis|DZD|500.00|480.00|490.00|10.00|agents|face_value|-2",
			topUp + "A|'=1+1|Mobilis|DZD|1000.00|960.00|1000.00|40.00|public",
		})
		kit.Equal(t, "all rows", len(all), 9)
		kit.Contains(t, "an unknown cost", all[8], "|INR|199.00||199.00||public")
		kit.Equal(t, "a provider", exportedRows(t, s, "provider=DIGILEDGE"), all[6:])
		kit.Equal(t, "an operator", exportedRows(t, s, "operator=mobilis"), all[1:6])
		agents := exportedRows(t, s, "priceList=agents")
		kit.Equal(t, "a list", []string{fmt.Sprint(len(agents)), agents[0], agents[3]}, []string{"8", algerian + "|OneClickDz||DZD|||||agents", all[4]})

		for query, mention := range map[string]string{
			"provider=pinelabs": "oneclickdz, digiledge", "operator=nobody": `"nobody"`, "priceList=vip": "public, agents", "format=pdf": "csv or xlsx",
		} {
			reply := s.Admin().Do(t, http.MethodGet, "/admin/sheets/export?"+query, "")
			kit.Equal(t, query, reply.Status, http.StatusBadRequest)
			kit.Contains(t, query, reply.At("error").String(), mention)
		}
	})
}

func TestAnUnchangedSheetChangesNothing(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := startWithSheetPlans(t, db)
		s.SetRule(t, object{"target": mobilis, "base": "COST", "percent": "2.125", "fee": "0", "roundUpTo": "5", "assumedCostMultiplier": "1.0250"})
		s.SetRule(t, object{"target": algerian, "priceList": "agents", "base": "FACE_VALUE", "capAtFaceValue": true})
		s.SetRule(t, object{"target": topUp + "A", "fixedPrice": "995"})
		// The fixed price is now suspended. Setting it again would sell 1200 at cost.
		vendors.List(kit.TopUps, sheetPlans(1200)...)
		s.Sync(t, models.OneClickDz)
		s.Clock.Advance(time.Hour)
		state := func() []string { return db.Column(t, "SELECT rule FROM price_rules ORDER BY target_id, price_list") }
		before, price := state(), s.Price(t, topUp+"A")

		for _, format := range []string{"csv", "xlsx"} {
			expectRun(t, applySheet(t, s, exportSheet(t, s, "format="+format)), `{"rows":9,"rulesSet":0,"rulesDeleted":0,"warnings":[]}`)
		}
		kit.Equal(t, "rules", state(), before)

		expectRun(t, applySheet(t, s, exportSheet(t, s, "format=csv")+topUp+"B,,,,,,,,,,,,,490\r\n"), `{"rulesSet":1,"affected":1}`)
		kit.Equal(t, "the suspended price", s.Price(t, topUp+"A"), price)
	})
}

func TestASheetSetsReplacesAndDeletesRules(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		s.SetRule(t, object{"target": algerian, "base": "COST", "percent": "5", "fee": "10"})
		s.SetRule(t, object{"target": topUp + "B", "fixedPrice": "499"})
		s.SetRule(t, object{"target": topUp + "RANGE", "base": "FACE_VALUE"})
		const sheet = "target;price_list;base;percent;fee;fixed_price\n" +
			algerian + ";;cost;2,5 %;;\n" +
			algerian + ";public;COST;2.50;0;\n" +
			algerian + ";Agents;cost;1;;\n" +
			topUp + "B;;none;;;499\n" +
			topUp + "RANGE;;;;;\n" +
			mobilis + ";;none;;;\n"
		prices := func() []string {
			agents := s.Admin().With("Plangraph-Price-List", "agents")
			return []string{s.Price(t, topUp+"A"), s.Price(t, topUp+"B"), s.Price(t, topUp+"RANGE"), agents.Price(t, topUp+"A")}
		}

		preview := previewSheet(t, s, sheet)
		expectRun(t, preview, `{"status":"PREVIEW","rows":6,"rulesSet":2,"rulesDeleted":1,"affected":5}`)
		kit.EqualJSON(t, preview.Get("ruleChanges.0"),
			`{"row":2,"target":"provider:oneclickdz","name":"OneClickDz","priceList":"public","before":"cost + 5% + 10","after":"cost + 2.5%",
			"beforeTerms":{"base":"COST","percent":"5","fee":"10"},"afterTerms":{"base":"COST","percent":"2.5"},"currency":"DZD"}`)
		kit.EqualJSON(t, preview.Get(`priceChanges.#(priceList=="agents")#|#(planId=="plan:oneclickdz:A")`),
			`{"planId":"plan:oneclickdz:A","name":"=1+1","priceList":"agents","before":"1018.00","after":"969.60","currency":"DZD"}`)
		kit.Equal(t, "after the preview", prices(), []string{"1018.00", "499.00", "100.00", "1018.00"})

		applySheet(t, s, sheet)
		kit.Equal(t, "after applying", prices(), []string{"984.00", "492.00", "100.00", "969.60"})
		expectRun(t, previewSheet(t, s, sheet), `{"rulesSet":0,"rulesDeleted":0}`)
	})
}

func TestRulesKeepWhatASheetHasNoColumnFor(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	s.SetRule(t, object{"target": topUp + "A", "base": "COST", "percent": "5", "roundUpTo": "10", "capAtFaceValue": true})
	for _, step := range [][2]string{
		{"percent\n%s,1", "cost + 1%, rounded up to 10, at most face value"},
		{"percent,round_up_to,cap_at_face_value\n%s,1,,no", "cost + 1%"},
		{"fixed_price\n%s,990", "fixed at 990"},
		{"base\n%s,face_value", "face value"},
	} {
		result := applySheet(t, s, fmt.Sprintf("target,"+step[0], topUp+"A"))
		kit.Equal(t, step[0], result.Get("ruleChanges.0.after").String(), step[1])
	}
}

func TestASheetWithFaultsChangesNothingAndListsThemAll(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		result := previewSheet(t, s, "Prices for March\ntarget,price_list,base,percent,round_up_to,fixed_price\n"+
			topUp+"A,,,,,990\n"+
			topUp+"A,public,,,,991\n"+
			topUp+"GONE,,cost,abc,,\n"+
			topUp+"B,vip,cost,,,\n"+
			topUp+"B,,cost,2000,0.001,\n"+
			topUp+"RANGE,,,,,99\n"+
			topUp+"GETMENU_Mobilis,,cost,,,\n"+
			"provider:pinelabs,,cost,,,\n"+
			",,cost,,,\n"+
			mobilis+",,,5,,\n"+
			"operator:oneclickdz:Nobody,,none,,,\n")
		expectRun(t, result, `{"status":"FAULTY","fingerprint":""}`)
		kit.Equal(t, "cells", strings.Join(kit.Strings(result.Get("faults.#.cell")), " "), "A4 A5 D5 B6 D7 E7 F8 A9 A10 A11 C12 A13")
		kit.EqualJSON(t, result.Get(`faults.#(cell=="F8")`), `{"row":8,"column":"fixed_price","cell":"F8","message":"fixed_price is for one plan with a set amount"}`)

		expectRun(t, sendSheet(t, s, "apply?fingerprint=guess", "target,fixed_price\n"+topUp+"A,990\n"+topUp+"B,-1"), `{"status":"FAULTY"}`)
		kit.Equal(t, "rules", db.Column(t, "SELECT rule FROM price_rules"), nil)
	})
}

func TestAnEditedPriceGetsAWarning(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	result := previewSheet(t, s, strings.NewReplacer("480.00,500.00", "480.00,510", "margin", "margins").Replace(exportSheet(t, s, "format=csv")))
	expectRun(t, result, `{"status":"PREVIEW","rulesSet":0}`)
	kit.Equal(t, "cells", kit.Strings(result.Get("warnings.#.cell")), []string{"H1", "G5"})
	kit.Contains(t, "the warning", result.Get("warnings.1.message").String(), "use fixed_price")
}

func TestOnlyWhatWasPreviewedIsApplied(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		replica := kit.Start(t, db, kit.Setup{})
		const sheet = "target,fixed_price\n" + topUp + "A,990"
		apply := func(preview gjson.Result, file string) gjson.Result {
			return sendSheet(t, replica, "apply?fingerprint="+preview.Get("fingerprint").String(), file)
		}
		first := previewSheet(t, s, sheet)
		expectRun(t, apply(first, sheet+"0"), `{"status":"RULES_CHANGED"}`)

		s.SetRule(t, markup(algerian, 5))
		second := apply(first, sheet)
		expectRun(t, second, `{"status":"RULES_CHANGED","priceChanges.0.before":"1008.00"}`)
		kit.Equal(t, "the price", s.Price(t, topUp+"A"), "1008.00")

		expectRun(t, apply(second, sheet), `{"status":"APPLIED"}`)
		kit.Equal(t, "the price", replica.Price(t, topUp+"A"), "990.00")
		kit.Equal(t, "without a preview", s.Admin().Do(t, http.MethodPost, "/admin/sheets/apply", sheet).Status, http.StatusBadRequest)
	})
}

func TestALongSheetReportsProgress(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	reply := s.Admin().Do(t, http.MethodPost, "/admin/sheets/preview", "target,fixed_price\n"+strings.Repeat(topUp+"A,990\n", 5000))
	stages := strings.Join(kit.Strings(reply.At("..#.progress.stage")), " ")
	kit.Contains(t, "the stages", stages, "reading reading checking checking checking pricing")
	expectRun(t, reply.At("..#.result|0"), `{"rows":5000,"rulesSet":1}`)
}

func TestSheetsAreForAdminsOnly(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	key := s.Admin().Data(t, `mutation { createPriceListKey(priceList: "agents", label: "shop") { secret } }`, nil).Get("createPriceListKey.secret")
	for _, client := range []kit.Client{s.Client, s.With("Authorization", "Bearer "+key.String())} {
		for route, method := range map[string]string{"export": http.MethodGet, "preview": http.MethodPost, "apply": http.MethodPost} {
			kit.Equal(t, route, client.Do(t, method, "/admin/sheets/"+route, "").Status, http.StatusUnauthorized)
		}
	}
	reply := s.Admin().Do(t, http.MethodGet, "/admin/sheets/export", "")
	kit.Equal(t, "caching", reply.Header.Get("Cache-Control"), "no-store")
	kit.Equal(t, "the file", reply.Header.Get("Content-Disposition"), `attachment; filename="prices-2031-03-10.xlsx"`)
}
