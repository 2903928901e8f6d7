package sheet

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// change is a row that asks for another rule than the present one.
type change struct {
	row           int
	key           pricing.RuleKey
	name          string
	before, after ruleCells
	isDelete      bool
}

func (c change) edit() models.Edit {
	if c.isDelete {
		return models.Edit{DeleteRule: &models.RuleReference{Target: c.key.TargetID, PriceList: &c.key.PriceList}}
	}
	return models.Edit{SetRule: new(c.after.input(c.key))}
}

// comparison holds a table against the catalog, and adds what it finds to the table's faults and warnings.
type comparison struct {
	*table
	catalog *catalog
	changes []change
	// first is the first row with a rule for each target and list, whether or not it changes anything.
	first map[pricing.RuleKey]change
	// otherPrices are the rows whose price is not the catalog's.
	otherPrices []int
}

func compare(ctx context.Context, t *table, c *catalog, onProgress func(done, total int)) ([]change, error) {
	cp := &comparison{table: t, catalog: c, first: map[pricing.RuleKey]change{}}
	done := 0
	for rows := range slices.Chunk(t.rows, rowsPerReport) {
		var keys []pricing.RuleKey
		for _, r := range rows {
			if key := r.key(); slices.Contains(c.priceLists, key.PriceList) && (r.hasRule() || !r.cells[colPrice].isBlank()) {
				keys = append(keys, key)
			}
		}
		plans, err := c.plans(ctx, keys)
		if err != nil {
			return nil, err
		}
		for _, r := range rows {
			plan := plans[r.key()]
			if r.hasRule() {
				cp.compareRule(r, plan)
			}
			cp.comparePrice(r, plan)
		}
		done += len(rows)
		onProgress(done, len(t.rows))
	}
	cp.keepHighestCosts()
	cp.warnOfPrices()
	return cp.changes, nil
}

func (r row) key() pricing.RuleKey {
	return pricing.RuleKey{TargetID: r.cells[colTarget].text, PriceList: cmp.Or(listCode(r.cells[colPriceList].text), models.PublicPriceList)}
}

func (cp *comparison) compareRule(r row, plan *models.PlanRecord) {
	c := change{row: r.number, key: r.key(), isDelete: r.deletesRule()}
	c.before = cp.catalog.cellsOf(c.key)
	var isRuleValid, isKeyValid bool
	c.name, isKeyValid = cp.checkKey(r, plan)
	if c.after, isRuleValid = cp.readRule(r, c.before); !isKeyValid || !isRuleValid {
		return
	}
	if c.after[colAssumedCost] == "" { // which leaves the commission alone
		c.before[colAssumedCost] = ""
	}
	if first, isRepeated := cp.first[c.key]; isRepeated {
		if first.after != c.after {
			cp.refuse(r.number, colTarget, "row %d gives this target another rule on the same price list; keep one of the two", first.row)
		}
		return
	}
	cp.first[c.key] = c
	cp.changes = append(cp.changes, c)
}

// keepHighestCosts gives all rows of one target the highest cost that any of them assumes, as the upgrade does. An export
// of release 2 can have another on each list. It then drops the rows that change nothing.
func (cp *comparison) keepHighestCosts() {
	highest := map[string]*models.Decimal{}
	for _, c := range cp.changes {
		if cost := c.after.number(colAssumedCost); cost != nil && (highest[c.key.TargetID] == nil || cost.Cmp(*highest[c.key.TargetID]) > 0) {
			highest[c.key.TargetID] = cost
		}
	}
	for i := range cp.changes {
		c := &cp.changes[i]
		if cost, kept := c.after.number(colAssumedCost), highest[c.key.TargetID]; cost != nil && cost.Cmp(*kept) != 0 {
			c.after[colAssumedCost] = spell(*kept, colAssumedCost)
			cp.warnings = append(cp.warnings, cp.problem(c.row, colAssumedCost, "a target has one cost on every price list, so the higher %s of its other row is used", c.after[colAssumedCost]))
		}
	}
	cp.changes = slices.DeleteFunc(cp.changes, func(c change) bool { return c.after == c.before })
}

// checkKey returns the name of the row's target, and whether both the target and the price list exist.
func (cp *comparison) checkKey(r row, plan *models.PlanRecord) (name string, isValid bool) {
	key := r.key()
	for _, c := range []column{colTarget, colPriceList} {
		if err := r.cells[c].unreadable(); err != nil {
			cp.refuse(r.number, c, "%v", err)
			return "", false
		}
	}
	name, exists := cp.catalog.partyName(key.TargetID)
	if plan != nil {
		name, exists = plan.NameIn(""), true
	}
	switch {
	case !slices.Contains(cp.catalog.priceLists, key.PriceList):
		cp.refuse(r.number, colPriceList, "%s", cp.catalog.unknownList(r.cells[colPriceList].text))
	case key.TargetID == "":
		cp.refuse(r.number, colTarget, "this row has a rule, but no target")
	// After a restore, a rule can wait for a plan that no sync has brought back yet.
	case !exists && cp.catalog.rules[key] == nil:
		cp.refuse(r.number, colTarget, "no plan, operator or provider has the ID %s; copy it from an exported sheet", quoted(key.TargetID))
	default:
		return name, true
	}
	return "", false
}

// comparePrice notices a price that was typed into the wrong column.
func (cp *comparison) comparePrice(r row, plan *models.PlanRecord) {
	typed := r.cells[colPrice]
	if typed.isBlank() || typed == r.cells[colFixedPrice] {
		return
	}
	price, err := readNumber(typed, colPrice, cp.marks, "")
	if err != nil || plan == nil || plan.Price == nil || price.Cmp(plan.Price.Amount()) != 0 {
		cp.otherPrices = append(cp.otherPrices, r.number)
	}
}

// warnOfPrices gives one warning for all rows, since a sheet from before a change of markup differs in every one.
func (cp *comparison) warnOfPrices() {
	if len(cp.otherPrices) == 0 {
		return
	}
	const mostListed = 10
	where := "here"
	if others := cp.otherPrices[1:]; len(others) > 0 {
		var names []string
		for _, row := range others[:min(len(others), mostListed)] {
			names = append(names, cellName(cp.positions[colPrice], row))
		}
		where = "here and in " + strings.Join(names, ", ")
		if len(others) > mostListed {
			where += " and " + strconv.Itoa(len(others)-mostListed) + " more"
		}
	}
	cp.warnings = append(cp.warnings, cp.problem(cp.otherPrices[0], colPrice,
		"the price %s is not the present one: it was edited, or has moved since the export. This column is not read; to set a price, use fixed_price", where))
}
