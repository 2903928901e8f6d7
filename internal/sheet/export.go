package sheet

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"plangraph/internal/pricing"
	"plangraph/internal/store"
	"plangraph/models"
)

// Format is a kind of file, named as its extension.
type Format string

// The formats of an export.
const (
	CSV  Format = "csv"
	XLSX Format = "xlsx"
)

var errExportTooLarge = models.Errorf(models.CodeBadUserInput,
	"this sheet would have more than 250,000 rows or %d MiB, which could not be imported again; narrow it to one provider, one operator or one price list", MaxBytes>>20)

// Selection narrows an export. An empty field leaves nothing out.
type Selection struct {
	// Provider is a code such as oneclickdz, or an ID. Operator is a code, a name or an ID.
	Provider, Operator string
	// PriceList gets a row for every target. If it is empty, the public list does, and other lists get a row for each of their rules.
	PriceList string
}

// exportRow holds numbers in plain form, like -1000.5.
type exportRow [columnCount]string

// Export returns a sheet with a row for each provider, operator and plan that can take a rule.
// A selection that names nothing, or too much, gives a [*models.Error].
func Export(ctx context.Context, s *store.Store, selection Selection, format Format) ([]byte, error) {
	write := map[Format]func([]exportRow) ([]byte, error){CSV: writeCSV, XLSX: writeWorkbook}[format]
	if write == nil {
		return nil, badSelection("a sheet is written as csv or xlsx, not as %s", quoted(string(format)))
	}
	c, err := readCatalog(ctx, s)
	if err != nil {
		return nil, err
	}
	e := &export{catalog: c, mainList: cmp.Or(listCode(selection.PriceList), models.PublicPriceList)}
	if !slices.Contains(c.priceLists, e.mainList) {
		return nil, badSelection("%s", c.unknownList(selection.PriceList))
	}
	if selection.PriceList == "" {
		e.otherLists = slices.DeleteFunc(slices.Clone(c.priceLists), func(code string) bool { return code == e.mainList })
	}
	if err := e.addSelection(ctx, selection); err != nil {
		return nil, err
	}
	return write(e.rows)
}

func badSelection(format string, args ...any) error {
	return models.Errorf(models.CodeBadUserInput, format, args...)
}

type export struct {
	*catalog
	mainList   string
	otherLists []string
	rows       []exportRow
}

// addSelection puts each provider before its operators, and each operator before its plans.
func (e *export) addSelection(ctx context.Context, selection Selection) error {
	providers, err := chooseProviders(selection.Provider)
	if err != nil {
		return err
	}
	operators := slices.SortedFunc(maps.Values(e.operators), func(a, b *models.Operator) int {
		return cmp.Or(strings.Compare(a.NameIn(""), b.NameIn("")), strings.Compare(a.ID, b.ID))
	})
	for _, provider := range providers {
		if selection.Operator == "" {
			e.addParty(models.ProviderID(provider), "")
		}
		for _, operator := range operators {
			if operator.Provider == provider && isChosen(operator, selection.Operator) {
				e.addParty(operator.ID, operator.NameIn(""))
				if err := e.addPlans(ctx, operator); err != nil {
					return err
				}
			}
		}
	}
	if len(e.rows) == 0 {
		return badSelection("no operator whose prices you can set has the code, name or ID %s", quoted(selection.Operator))
	}
	return nil
}

func chooseProviders(name string) ([]models.ProviderCode, error) {
	var chosen []models.ProviderCode
	var slugs []string
	for _, provider := range models.ProviderCodes() {
		if _, takesRules := provider.RuleCurrency(); !takesRules {
			continue
		}
		slugs = append(slugs, provider.Slug())
		if name == "" || name == models.ProviderID(provider) || strings.EqualFold(name, provider.Slug()) {
			chosen = append(chosen, provider)
		}
	}
	if len(chosen) == 0 {
		return nil, badSelection("%s is not a provider whose prices you can set; those are %s", quoted(name), strings.Join(slugs, ", "))
	}
	return chosen, nil
}

func isChosen(operator *models.Operator, name string) bool {
	return name == "" || name == operator.ID || strings.EqualFold(name, operator.Code) || strings.EqualFold(name, operator.NameIn(""))
}

// listsOf returns the lists on which a target gets a row.
func (e *export) listsOf(target string) []string {
	lists := []string{e.mainList}
	for _, list := range e.otherLists {
		if e.hasRule(target, list) {
			lists = append(lists, list)
		}
	}
	return lists
}

func (e *export) hasRule(target, list string) bool {
	return e.rules[pricing.RuleKey{TargetID: target, PriceList: list}] != nil
}

func (e *export) newRow(target, list, name, operator string) exportRow {
	r := exportRow{colTarget: target, colPriceList: list, colName: name, colOperator: operator, colCurrency: currencyOf(target)}
	rule := e.cellsOf(pricing.RuleKey{TargetID: target, PriceList: list})
	copy(r[:], rule[:])
	return r
}

// addParty adds a provider or an operator.
func (e *export) addParty(id, operator string) {
	name, _ := e.partyName(id)
	for _, list := range e.listsOf(id) {
		e.rows = append(e.rows, e.newRow(id, list, name, operator))
	}
}

// addPlans adds an operator's plans, cheapest first. A withdrawn plan is of interest only while it has a rule.
func (e *export) addPlans(ctx context.Context, operator *models.Operator) error {
	plans, err := e.plansOf(ctx, operator.ID)
	if err != nil {
		return err
	}
	plans = slices.DeleteFunc(plans, func(plan *models.PlanRecord) bool { return !plan.IsPriceable() })
	slices.SortFunc(plans, func(a, b *models.PlanRecord) int {
		return cmp.Or(cmp.Compare(a.FaceValue.Minor, b.FaceValue.Minor), strings.Compare(a.ID, b.ID))
	})
	var keys, onOtherLists []pricing.RuleKey
	onMainList := make(map[string]*models.PlanRecord, len(plans))
	for _, plan := range plans {
		onMainList[plan.ID] = plan
		for _, list := range e.listsOf(plan.ID) {
			key := pricing.RuleKey{TargetID: plan.ID, PriceList: list}
			if !plan.IsWithdrawn || e.hasRule(plan.ID, list) {
				keys = append(keys, key)
			}
			if list != e.mainList {
				onOtherLists = append(onOtherLists, key)
			}
		}
	}
	if len(e.rows)+len(keys) > maxRows {
		return errExportTooLarge
	}
	others, err := e.plans(ctx, onOtherLists)
	if err != nil {
		return err
	}
	for _, key := range keys {
		plan := cmp.Or(others[key], onMainList[key.TargetID])
		r := e.newRow(plan.ID, key.PriceList, plan.NameIn(""), operator.NameIn(""))
		breakdown := pricing.Breakdown(plan)
		r[colFaceValue], r[colPrice] = amountOf(plan.FaceValue), amountOf(plan.Price)
		r[colCost], r[colMargin] = amountOf(breakdown.Cost), amountOf(breakdown.Margin)
		e.rows = append(e.rows, r)
	}
	return nil
}

// plansOf returns all of an operator's plans, hidden and withdrawn ones too, priced for the main list.
func (e *export) plansOf(ctx context.Context, operatorID string) ([]*models.PlanRecord, error) {
	// The IDs are read apart. In one join, a database may start from the price list and read all of it for each operator.
	ids, err := e.store.Rows(ctx).PlanIDs([]string{operatorID}, true)
	if err != nil {
		return nil, err
	}
	plans, err := e.plansOn(ctx, e.mainList, ids)
	return slices.Collect(maps.Values(plans)), err
}

func amountOf(money *models.Money) string {
	if money == nil {
		return ""
	}
	return money.Amount().String()
}
