package sheet

import (
	"fmt"
	"hash/crc32"
	"strings"

	"plangraph/internal/pricing"
)

// An export marks each row with what its cells held, as in "m5d41402a:1008:cost:5". By that an import tells which rows
// were edited, and which settings have changed since, while the server keeps nothing. People keep exports, so this is a storage format.
//
// The letter keeps a spreadsheet from taking the mark for a number or a time. The checksum covers the row's target and
// list too, so that a mark does not count once it was copied to another row, or caught in a "replace all".

// origin is what a row's mark says of it.
type origin int

const (
	unmarked origin = iota
	exported
	// copied is a row with the mark of another.
	copied
)

// markOrder begins with the value that most rows have, since blanks at the end are left out.
var markOrder = [valueColumnCount]column{
	colPrice, colBase, colPercent, colFee, colRoundUpTo, colFixedPrice, colCapAtFaceValue, colCommission, colCommissionFlat, colAssumedCost,
}

func markOf(key pricing.RuleKey, v values) string {
	var held strings.Builder
	for _, c := range markOrder {
		held.WriteString(":" + v[c])
	}
	text := strings.TrimRight(held.String(), ":")
	return fmt.Sprintf("m%08x%s", crc32.ChecksumIEEE([]byte(key.TargetID+"\n"+key.PriceList+text)), text)
}

func readMark(mark string, key pricing.RuleKey) (v values, from origin) {
	held := strings.Split(mark, ":")[1:]
	for i, value := range held[:min(len(held), len(markOrder))] {
		v[markOrder[i]] = value
	}
	if markOf(key, v) != mark {
		return values{}, copied
	}
	return v, exported
}
