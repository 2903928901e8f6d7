package api

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
)

const (
	indianProvider = "provider:digiledge"
	billersPlan    = "plan:digiledge:BILLER:1"
)

// openSheet is an export as a person edits it.
type openSheet [][]string

func openExport(t *testing.T, s *kit.Server) openSheet {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(exportSheet(t, s, "format=csv"), "\uFEFF"))).ReadAll()
	kit.Must(t, err)
	return rows
}

func (o openSheet) rowOf(target string) int {
	return slices.IndexFunc(o, func(row []string) bool { return row[0] == target })
}

// with returns a copy in which the target's first row has other cells, given as column, value, column, value.
func (o openSheet) with(target string, cells ...string) openSheet {
	edited, i := slices.Clone(o), o.rowOf(target)
	edited[i] = slices.Clone(o[i])
	for pair := range slices.Chunk(cells, 2) {
		edited[i][slices.Index(o[0], pair[0])] = pair[1]
	}
	return edited
}

func (o openSheet) String() string {
	var file strings.Builder
	_ = csv.NewWriter(&file).WriteAll(o)
	return file.String()
}

func previewEdits(t *testing.T, s *kit.Server, o openSheet) gjson.Result {
	t.Helper()
	return sendSheet(t, s, "preview?editedOnly=true", o.String())
}

func TestAnOldExportDoesNotUndoNewerWork(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		s.SetRule(t, markup(algerian, 2))
		s.SetRule(t, object{"target": topUp + "A", "fixedPrice": 990})
		s.SetRule(t, object{"target": topUp + "B", "fixedPrice": 495})
		old, workbook := openExport(t, s), exportSheet(t, s, "format=xlsx")
		s.SetRule(t, markup(algerian, 3))
		s.SetRule(t, object{"target": topUp + "B", "fixedPrice": 499})
		s.SetRule(t, markup(mobilis, 1))

		edited := old.with(topUp+"A", "fixed_price", "995").with(topUp+"B", "fixed_price", "495.00", "name", "mine")
		preview := previewEdits(t, s, edited)
		expectRun(t, preview, `{"uneditedRows":7,"ruleChanges.#.after":["fixed at 995"],"warnings":[]}`)
		expectRun(t, sendSheet(t, s, "apply?editedOnly=true&fingerprint="+preview.Get("fingerprint").String(), edited.String()), `{"status":"APPLIED"}`)
		kit.Equal(t, "prices", []string{s.Price(t, topUp+"A"), s.Price(t, topUp+"B")}, []string{"995.00", "499.00"})
		expectRun(t, previewEdits(t, s, edited), `{"status":"PREVIEW","rulesSet":0}`)
		expectRun(t, sendSheet(t, s, "preview?editedOnly=1", workbook), `{"uneditedRows":8,"rulesSet":0}`)

		expectProblems(t, previewEdits(t, s, old.with(topUp+"B", "fixed_price", "490").with(algerian, "base", "none").with(mobilis, "base", "cost")).Get("faults"),
			"A2", "since the export, to: cost + 3%", "A3", "to: cost + 1%", "A5", "to: fixed at 499")

		// A row that was copied for another target brings its mark along.
		rowOfA := old[old.rowOf(topUp+"A")]
		copied := openSheet{old[0], rowOfA}
		expectRun(t, previewEdits(t, s, copied.with(topUp+"A", "price_list", "agents")), `{"ruleChanges.#.priceList":["agents"]}`)
		expectProblems(t, previewEdits(t, s, copied.with(topUp+"A", "target", topUp+"B")).Get("faults"), "S2", "this mark is from another row")

		whole := applySheet(t, s, old.String())
		expectRun(t, whole, `{"ruleChanges.#.after":["cost + 2%","fixed at 495","fixed at 990"]}`)
		kit.Contains(t, "the warning", whole.Get("warnings|@reverse|0.message").String(), "replaces 3 newer rules or commissions, here and in A5, A6")
	})
}

func TestAnExportWithOnlyItsPricesLeftSetsThoseThatWereEdited(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	old := openExport(t, s).with(topUp+"A", "price", "990")
	s.SetRule(t, markup(algerian, 3))
	price := slices.Index(old[0], "price")
	for i, row := range old {
		old[i] = []string{row[0], row[price], row[len(row)-1]}
	}
	expectRun(t, previewEdits(t, s, old), `{"ruleChanges.#.after":["fixed at 990"]}`)
}

func TestClearingARuleSaysHowToDeleteIt(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	s.SetRule(t, object{"target": topUp + "A", "fixedPrice": 990})
	cleared := openExport(t, s).with(topUp+"A", "fixed_price", "")
	s.SetRule(t, markup(indianProvider, 0))
	for _, result := range []gjson.Result{previewEdits(t, s, cleared), previewSheet(t, s, cleared.String())} {
		expectRun(t, result, `{"status":"PREVIEW","rulesDeleted":0}`)
		expectProblems(t, result.Get("warnings"), "N6", "blank here, which changes nothing; to delete a rule, write none")
	}
	expectProblems(t, previewSheet(t, s, "Code,Prix\nA,\nB,").Get("warnings"), "B2", "to delete a rule")
}

func TestASheetSetsCommissions(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		s.SetRule(t, markup(indianProvider, 0))
		s.SetRule(t, kit.With(markup(indianProvider, 1), object{"priceList": "agents"}))
		change := func(result gjson.Result) string { return result.Get("commissionChanges.#.[before,after]|@flatten").Raw }

		result := applySheet(t, s, "target,commission\n"+indianProvider+",4 %")
		expectRun(t, result, `{"commissionsSet":1,"rulesSet":0,"affected":2,"commissionChanges.0.target":"provider:digiledge"}`)
		kit.Equal(t, "the price", s.Price(t, billersPlan), "191.04")

		// The provider has a row on each list, and each row both spellings. Whichever cell is edited counts.
		export := openExport(t, s)
		kit.Equal(t, "unedited", change(previewSheet(t, s, export.String())), `[]`)
		for column, value := range map[string]string{"commission": "5", "assumed_cost_multiplier": "0.95"} {
			kit.Equal(t, column, change(previewSheet(t, s, export.with(indianProvider, column, value).String())), `["4%","5%"]`)
		}
		kit.Equal(t, "deleted", change(previewEdits(t, s, export.with(indianProvider, "commission", "none"))), `["4%","no commission"]`)
		kit.Equal(t, "the rule deleted", change(previewEdits(t, s, export.with(indianProvider, "base", "none"))), `[]`)
		expectProblems(t, previewEdits(t, s, export.with(indianProvider, "commission", "")).Get("warnings"), "Q7", "to delete it, write none")
		expectProblems(t, previewEdits(t, s, export.with(indianProvider, "commission", "5", "assumed_cost_multiplier", "0.9")).Get("faults"), "P7", "Q7 gives this target another commission")
		expectProblems(t, previewSheet(t, s, "target,commission,commission_flat\n"+indianProvider+",60,\n"+billersPlan+",1,0.1234\nplan:digiledge:X:1,1,").Get("faults"),
			"B2", "from -50 to 50", "C3", "decimals", "A4", "no plan, operator or provider")

		kit.Equal(t, "a flat amount", change(applySheet(t, s, "target,commission_flat\n"+indianProvider+",1.5")), `["4%","4% + 1.5"]`)
		kit.Equal(t, "which stays", change(applySheet(t, s, "target,commission\n"+indianProvider+",2")), `["4% + 1.5","2% + 1.5"]`)
		kit.Equal(t, "an old export's edits", change(previewEdits(t, s, export)), `[]`)
		expectProblems(t, previewEdits(t, s, export.with(indianProvider, "commission", "5")).Get("faults"), "Q7", "to: 2% + 1.5")
		kit.Equal(t, "the whole of it", change(applySheet(t, s, export.String())), `["2% + 1.5","4%"]`)
	})
}
