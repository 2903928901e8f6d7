//go:build unix

package process

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestPricesBySheetReachARunningServer(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 1000), kit.Fixed("B", 500))
		s.Sync(t, models.OneClickDz)
		env, folder := settings(db.Address), t.TempDir()
		sheetOf := func(text string) string {
			path := filepath.Join(folder, "edited.csv")
			kit.Must(t, os.WriteFile(path, []byte("target,fixed_price\nplan:oneclickdz:A,990\n"+text), 0o600))
			return path
		}
		const planA = "plan:oneclickdz:A"

		workbook := filepath.Join(folder, "prices.XLSX")
		run(t, 0, env, "prices", "export", workbook, "--provider=oneclickdz", "--operator=Mobilis", "--price-list=public")
		written, err := os.Stat(workbook)
		kit.Must(t, err)
		kit.Equal(t, "who may read the costs", written.Mode().Perm(), 0o600)
		kit.Contains(t, "an unchanged sheet", run(t, 0, env, "prices", "import", workbook, "--apply"), "No change: read 3 rows")

		kit.Contains(t, "a preview", run(t, 0, env, "prices", "import", sheetOf("")), "add --apply")
		for _, row := range []string{"plan:oneclickdz:B,free", "plan:oneclickdz:B,-5"} {
			kit.Contains(t, "a fault", run(t, 1, env, "prices", "import", sheetOf(row), "--apply"), "row 3, fixed_price (cell B3)")
		}
		kit.Equal(t, "the price so far", s.Price(t, planA), "1000.00")

		kit.Contains(t, "applying", run(t, 0, env, "prices", "import", sheetOf(""), "--apply"), "Rules: 1 set, 0 deleted. Prices: 1 moved")
		kit.Equal(t, "the author", s.Admin().Data(t, `{ changesets { nodes { author } } }`, nil).Get("changesets.nodes.#.author").Raw, `["the command line"]`)
		kit.Eventually(t, "pages show the new price", func() bool {
			return s.AllPlans(t, nil, "price { amount }")[1].Get("price.amount").String() == "990.00"
		})
	})
}

func TestAnImportWarnsAndCanBeUndone(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 1000), kit.Fixed("B", 500))
		s.Sync(t, models.OneClickDz)
		env, folder := settings(db.Address), t.TempDir()
		list, export := filepath.Join(folder, "list.csv"), filepath.Join(folder, "export.xlsx")
		kit.Must(t, os.WriteFile(list, []byte("Code;Prix\nA;10 000 DA\n"), 0o600))
		undoID := func(output string) string {
			_, id, _ := strings.Cut(output, "plangraph undo ")
			return strings.TrimSpace(id)
		}
		expectPrice := func(want string) {
			t.Helper()
			kit.Eventually(t, "the price is "+want, func() bool { return s.Price(t, "plan:oneclickdz:A") == want })
		}
		s.SetRule(t, kit.Object{"target": "plan:oneclickdz:A", "fixedPrice": 990})
		run(t, 0, env, "prices", "export", export)

		applied := run(t, 0, env, "prices", "import", list, "--apply")
		for _, part := range []string{"B       Prix     the fixed price to sell at", "warning: LARGE_MOVE: The price of 1 plan moves"} {
			kit.Contains(t, "the import", applied, part)
		}
		expectPrice("10000.00")
		kit.Contains(t, "an old export", run(t, 0, env, "prices", "import", export), "replaces 1 newer rule")
		kit.Contains(t, "its edited rows", run(t, 0, env, "prices", "import", export, "--edited-only", "--apply"), "No change")
		kit.Contains(t, "a preview", run(t, 0, env, "undo", undoID(applied), "--preview"), "would move 1 price")

		undone := run(t, 0, env, "undo", undoID(applied))
		expectPrice("990.00")
		s.SetRule(t, kit.Object{"target": "plan:oneclickdz:A", "fixedPrice": 995})
		kit.Contains(t, "after a later edit", run(t, 1, env, "undo", undoID(undone)), "was changed by admin token 1")
		kit.Contains(t, "no such ID", run(t, 1, env, "undo", "nonsense"), "no changeset has this ID")
	})
}

func TestPricesSaysWhatIsMissing(t *testing.T) {
	t.Parallel()
	kit.Contains(t, "no database", run(t, 1, nil, "prices", "export", "prices.csv"), "set PLANGRAPH_DATABASE")
	kit.Contains(t, "no format", run(t, 1, nil, "prices", "export", "prices.ods"), ".xlsx or .csv")
	kit.Contains(t, "no file", run(t, 1, nil, "prices", "import", "prices.csv"), "prices.csv: no such file")
}
