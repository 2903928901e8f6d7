package sheet

import "plangraph/internal/message"

type column int

const (
	// The columns of a rule come first, so that they can index a [ruleCells].
	colBase column = iota
	colPercent
	colFee
	colRoundUpTo
	colFixedPrice
	colCapAtFaceValue
	// With these, they index [values]. An assumed cost is the older spelling of a commission.
	colCommission
	colCommissionFlat
	colAssumedCost
	// colPrice sets a fixed price in a sheet that has no column of a rule. In any other it is for people.
	colPrice

	colTarget
	colPriceList
	colMark
	// The rest set nothing.
	colName
	colOperator
	colCurrency
	colFaceValue
	colCost
	colMargin

	columnCount
	ruleColumnCount  = colCapAtFaceValue + 1
	valueColumnCount = colPrice + 1
)

var columnNames = [columnCount]string{
	colBase: "base", colPercent: "percent", colFee: "fee", colRoundUpTo: "round_up_to", colFixedPrice: "fixed_price",
	colCapAtFaceValue: "cap_at_face_value", colCommission: "commission", colCommissionFlat: "commission_flat",
	colAssumedCost: "assumed_cost_multiplier", colPrice: "price", colTarget: "target", colPriceList: "price_list", colMark: "export_mark",
	colName: "name", colOperator: "operator", colCurrency: "currency", colFaceValue: "face_value", colCost: "cost", colMargin: "margin",
}

// exportOrder puts what a plan is and what it earns before the cells to edit.
// Add columns only at the end: people's formulas and programs find a column by its place.
var exportOrder = [columnCount]column{
	colTarget, colName, colOperator, colCurrency, colFaceValue, colCost, colPrice, colMargin, colPriceList,
	colBase, colPercent, colFee, colRoundUpTo, colFixedPrice, colCapAtFaceValue, colAssumedCost,
	colCommission, colCommissionFlat, colMark,
}

func (c column) String() string { return columnNames[c] }

func (c column) holdsMoney() bool {
	switch c {
	case colFee, colRoundUpTo, colFixedPrice, colCommissionFlat, colPrice, colFaceValue, colCost, colMargin:
		return true
	default:
		return false
	}
}

func (c column) holdsRates() bool {
	return c == colPercent || c == colCommission || c == colAssumedCost
}

func (c column) holdsNumbers() bool { return c.holdsMoney() || c.holdsRates() }

// meaning says what an import does with the column.
func (c column) meaning() message.Message {
	switch c {
	case colTarget:
		return message.New("sheet.meansTarget")
	case colPriceList:
		return message.New("sheet.meansPriceList")
	case colBase:
		return message.New("sheet.meansBase")
	case colPercent:
		return message.New("sheet.meansPercent")
	case colFee:
		return message.New("sheet.meansFee")
	case colRoundUpTo:
		return message.New("sheet.meansRoundUpTo")
	case colFixedPrice:
		return message.New("sheet.meansFixedPrice")
	case colCapAtFaceValue:
		return message.New("sheet.meansCap")
	case colCommission:
		return message.New("sheet.meansCommission")
	case colCommissionFlat:
		return message.New("sheet.meansCommissionFlat")
	case colAssumedCost:
		return message.New("sheet.meansAssumedCost")
	case colMark:
		return message.New("sheet.meansMark")
	default:
		return message.New("sheet.meansNothing")
	}
}
