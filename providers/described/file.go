// Package described makes a provider of a provider file: YAML that says where a supplier's list is, and how its rows
// become plans. docs/provider-files.md describes the format.
package described

import (
	"cmp"
	_ "embed" // for Reloadly's file and the schema
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"

	"plangraph/models"
	"plangraph/providers/internal/wire"
)

// Reloadly is the provider file that ships with plangraph, to be parsed as "reloadly.yaml".
//
//go:embed reloadly.yaml
var Reloadly string

// Schema is the JSON Schema of a provider file.
//
//go:embed schema.json
var Schema string

const maxNameRunes = 100

// Environment is what a file may ask of the program that reads it.
type Environment struct {
	// Setting gives the value for ${name}, which is empty if it is not set. Its errors must not hold the value.
	Setting func(name string) (string, error)
	// CheckSchedule, if set, says what is wrong with a schedule.
	CheckSchedule func(schedule string) error
}

// File is a provider file that has been checked. It holds secrets, so never print one.
type File struct {
	Profile models.ProviderProfile
	// Schedule is empty if the file states none.
	Schedule string
	// Warnings name what is unwise, with its line. They never hold a secret.
	Warnings []string

	// name is the file's, without its folder.
	name string
	// currencyOrigin names what to change if the currency is wrong.
	currencyOrigin string
	country        string
	// countries is empty to keep the plans of all.
	countries          []string
	isMinor            bool
	codesFollowAmounts bool
	source             source
	// rows and plans are nil if the file has none.
	rows, plans *program
	// columns gives a heading for each key of a plan. It is nil if the file has none.
	columns map[string]string

	secrets, credentialSettings []string
}

// Parse checks the text of the file at a path, whose name is the provider's slug. Its error has a line for each fault.
func Parse(path, text string, env Environment) (*File, error) {
	name := filepath.Base(path)
	code, isSlug := models.ParseSlug(strings.TrimSuffix(name, filepath.Ext(name)))
	switch {
	case !isSlug:
		return nil, fmt.Errorf("%s: the file's name is the provider's slug, which is 2 to 32 lower-case letters, digits and hyphens", path)
	case code.IsBuiltIn():
		return nil, fmt.Errorf("%s: %s is a built-in provider's slug; give the file another name", path, code.Slug())
	}
	root, syntax := parseYAML(text)
	if syntax != nil {
		return nil, errors.New(syntax.in(path))
	}
	d, f := &decoder{env: env}, &File{name: name, Profile: models.ProviderProfile{Code: code}}
	f.decode(d, root, filepath.Dir(path))
	if err := d.err(path); err != nil {
		return nil, err
	}
	for _, warning := range d.warnings {
		f.Warnings = append(f.Warnings, warning.in(path))
	}
	f.secrets, f.credentialSettings = d.secrets, slices.Compact(slices.Sorted(slices.Values(d.credentialSettings)))
	return f, nil
}

func (f *File) decode(d *decoder, root *node, folder string) {
	if root.kind == nullNode {
		d.refuse(root, "the file is empty; it needs a name, a currency and a source")
		return
	}
	keys := d.keys(root, "name", "currency", "country", "countries", "schedule", "amounts", "codesFollowAmounts", "source", "rows", "plans", "columns")
	d.require(root, keys, "currency", "source")

	f.Profile.Name = cmp.Or(strings.Join(strings.Fields(wire.Clean(d.text(keys["name"]))), " "), f.Profile.Code.Slug())
	if utf8.RuneCountInString(f.Profile.Name) > maxNameRunes {
		d.refuse(keys["name"], "this is longer than %d characters", maxNameRunes)
	}
	if n := keys["currency"]; n != nil {
		f.decodeCurrency(d, n)
	}
	if n := keys["country"]; n != nil {
		f.country = d.country(n, d.text(n))
	}
	if n := keys["countries"]; n != nil {
		for _, item := range n.items() {
			for _, text := range strings.Fields(strings.ReplaceAll(d.text(item), ",", " ")) {
				f.countries = append(f.countries, d.country(item, text))
			}
		}
	}
	if f.Schedule = d.text(keys["schedule"]); f.Schedule != "" && d.env.CheckSchedule != nil {
		if err := d.env.CheckSchedule(f.Schedule); err != nil {
			d.refuse(keys["schedule"], "%v", err)
		}
	}
	f.isMinor = d.choice(keys["amounts"], "major", "minor") == "minor"
	f.codesFollowAmounts = d.choice(keys["codesFollowAmounts"], "true", "false") == "true"

	if n := keys["source"]; n != nil {
		f.source.decode(d, n, folder)
	}
	f.rows, f.plans = d.program(keys["rows"], f.source.variables()), d.program(keys["plans"], f.source.variables())
	if n := keys["rows"]; n != nil && f.source.isSpreadsheet {
		d.refuse(n, "a spreadsheet's rows are those below its header, so take this key out")
	}
	if n := keys["columns"]; n != nil {
		f.decodeColumns(d, n)
	}
}

func (f *File) decodeCurrency(d *decoder, n *node) {
	currency := d.expand(n)
	f.Profile.Currency = strings.ToUpper(strings.TrimSpace(currency.value))
	f.currencyOrigin = cmp.Or(strings.Join(currency.settings, ", "), "currency in "+f.name)
	if _, err := models.MinorDigits(f.Profile.Currency); err != nil {
		d.refuse(n, "%s is not an ISO 4217 code such as USD", cmp.Or(strings.Join(currency.settings, ", "), fmt.Sprintf("%.20q", currency.value)))
	}
}

func (f *File) decodeColumns(d *decoder, n *node) {
	if !f.source.isSpreadsheet {
		d.refuse(n, "only a spreadsheet has columns; set source.format to csv or xlsx, or write plans")
	}
	keys := d.keys(n, planKeys...)
	f.columns = map[string]string{}
	for key, heading := range keys {
		if f.columns[key] = d.text(heading); f.columns[key] == "" {
			d.refuse(heading, "want a column's heading")
		}
	}
	if f.plans == nil {
		d.require(n, keys, "code")
	}
}

func (d *decoder) country(n *node, text string) string {
	country, ok := parseCountry(text)
	if !ok {
		d.refuse(n, "%.20q is not an ISO 3166 code such as IN", text)
	}
	return country
}

// parseCountry takes two letters or three, and gives two.
func parseCountry(text string) (string, bool) {
	region, err := language.ParseRegion(text)
	if err != nil || !region.IsCountry() {
		return "", false
	}
	return region.Canonicalize().String(), true
}
