package sheet

import (
	"cmp"
	"slices"

	"plangraph/internal/message"
	"plangraph/models"
)

// commissionRequest is the commission that a row asks for, in one of its two spellings.
type commissionRequest struct {
	row                     row
	origin                  origin
	column                  column
	target                  string
	exported, before, after commissionCells
	// isEdited is false for what an export wrote.
	isEdited bool
}

func (r commissionRequest) at() place { return r.row.at(r.column) }

func (cp *comparison) requestCommission(e *entry) {
	add := func(first, end column, after commissionCells) {
		if isEdited := e.isEdited(first, end); isEdited || !cp.isEditedOnly {
			cp.commissionRequests = append(cp.commissionRequests, commissionRequest{
				e.row, e.origin, first, e.key.TargetID, e.exported.commission(), e.present.commission(), after, isEdited,
			})
		}
	}
	if e.fillsAny(colCommission, colCommissionFlat+1) {
		add(colCommission, colCommissionFlat+1, e.wantedCommission())
	}
	if share := numberIn(e.typed[colAssumedCost]); share != nil {
		add(colAssumedCost, colAssumedCost+1, commissionCells{percent: spell((&models.Commission{Multiplier: *share}).Percent(), colCommission)})
	}
}

// wantedCommission keeps the value of a column that the table lacks, as a rule does.
func (e *entry) wantedCommission() commissionCells {
	wanted := e.typed.commission()
	if wanted.percent == none {
		return commissionCells{}
	}
	if !e.table.has(colCommission) {
		wanted.percent = e.present[colCommission]
	}
	if !e.table.has(colCommissionFlat) {
		wanted.flat = e.present[colCommissionFlat]
	}
	wanted.percent = cmp.Or(wanted.percent, "0")
	return wanted
}

func (cp *comparison) settleCommissions() {
	var targets []string
	byTarget := map[string][]commissionRequest{}
	for _, r := range cp.commissionRequests {
		if byTarget[r.target] == nil {
			targets = append(targets, r.target)
		}
		byTarget[r.target] = append(byTarget[r.target], r)
	}
	for _, target := range targets {
		r, isSettled := cp.chooseCommission(byTarget[target])
		if isSettled && r.after != r.before && (r.before == r.exported || cp.mayReplace(r.row, r.origin, r.at(), r.before.words)) {
			cp.commissionChanges = append(cp.commissionChanges, r)
		}
	}
}

// chooseCommission lets an edited cell outweigh those that are as the export wrote them. The rest must agree.
func (cp *comparison) chooseCommission(requests []commissionRequest) (chosen commissionRequest, isSettled bool) {
	if slices.ContainsFunc(requests, func(r commissionRequest) bool { return r.isEdited }) {
		requests = slices.DeleteFunc(requests, func(r commissionRequest) bool { return !r.isEdited })
	}
	chosen = requests[0]
	other := slices.IndexFunc(requests, func(r commissionRequest) bool { return r.after != chosen.after })
	switch {
	case other < 0:
		return chosen, true
	case slices.ContainsFunc(requests, func(r commissionRequest) bool { return r.column != colAssumedCost }):
		cp.refuse(requests[other].at(), message.New("sheet.twoCommissions").Text("cell", chosen.at().cellName()))
		return chosen, false
	}
	// Release 2 let each list assume its own cost, and its exports say so. The upgrade kept the highest too.
	chosen = slices.MinFunc(requests, func(a, b commissionRequest) int { return numberIn(a.after.percent).Cmp(*numberIn(b.after.percent)) })
	cp.warn(chosen.at(), message.New("sheet.twoAssumedCosts"))
	return chosen, true
}
