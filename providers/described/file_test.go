package described

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func TestAFaultNamesTheFileTheLineAndTheCause(t *testing.T) {
	const api = head + "source:\n  url: https://api.example/plans\n"
	for text, want := range map[string]string{
		"":                                   "line 1: the file is empty",
		"# nothing\n":                        "line 1: the file is empty",
		"- a\n":                              "line 1: want keys and values",
		head:                                 "line 1: source: this key is missing",
		api + "row: .data\n":                 "line 6: row: unknown key; did you mean rows?",
		api + "  method: GET\n":              "line 6: source.method: unknown key; the keys are url, file,",
		api + "name: Again\n":                "line 6: this is not YAML",
		api + "  headers: { X-Key: ${KEY} }": `line 6: this is not YAML`,
		api + "---\nname: Next\n":            "line 7: a second document",
		api + "rows: &a .data\n":             "line 6: a provider file has no anchors",
		api + "plans: |\n  { code: .id,\n    name: .a .b c,\n    x: 1 }\n": "line 8: plans: jq syntax error",
		api + "plans: { code: .id }\n":                                     "line 6: plans: YAML took this jq program",
		api + "rows: .[$type]\n":                                           "line 6: rows: jq: variable not defined: $type",
		api + "rows: input\n":                                              "line 6: rows: jq: input",
		api + "rows: import \"a\" as a; .\n":                               "line 6: rows: jq: cannot load module",
		api + "  query:\n    key: ${MISSING}\n":                            "line 7: source.query.key: ${MISSING} is not set",
		api + "  query:\n    key: ${KEY\n":                                 "line 7: source.query.key: write a setting as",
		api + "  paging: { page: p }\n":                                    "line 6: source.paging: want { page: NAME, from: 0 or 1 }",
		api + "  paging: { offset: o, cursor: c }\n":                       "line 6: source.paging: want",
		api + "  file: a.csv\n":                                            "line 4: source: give either url or file",
		api + "  each: { type: [] }\n":                                     "line 6: source.each.type: want a list of values",
		api + "  token: { url: \"https://a.example\" }\n":                  "line 6: source.token.value: this key is missing",
		api + "amounts: cents\n":                                           "line 6: amounts: want major or minor",
		api + "columns: { code: A }\n":                                     "line 6: columns: only a spreadsheet has columns",
		head + "source: { url: \"ftp://${KEY}\" }":                         "line 4: source.url: want a URL",
		head + "source: { url: \"https://a:${KEY2}@b.example\" }":          "line 4: source.url: put the user and password into basic",
		head + "source: { file: a.csv }\ncolumns: { code: A, price: B }":   "line 5: columns.price: unknown key",
		"currency: dinar\nsource: { file: a.csv }":                         `line 1: currency: "dinar" is not an ISO 4217 code`,
		"currency: DZD\ncountry: Algeria\nsource: { file: a.csv }":         `line 2: country: "Algeria" is not an ISO 3166 code`,
	} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			_, err := Parse("dir/acme.yaml", strings.ReplaceAll(text, "\n", lineEnd), settings{"KEY": secret, "KEY2": "s3cr3t"}.environment())
			if err == nil || !strings.HasPrefix(err.Error(), "dir/acme.yaml, "+want) || strings.Contains(err.Error(), "s3cr3t") {
				t.Errorf("%s\ngave %v\nwant %s", text, err, want)
			}
		}
	}
}

func TestTheFilesNameIsASlug(t *testing.T) {
	for name, isGood := range map[string]bool{
		"ab": true, "other": true, "4g-cards": true, strings.Repeat("a", 32): true,
		"a": false, "Acme": false, "a_b": false, "a b": false, "a:b": false, "digiledge": false, strings.Repeat("a", 33): false,
	} {
		if _, err := Parse(name+".yaml", head+"source: { file: a.csv }", settings{}.environment()); (err == nil) != isGood {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestAKeyInTheFileIsWarnedOf(t *testing.T) {
	for source, isWarned := range map[string]bool{
		`headers: { X-Api-Key: hunter22 }`:                           true,
		`headers: { Authorization: Bearer hunter22 }`:                true,
		`headers: { X-Api-Key: "${UNSET:-hunter22}" }`:               true,
		`query: { access_token: hunter22 }`:                          true,
		`body: { login: { password: hunter22 } }`:                    true,
		`basic: { user: shop, password: hunter22 }`:                  true,
		`token: { url: "https://a.example?key=hunter22", value: . }`: true,
		`headers: { Authorization: "Bearer ${KEY}", Accept: x }`:     false,
		`query: { size: 200, includePin: true, sort: name }`:         false,
	} {
		file := parse(t, "acme.yaml", head+"source:\n  url: https://api.example\n  "+source, settings{"KEY": secret}).file
		warnings := strings.Join(file.Warnings, "\n")
		if strings.HasPrefix(warnings, "acme.yaml, line 6: ") != isWarned || strings.Contains(warnings, "hunter22") {
			t.Errorf("%s gave %q", source, warnings)
		}
	}
}

func TestTheSchemaHasTheKeysThatAFileMayHave(t *testing.T) {
	type schema struct{ Properties map[string]schema }
	var root schema
	if err := json.Unmarshal([]byte(Schema), &root); err != nil {
		t.Fatal(err)
	}
	source := root.Properties["source"]
	const api = "source:\n  url: https://a.example\n  "
	for text, s := range map[string]schema{
		"qqqqqqqqqq: 1":                   root,
		"columns: { qqqqqqqqqq: 1 }":      root.Properties["columns"],
		api + "qqqqqqqqqq: 1":             source,
		api + "basic: { qqqqqqqqqq: 1 }":  source.Properties["basic"],
		api + "token: { qqqqqqqqqq: 1 }":  source.Properties["token"],
		api + "paging: { qqqqqqqqqq: 1 }": source.Properties["paging"],
	} {
		_, err := Parse("acme.yaml", text, settings{}.environment())
		_, listed, _ := strings.Cut(err.Error(), "the keys are ")
		listed, _, _ = strings.Cut(listed, "\n")
		if keys := slices.Sorted(strings.SplitSeq(listed, ", ")); !slices.Equal(keys, sortedKeys(s.Properties)) {
			t.Errorf("a file may have %v, and the schema has %v", keys, sortedKeys(s.Properties))
		}
	}
}
