package api

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
	"github.com/xuri/excelize/v2"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// expectProblems compares the faults or warnings of a result with their cells, each followed by a part of its message.
func expectProblems(t *testing.T, problems gjson.Result, cellsAndParts ...string) {
	t.Helper()
	if len(problems.Array()) != len(cellsAndParts)/2 {
		t.Fatalf("got %s, want %q", problems.Raw, cellsAndParts)
	}
	for i, problem := range problems.Array() {
		kit.Equal(t, "the cell of "+problem.Raw, problem.Get("cell").String(), cellsAndParts[2*i])
		kit.Contains(t, "the message", problem.Get("message").String(), cellsAndParts[2*i+1])
	}
}

// workbookOf takes a worksheet's name and its rows, then the next. Rows are lines, with commas between the cells.
func workbookOf(t *testing.T, edit func(*excelize.File) error, namesAndRows ...string) string {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	for i := 0; i < len(namesAndRows); i += 2 {
		_, err := book.NewSheet(namesAndRows[i])
		for number, line := range strings.Split(namesAndRows[i+1], "\n") {
			first, _ := excelize.CoordinatesToCellName(1, number+1)
			err = errors.Join(err, book.SetSheetRow(namesAndRows[i], first, new(strings.Split(line, ","))))
		}
		kit.Must(t, err)
	}
	if edit != nil {
		kit.Must(t, edit(book))
	}
	file, err := book.WriteToBuffer()
	kit.Must(t, err)
	return file.String()
}

func TestAResellersOwnListSetsThePricesThatDiffer(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		result := applySheet(t, s, "Mes tarifs\nCode;Désignation;Prix de vente;Stock\nMOBILIS;;;\na;Mix;990,00 DA;3\nB;Max;500;\n1;Data;Rs. 205/-;\n")
		expectRun(t, result, `{"rulesSet":2,"affected":2,"ruleChanges.#.name":["=1+1","Data"]}`)
		kit.Equal(t, "columns", result.Get("columns.#.[column,heading,readAs]").Raw,
			`[["A","Code","target"],["B","Désignation","name"],["C","Prix de vente","fixed_price"],["D","Stock",""]]`)
		kit.Equal(t, "prices", []string{s.Price(t, topUp+"A"), s.Price(t, "plan:digiledge:BILLER:1")}, []string{"990.00", "205.00"})
		expectRun(t, applySheet(t, s, "target,price\n"+topUp+"A,990\n"+topUp+"B,495"), `{"rulesSet":1,"ruleChanges.0.after":"fixed at 495","warnings":[]}`)

		expectProblems(t, previewSheet(t, s, "الرمز,السعر\nZ,5\nRANGE,150\nB,495\nB,499\n,7\n"+topUp+"Z,5").Get("faults"),
			"A2", `no plan has the code "Z"`, "B3", "one plan with a set amount", "A5", "the row of A4 gives", "A6", "no target", "A7", "no plan, operator or provider")
	})
}

func TestACodeThatTwoPlansShareIsAFault(t *testing.T) {
	s, vendors := startWithSheetPlans(t, kit.SQLite(t))
	vendors.List("OTHER", kit.BillerPlan("OTHER", "1", 199), kit.BillerPlan("OTHER", "x:A", 5))
	s.Sync(t, models.Digiledge)
	expectProblems(t, previewSheet(t, s, "Plan code,Selling price\n1,205\nA,990").Get("faults"), "A2", "plan:digiledge:BILLER:1, plan:digiledge:OTHER:1")
	expectRun(t, previewSheet(t, s, "Code,Biller,Price\n1,other,205\nx:A,,6"), `{"ruleChanges.#.target":["plan:digiledge:OTHER:1","plan:digiledge:OTHER:x:A"]}`)
}

func TestOneAudiencesPricesNeverGoToAnother(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	for _, heading := range []string{"list", "Liste"} {
		expectRun(t, previewSheet(t, s, "target,"+heading+",fixed_price\n"+topUp+"A,agents,970"), `{"ruleChanges.0.priceList":"agents","warnings":[]}`)
	}
	for _, heading := range []string{"audience", ""} {
		expectProblems(t, previewSheet(t, s, "target,"+heading+",fixed_price\n"+topUp+"B,public,490\n"+topUp+"A,Agents,970").Get("faults"), "B3", `"Agents" is a price list`)
	}
	expectProblems(t, previewSheet(t, s, workbookOf(t, nil, "Agents", "Code,Prix\nA,970")).Get("faults"), "", "named like the price list agents")
	expectRun(t, previewSheet(t, s, workbookOf(t, nil, "Agents", "Code,Liste,Prix,Note\nA,agents,970,agents")), `{"status":"PREVIEW"}`)
}

func TestEachWorksheetIsReadOrNamed(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	result := previewSheet(t, s, workbookOf(t, nil, "Mobilis", "Code,Prix\nA,990", "Brouillon", "Quoi,Combien\nB,1", "Djezzy", "Prix,Code\n495,B"))
	expectRun(t, result, `{"rows":2,"ruleChanges.#.[worksheet,after]":[["Mobilis","fixed at 990"],["Djezzy","fixed at 495"]]}`)
	expectProblems(t, result.Get("warnings"), "", `the worksheet "Brouillon" was not read`)

	faults := previewSheet(t, s, workbookOf(t, nil, "One", "Code,Prix\nA,990", "Two", "Code,Prix\nA,991")).Get("faults")
	expectProblems(t, faults, "A2", "the row of One!A2")
	kit.Equal(t, "the worksheet", faults.Get("0.worksheet").String(), "Two")
	expectProblems(t, previewSheet(t, s, workbookOf(t, nil, "Rules", "target,base\nB,cost", "Supplier", "Code,Price\nA,960")).Get("faults"), "", "another holds rules")
	merge := func(book *excelize.File) error { return book.MergeCell("One", "B2", "B3") }
	expectProblems(t, previewSheet(t, s, workbookOf(t, merge, "One", "Code,Prix\nA,990\nB")).Get("faults"), "B2", "merged with those down to row 3")
}

func TestAnImportIsAChangesetWithWarnings(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, _ := startWithSheetPlans(t, db)
		const sheet = "Code,Prix\nA,9900"
		preview := previewSheet(t, s, sheet)
		expectRun(t, preview, `{"changeset":"","priceWarnings.#.[code,count,worst.after]":[["LARGE_MOVE",1,"9900.00"],["ABOVE_FACE_VALUE",1,"9900.00"]]}`)
		apply := "apply?fingerprint=" + preview.Get("fingerprint").String()
		for _, accepted := range []string{"", "LARGE_MOVE"} {
			expectRun(t, sendSheet(t, s, apply+"&accept="+accepted, sheet), `{"status":"NEEDS_CONFIRMATION","changeset":"","priceWarnings.#":2,"affected":1}`)
		}
		expectRun(t, sendSheet(t, s, apply+"&editedOnly=true", sheet), `{"status":"RULES_CHANGED"}`)
		kit.Equal(t, "the price so far", s.Price(t, topUp+"A"), "1000.00")

		id := sendSheet(t, s, apply+"&accept=LARGE_MOVE,ABOVE_FACE_VALUE", sheet).Get("changeset").String()
		kit.Equal(t, "the price", s.Price(t, topUp+"A"), "9900.00")
		s.Admin().Data(t, `mutation($id: ID!) { undoChangeset(id: $id, accept: [LARGE_MOVE]) { affected } }`, object{"id": id})
		kit.Equal(t, "the price once undone", s.Price(t, topUp+"A"), "1000.00")
	})
}

func TestASheetIsAnsweredInTheLanguageOfTheRequest(t *testing.T) {
	s, _ := startWithSheetPlans(t, kit.SQLite(t))
	expectRun(t, sendSheet(t, s, "preview?locale=fr-DZ", "Code;Prix\nA;gratuit"),
		`{"faults.0.place":"ligne 2, Prix (cellule B2)","faults.0.message":"\"gratuit\" n’est pas un nombre","columns.1.meaning":"le prix de vente fixe"}`)
	expectRun(t, sendSheet(t, s, "preview?locale=fr", "Code;Prix\nA;990,5"), `{"ruleChanges.0.[before,after]":["aucune règle","fixé à 990,5"]}`)
	expectRun(t, sendSheet(t, s, "preview?locale=ar", " "), `{"faults.0.message":"الملف فارغ"}`)
	for _, route := range []string{"apply?locale=fr", "preview?locale=fr&editedOnly=peut-être"} {
		reply := s.Admin().Do(t, http.MethodPost, "/admin/sheets/"+route, "")
		kit.Equal(t, route, reply.Status, http.StatusBadRequest)
		kit.Contains(t, route, reply.At("error").String(), ", et ")
	}
}
