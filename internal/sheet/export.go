package sheet

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/internal/spreadsheet"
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

var errExportTooLarge = message.New("sheet.exportTooLarge").Number("mebibytes", MaxBytes>>20)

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
// A selection that names nothing, or too much, gives a [message.Message].
func Export(ctx context.Context, s *store.Store, selection Selection, format Format) ([]byte, error) {
	write := map[Format]func([]exportRow) ([]byte, error){CSV: writeCSV, XLSX: writeWorkbook}[format]
	if write == nil {
		return nil, message.New("sheet.unknownFormat").Text("format", quoted(string(format)))
	}
	c, err := readCatalog(ctx, s)
	if err != nil {
		return nil, err
	}
	e := &export{catalog: c, mainList: cmp.Or(listCode(selection.PriceList), models.PublicPriceList)}
	if !c.hasList(e.mainList) {
		return nil, c.unknownList(selection.PriceList)
	}
	if selection.PriceList == "" {
		e.otherLists = slices.DeleteFunc(slices.Clone(c.priceLists), func(code string) bool { return code == e.mainList })
	}
	if err := e.addSelection(ctx, selection); err != nil {
		return nil, err
	}
	return write(e.rows)
}

type export struct {
	*catalog
	mainList   string
	otherLists []string
	rows       []exportRow
}

// addSelection puts each provider before its operators, and each operator before its plans.
func (e *export) addSelection(ctx context.Context, selection Selection) error {
	providers, err := e.chooseProviders(selection.Provider)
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
		return message.New("sheet.unknownOperator").Text("name", quoted(selection.Operator))
	}
	return nil
}

func (e *export) chooseProviders(name string) ([]models.ProviderCode, error) {
	var chosen []models.ProviderCode
	var slugs []string
	for _, provider := range e.providers {
		if provider.Currency == "" {
			continue
		}
		slugs = append(slugs, provider.Slug())
		if name == "" || name == provider.ID || strings.EqualFold(name, provider.Slug()) {
			chosen = append(chosen, provider.Code)
		}
	}
	if len(chosen) == 0 {
		return nil, message.New("sheet.unknownProvider").Text("name", quoted(name)).List("providers", slugs)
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

// newRow takes the price of a plan, and nil for a provider or an operator.
func (e *export) newRow(key pricing.RuleKey, name, operator string, price *models.Money) exportRow {
	r := exportRow{colTarget: key.TargetID, colPriceList: key.PriceList, colName: name, colOperator: operator, colCurrency: e.currencyOf(key.TargetID)}
	v := e.valuesOf(key)
	v[colPrice] = spellPrice(price)
	copy(r[:], v[:])
	r[colPrice], r[colMark] = amountOf(price), markOf(key, v)
	return r
}

// addParty adds a provider or an operator.
func (e *export) addParty(id, operator string) {
	name, _ := e.partyName(id, "")
	for _, list := range e.listsOf(id) {
		e.rows = append(e.rows, e.newRow(pricing.RuleKey{TargetID: id, PriceList: list}, name, operator, nil))
	}
}

// addPlans adds an operator's plans, cheapest first. A withdrawn plan is of interest only while it has a rule or a commission.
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
			if !plan.IsWithdrawn || e.hasRule(plan.ID, list) || e.commissions[plan.ID] != nil {
				keys = append(keys, key)
			}
			if list != e.mainList {
				onOtherLists = append(onOtherLists, key)
			}
		}
	}
	if len(e.rows)+len(keys) > spreadsheet.MaxRows {
		return errExportTooLarge
	}
	others, err := e.plans(ctx, onOtherLists)
	if err != nil {
		return err
	}
	for _, key := range keys {
		plan := cmp.Or(others[key], onMainList[key.TargetID])
		r := e.newRow(key, plan.NameIn(""), operator.NameIn(""), plan.Price)
		breakdown := pricing.Breakdown(plan)
		r[colFaceValue] = amountOf(plan.FaceValue)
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
