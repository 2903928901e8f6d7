package sheet

import (
	"slices"
	"strings"
	"unicode"

	"plangraph/internal/search"
	"plangraph/internal/spreadsheet"
)

// codeHeadings go before the others of their column, since an "ID" beside them is the shop's own.
const codeHeadings = "code, codes, رمز, كود"

// otherHeadings are how resellers head their own lists. They need not hold the [neutralWords], nor the Arabic article.
var otherHeadings = map[column]string{
	colTarget: codeHeadings + ", id, sku, ref, reference, identifiant, cible, مرجع, معرف",
	colPrice: "price, prices, selling price, sale price, sales price, sell price, retail price, public price, customer price, " +
		"prix, prix vente, prix public, prix client, pv, tarif, tarif vente, سعر, أسعار, سعر بيع, ثمن, ثمن بيع",
	colFixedPrice:     "fixed price, new price, new selling price, prix fixe, nouveau prix, nouveau prix vente, سعر ثابت, سعر جديد",
	colPriceList:      "list, lists, price list, list code, price list code, liste, liste prix, liste tarifs, قائمة, قائمة أسعار",
	colBase:           "أساس",
	colPercent:        "percentage, markup, pourcentage, majoration, نسبة",
	colFee:            "fees, frais, رسوم",
	colRoundUpTo:      "round up, rounding, arrondi, تقريب",
	colCapAtFaceValue: "cap, plafond",
	colCommission:     "commission, commission percent, commission rate, taux commission, عمولة, نسبة عمولة",
	colCommissionFlat: "flat commission, commission fixe, عمولة ثابتة",
	colName:           "name, description, nom, désignation, libellé, اسم, تسمية, وصف",
	colOperator:       "operator, biller, network, opérateur, réseau, متعامل, مشغل, شبكة",
	colCurrency:       "devise, monnaie, عملة",
	colFaceValue:      "face value, mrp, valeur faciale, valeur nominale, قيمة اسمية",
	colCost:           "cost, cost price, purchase price, buying price, coût, prix achat, prix revient, تكلفة, سعر شراء",
	colMargin:         "marge, profit, bénéfice, هامش, ربح",
}

var (
	// neutralWords change nothing of what a heading means, as in "Plan code" and "Prix de vente unitaire".
	neutralWords = strings.Fields(search.Fold(`the of in our my plan product item offer pack unit
		de du des d l la le en notre mon produit article offre forfait unitaire ttc عرض منتج باقة وحدة`))

	columnsByName, columnsByWords = func() (byName, byWords map[string]column) {
		byName, byWords = map[string]column{}, map[string]column{}
		for c := range columnCount {
			byName[spreadsheet.Keyword(c.String())] = c
			for heading := range strings.SplitSeq(c.String()+", "+otherHeadings[c], ", ") {
				if words, _ := wordsOf(heading); words != "" {
					byWords[words] = c
				}
			}
		}
		return byName, byWords
	}()
)

// headingRank settles which of two headings names a column.
type headingRank int

const (
	// ownName is the one that an export writes, however loosely spelled: "Round up to" or "roundUpTo".
	ownName headingRank = iota
	codeHeading
	otherHeading
	rankCount
)

// heading is what the text above a column says.
type heading struct {
	column column
	rank   headingRank
	// unit is that of the cells below, as in "Prix (DA)".
	unit spreadsheet.Unit
}

func readHeading(text string) (h heading, isKnown bool) {
	words, unit := wordsOf(text)
	if h.column, isKnown = columnsByName[spreadsheet.Keyword(text)]; !isKnown {
		if h.column, isKnown = columnsByWords[words]; !isKnown {
			return heading{}, false
		}
		if h.rank = otherHeading; slices.Contains(strings.Split(codeHeadings, ", "), words) {
			h.rank = codeHeading
		}
	}
	if h.unit = unit; h.column == colCommission && unit.IsCurrency() {
		h.column, h.rank = colCommissionFlat, otherHeading
	}
	return h, true
}

func (h heading) fitsItsUnit() bool {
	if h.unit.IsCurrency() {
		return h.column.holdsMoney()
	}
	return h.unit == "" || h.column.holdsRates()
}

// wordsOf joins the words of a heading that tell its column, and finds its unit.
func wordsOf(heading string) (words string, unit spreadsheet.Unit) {
	var spaced strings.Builder
	for _, r := range search.Fold(search.SplitAtCapitals(heading)) {
		switch {
		case r == '%', r == '٪', unicode.Is(unicode.Sc, r):
			spaced.WriteString(" " + string(r) + " ")
		case unicode.IsLetter(r), unicode.IsDigit(r):
			spaced.WriteRune(r)
		case r != '.': // which stands within a word, as in "D.A."
			spaced.WriteByte(' ')
		}
	}
	for word := range strings.FieldsSeq(spaced.String()) {
		word = strings.TrimPrefix(strings.TrimPrefix(word, "بال"), "ال")
		if named, isUnit := spreadsheet.UnitNamed(word); isUnit && unit == "" {
			unit = named
		} else if !slices.Contains(neutralWords, word) {
			words += word
		}
	}
	return words, unit
}

// isHeader wants a column of targets, and one that sets something.
func isHeader(texts []string) bool {
	var hasTarget, hasValue bool
	for _, text := range texts {
		if h, isKnown := readHeading(text); isKnown {
			hasTarget, hasValue = hasTarget || h.column == colTarget, hasValue || h.column < valueColumnCount
		}
	}
	return hasTarget && hasValue
}

// misspeltColumn returns the column that sets something and whose name is one slip from an unknown heading.
func misspeltColumn(text string) (column, bool) {
	keyword := spreadsheet.Keyword(text)
	for c := range colMark {
		// A short name is a slip away from too many words, as "fee" is from "free".
		if name := spreadsheet.Keyword(c.String()); len(name) > len("base") && search.OneSlipApart(keyword, name) {
			return c, true
		}
	}
	return 0, false
}
