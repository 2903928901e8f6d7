package sheet

import (
	"plangraph/internal/message"
	"plangraph/internal/pricing"
)

// ruleRequest is the rule that a row asks for, whether or not that is a change.
type ruleRequest struct {
	row           row
	key           pricing.RuleKey
	before, after ruleCells
}

func (cp *comparison) requestRule(e *entry) {
	first, end := colBase, ruleColumnCount
	if e.table.isPriceList {
		first, end = colPrice, colPrice+1
	}
	if !e.fillsAny(first, end) || cp.isEditedOnly && !e.isEdited(first, end) {
		return
	}
	request := &ruleRequest{row: e.row, key: e.key, before: e.present.rule(), after: e.table.wantedRule(e.typed.rule(), e.present.rule())}
	// A list names every price, and only those that differ are meant to change. The others go on following their rules.
	isMet := request.after == request.before || e.table.isPriceList && e.typed[colPrice] == e.present[colPrice]

	if earlier := cp.firstRules[e.key]; earlier != nil {
		if earlier.after != request.after {
			cp.refuse(e.at(colTarget), message.New("sheet.twoRules").Text("cell", earlier.row.at(colTarget).cellName()))
		}
		return
	}
	cp.firstRules[e.key] = request
	if !isMet && (request.before == e.exported.rule() || cp.mayReplace(e.row, e.origin, e.at(colTarget), request.before.words)) {
		cp.ruleChanges = append(cp.ruleChanges, request)
	}
}
