package sheet

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"plangraph/internal/pricing"
	"plangraph/internal/spreadsheet"
)

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func expect[V any](t *testing.T, what string, got, want V) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// eachRow reads a file of prices in dinars, and visits each row that sets something and has no fault.
func eachRow(file []byte, visit func(row, values)) (*problems, error) {
	said := new(problems)
	book, err := spreadsheet.Read(file, spreadsheet.Options{IsHeader: isHeader})
	if err != nil {
		return said, err
	}
	for _, t := range tablesOf(book, said) {
		for _, r := range t.Rows {
			if v, isValid := (row{t, r}).readValues("DZD", said); isValid && (row{t, r}).fillsAny(0, colPrice) {
				visit(row{t, r}, v)
			}
		}
	}
	return said, nil
}

// readRules gives the faults, and then each row as its target, its list and its rule in words.
func readRules(file []byte) string {
	var rules, faults []string
	said, err := eachRow(file, func(r row, v values) {
		words := fmt.Sprint(r.cell(colTarget).Text, " ", r.priceList(), " ", r.table.wantedRule(v.rule(), ruleCells{}).words())
		rules = append(rules, strings.TrimSpace(words+" "+strings.Join(v[colCommission:colPrice], " ")))
	})
	if err != nil {
		return err.Error()
	}
	for _, fault := range said.faults {
		faults = append(faults, fault.String())
	}
	return strings.Join(append(faults, rules...), "\n")
}

// sheets give the beginning of what is read from them.
var sheets = map[string][]string{
	"BIG public fixed at 1950": {
		"target,fixed_price\nBIG,1950", "Code;Prix\nBIG;1950", "Plan code,Selling price\nBIG,1950", "الرمز,السعر\nBIG,١٩٥٠", "target,price\nBIG,1950",
		"Tarifs de mars\n\nN°;Réf. produit;Désignation;Prix d'achat;Prix de vente (D.A.)\n1;BIG;Pack;1 920,00;1 950,00",
		"كود العرض\tالاسم\tسعر البيع بالدينار\nBIG\tعرض\t1950 دج", "ID,Code,Price DZD\n7,BIG,1950 dinars", "Code;Prix;Nouveau prix\nBIG;2000;1950",
		"target,code,Fixed Price,currency\nBIG,other,1950,DA", "target,percent,fee,fixedPrice;\nBIG,-,—,1950;",
	},
	"BIG agents fixed at 1950": {"target,list,fixed_price\nBIG,agents,1950", "Code;Liste;Prix\nBIG;Agents;1950", "الرمز,قائمة الأسعار,السعر\nBIG,agents,1950"},
	"x public cost + 2.5% − 1, rounded up to 10, at most face value": {
		"target,base,percent,fee,round_up_to,cap_at_face_value\nx,cost,2.5,-1,10,yes", "TARGET;Base;Markup %;Frais;Round up to;capAtFaceValue\nx;Coût;2,5 %;(1);10;Oui",
	},
	"x public face value":     {"target,base,percent,fee,cap_at_face_value\nx,Valeur faciale,0,0,لا"},
	"x public no rule 4":      {"target,commission\nx,4%", "Code;Commission (%)\nx;4", "الرمز,العمولة\nx,4"},
	"x public no rule  1.5":   {"target,commission_flat\nx,1.5", "Code;Commission (DA)\nx;1,5"},
	"x public no rule   0.96": {"target,assumed_cost_multiplier\nx,96%"},
	"no header was found":     {"Code;Prix HT\nBIG;1950", "Code;Prix en centimes\nBIG;195000", "Code;Prix agents\nBIG;1950", "target,name\nBIG,Pack"},
	`row 1, "Fee" (cell C1): this column is there twice; the other is at B1`:            {"target,fee,Fee\n"},
	`row 1, "Prix de vente" (cell C1): this column is there twice`:                      {"Code;Prix public;Prix de vente\n"},
	`row 1, "liste" (cell C1): this column is there twice`:                              {"target,price_list,liste,fee\n"},
	`row 1, "fee %" (cell B1): this heading says %, but the column holds the amount to`: {"target,fee %\n"},
	`row 1, "pecent" (cell C1): this column is not known; if it is percent`:             {"target,base,pecent\nx,cost,5"},
	`row 2, Prix (€) (cell B2): "15" is in €, but these prices are in DZD`:              {"Code;Prix (€)\nBIG;15"},
	`row 2, fixed_price (cell C2): "15" is in INR, but these prices are in DZD`:         {"target,currency,fixed_price\nBIG,INR,15"},
	`row 2, fixed_price (cell C2): "1.950" can mean 1.95 or 1950`:                       {"target,percent,fixed_price\nBIG,,1.950\nx,2.5,"},
	`row 2, fee (cell B2): "0.1234567" has too many digits`:                             {"target,fee\nx,0.1234567"},
	`row 2, base (cell B2): "price" is not cost, face_value or none`:                    {"target,base\nx,price"},
	`row 2, cap_at_face_value (cell B2): "2" is not yes or no`:                          {"target,cap_at_face_value\nx,2"},
	`row 2, assumed_cost_multiplier (cell B2): assumed_cost_multiplier must be from`:    {"target,assumed_cost_multiplier\nx,96"},
}

func TestSheetsAreReadAsTheyAreMeantOrRefused(t *testing.T) {
	for want, files := range sheets {
		for _, file := range files {
			if got := readRules([]byte(file)); got != want && (!strings.HasPrefix(want, "row") || !strings.HasPrefix(got, want)) {
				t.Errorf("%q: got %q, want %q", file, got, want)
			}
		}
	}
}

func TestNoHeadingNamesTwoColumns(t *testing.T) {
	for c := range columnCount {
		for text := range strings.SplitSeq(strings.TrimSuffix(c.String()+", "+otherHeadings[c], ", "), ", ") {
			if h, isKnown := readHeading(text); !isKnown || h.column != c || h.unit != "" {
				t.Errorf("%q is read as %+v, and not as %s", text, h, c)
			}
		}
	}
}

func TestAMarkCountsOnlyOnItsOwnRowAndUnchanged(t *testing.T) {
	key := pricing.RuleKey{TargetID: "plan:oneclickdz:A", PriceList: "public"}
	held := values{colPrice: "1008", colBase: baseCost, colPercent: "5", colCommission: "-2.5"}
	const mark = "m45f2eb85:1008:cost:5:::::-2.5" // people's files hold such marks, so it must not change
	expect(t, "the mark", markOf(key, held), mark)
	if v, from := readMark(mark, key); v != held || from != exported {
		t.Errorf("got %q, %d", v, from)
	}
	for text, onRow := range map[string]pricing.RuleKey{
		mark: {TargetID: key.TargetID, PriceList: "agents"}, strings.Replace(mark, ":5:", ":6:", 1): key, "m": key, strings.Repeat(":", 30): key,
	} {
		if v, from := readMark(text, onRow); v != (values{}) || from != copied {
			t.Errorf("%s on %v: got %q, %d", text, onRow, v, from)
		}
	}
}

// FuzzReadSheet wants whatever is accepted to mean the same when it is exported and read again.
func FuzzReadSheet(f *testing.F) {
	for _, files := range sheets {
		for _, file := range files {
			f.Add([]byte(file))
		}
	}
	f.Add([]byte("target;fee;fixed_price;assumed_cost_multiplier\nx;1 000,5 DA;(١٬٠٠٠٫٥);96%\ny;;Rs. 105/-;"))
	f.Add(must(writeWorkbook(sampleRows)))
	f.Fuzz(func(t *testing.T, file []byte) {
		_, err := eachRow(file, func(_ row, v values) {
			r := exportRow{colTarget: "x", colFaceValue: "1.50"}
			copy(r[:], v[:])
			again := v
			said, _ := eachRow(must(writeCSV([]exportRow{r})), func(_ row, v values) { again = v })
			// Three decimals are refused in dinars, by the changeset if not here.
			if again != v || len(said.faults) > 0 && !strings.Contains(said.faults[0].Message, "can mean") {
				t.Fatalf("%q was read again as %q, with the faults %v", v, again, said.faults)
			}
		})
		if _, isProblem := errors.AsType[spreadsheet.Problem](err); err != nil && !isProblem && !errors.Is(err, spreadsheet.ErrNoHeader) {
			t.Fatalf("%v is no fault of the file", err)
		}
	})
}
