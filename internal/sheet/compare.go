package sheet

import (
	"context"
	"slices"

	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/internal/spreadsheet"
)

// comparison holds a sheet's rows against the catalog, and gathers what they would change.
type comparison struct {
	*problems
	catalog      *catalog
	codes        codeBook
	isEditedOnly bool

	// firstRules holds the first request for each target and list, whether or not it changes anything.
	firstRules  map[pricing.RuleKey]*ruleRequest
	ruleChanges []*ruleRequest
	// commissionRequests are settled once all rows are read, since a target has a row on each list, but only one commission.
	commissionRequests, commissionChanges []commissionRequest
	// unedited counts the rows that were skipped.
	unedited int
	// Each of these gets one warning for all its cells.
	otherPrices, clearedRules, clearedCommissions, newerReplaced []place
}

func compare(ctx context.Context, tables []*table, c *catalog, request Request, said *problems) (*comparison, error) {
	codes, err := c.readCodeBook(ctx, tables)
	if err != nil {
		return nil, err
	}
	cp := &comparison{problems: said, catalog: c, codes: codes, isEditedOnly: request.EditedOnly, firstRules: map[pricing.RuleKey]*ruleRequest{}}
	done, total := 0, countRows(tables)
	for _, t := range tables {
		t.checkListsElsewhere(c.listNamed, said)
		if request.EditedOnly && !t.has(colMark) && t.has(colBase) && t.has(colMargin) {
			said.warn(place{table: t, row: t.HeaderRow}, message.New("sheet.exportWithoutMarks"))
		}
		for rows := range slices.Chunk(t.Rows, rowsPerStep) {
			if err := cp.compareRows(ctx, t, rows); err != nil {
				return nil, err
			}
			done += len(rows)
			request.report(Checking)(done, total)
		}
	}
	cp.firstRules = nil // it is large, and the changeset needs the memory
	cp.settleCommissions()
	cp.warnOfAll(cp.otherPrices, func(where message.Message) message.Message {
		return message.New("sheet.otherPrice").Part("where", where)
	})
	cp.warnOfAll(cp.clearedRules, func(where message.Message) message.Message {
		return message.New("sheet.clearedRule").Part("where", where)
	})
	cp.warnOfAll(cp.clearedCommissions, func(where message.Message) message.Message {
		return message.New("sheet.clearedCommission").Part("where", where)
	})
	cp.warnOfAll(cp.newerReplaced, func(where message.Message) message.Message {
		return message.New("sheet.replacesNewer").Count(len(cp.newerReplaced)).Part("where", where)
	})
	return cp, nil
}

func countRows(tables []*table) (rows int) {
	for _, t := range tables {
		rows += len(t.Rows)
	}
	return rows
}

// compareRows reads few plans, since a sheet can have very many rows, and the changeset checks the target of each edit anyway.
func (cp *comparison) compareRows(ctx context.Context, t *table, rows []spreadsheet.Row) error {
	entries := make([]entry, 0, len(rows))
	var toFind []string
	var toPrice []pricing.RuleKey
	for _, r := range rows {
		e := cp.read(row{t, r})
		if e.isValid && cp.isEditedOnly && e.origin == exported && !e.isEdited(0, valueColumnCount) {
			cp.unedited++
			continue
		}
		if e.mayMakeNoEdit() {
			toFind = append(toFind, e.key.TargetID)
		}
		if !e.cell(colPrice).IsBlank() && cp.catalog.hasList(e.key.PriceList) {
			toPrice = append(toPrice, e.key)
		}
		entries = append(entries, e)
	}
	names, err := cp.catalog.names(ctx, toFind, "")
	if err != nil {
		return err
	}
	plans, err := cp.catalog.plans(ctx, toPrice)
	if err != nil {
		return err
	}
	for i := range entries {
		e := &entries[i]
		if plan := plans[e.key]; plan != nil {
			e.present[colPrice] = spellPrice(plan.Price)
		}
		cp.noteWhatIsNotRead(e)
		_, isFound := names[e.key.TargetID]
		if e.fillsAny(0, colPrice) && cp.checkKey(e, isFound || !e.mayMakeNoEdit()) && e.isValid {
			cp.requestRule(e)
			cp.requestCommission(e)
		}
	}
	return nil
}

// noteWhatIsNotRead finds edits by which a person may hope to change something, but does not.
func (cp *comparison) noteWhatIsNotRead(e *entry) {
	if price := e.typed[colPrice]; price != "" && price != e.present[colPrice] && price != e.typed[colFixedPrice] &&
		(!cp.isEditedOnly || e.isEdited(colPrice, colPrice+1)) {
		cp.otherPrices = append(cp.otherPrices, e.at(colPrice))
	}
	if c, isCleared := e.cleared(0, ruleColumnCount); isCleared {
		cp.clearedRules = append(cp.clearedRules, e.at(c))
	}
	if c, isCleared := e.cleared(colCommission, colCommissionFlat+1); isCleared && (e.origin == exported || e.cell(colAssumedCost).IsBlank()) {
		cp.clearedCommissions = append(cp.clearedCommissions, e.at(c))
	}
}

// checkKey reports whether both the row's target and its price list exist.
func (cp *comparison) checkKey(e *entry, mayExist bool) bool {
	switch list := e.cell(colPriceList); {
	case list.Unreadable() != nil:
		cp.refuse(e.at(colPriceList), message.Of(list.Unreadable()))
	case !cp.catalog.hasList(e.key.PriceList):
		cp.refuse(e.at(colPriceList), cp.catalog.unknownList(list.Text))
	case e.noTarget != nil:
		cp.refuse(e.at(colTarget), message.Of(e.noTarget))
	// After a restore, a setting can wait for a plan that no sync has brought back yet.
	case !mayExist && e.present == (values{}):
		cp.refuse(e.at(colTarget), unknownTarget(e.key.TargetID))
	default:
		return true
	}
	return false
}

// mayReplace is asked before a row changes a setting that is not as it was exported. now is that setting in words.
func (cp *comparison) mayReplace(r row, from origin, at place, now func() message.Message) bool {
	switch {
	case !cp.isEditedOnly && from == exported:
		cp.newerReplaced = append(cp.newerReplaced, at)
	case cp.isEditedOnly && from == exported:
		cp.refuse(at, message.New("sheet.changedSince").Part("now", now()))
		return false
	case cp.isEditedOnly && from == copied:
		cp.refuse(r.at(colMark), message.New("sheet.foreignMark").Part("now", now()))
		return false
	}
	return true
}
