package upgrade

import (
	"encoding/csv"
	"net/http"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
)

const firstReleaseWithSheets = 2

var sheetFormats = []string{"csv", "xlsx"}

func exportSheet(t *testing.T, c kit.Client, format string) string {
	reply := c.Admin().Do(t, http.MethodGet, "/admin/sheets/export?format="+format, "")
	kit.Equal(t, "the export's status", reply.Status, http.StatusOK)
	return reply.Body
}

// importSheet previews a sheet and applies it, as a program written against release 2 does.
func importSheet(t *testing.T, c kit.Client, sheet string) gjson.Result {
	t.Helper()
	send := func(route, status string) gjson.Result {
		t.Helper()
		reply := c.Admin().Do(t, http.MethodPost, "/admin/sheets/"+route, sheet)
		result := reply.At("..#.result|0")
		if result.Get("status").String() != status {
			t.Fatalf("%s gave %d %.2000s", route, reply.Status, reply.Body)
		}
		return result
	}
	return send("apply?fingerprint="+send("preview", "PREVIEW").Get("fingerprint").String(), "APPLIED")
}

func TestASheetOfAReleaseChangesNothingAndSetsLaterRulesBack(t *testing.T) {
	onEachShopSince(t, firstReleaseWithSheets, func(t *testing.T, shop fixture, db *kit.Database) {
		shop.load(t, db)
		u := shop.startToday(t, db)
		for _, format := range sheetFormats {
			importSheet(t, u.Client, shop.read(t, "prices."+format))
			u.expectSameAnswers(t)
		}
		for _, format := range sheetFormats {
			u.SetRule(t, object{"target": "plan:oneclickdz:MIX500", "fixedPrice": "600"})
			u.SetRule(t, object{"target": "provider:digiledge", "priceList": "agents", "base": "COST", "percent": "9", "assumedCostMultiplier": "0.9"})
			kit.Equal(t, format+" moves prices", importSheet(t, u.Client, shop.read(t, "prices."+format)).Get("affected").Int() > 0, true)
			kit.Equal(t, format+" on public", onSale(t, u.Client), u.before.Feeds[caughtUp].Prices)
			kit.Equal(t, format+" on agents", onSale(t, u.before.audience(u.Client, "agents")), u.before.Feeds[caughtUp+" on agents"].Prices)
		}
	})
}

// A spreadsheet's formulas find a column by its place, so new columns may only follow the old ones.
func TestAnExportHasTheRowsAndColumnsOfARelease(t *testing.T) {
	onEachShopSince(t, firstReleaseWithSheets, func(t *testing.T, shop fixture, db *kit.Database) {
		cells := func(sheet string) [][]string {
			rows, err := csv.NewReader(strings.NewReader(sheet)).ReadAll()
			kit.Must(t, err)
			return rows
		}
		shop.load(t, db)
		before, today := cells(shop.read(t, "prices.csv")), cells(exportSheet(t, shop.startToday(t, db).Client, "csv"))
		for i, row := range today {
			today[i] = row[:min(len(row), len(before[0]))]
		}
		kit.Equal(t, "the sheet", today, before)
	})
}
