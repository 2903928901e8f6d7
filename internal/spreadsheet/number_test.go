package spreadsheet

import (
	"strings"
	"testing"

	"plangraph/models"
)

type reader func(Cell) (models.Decimal, error)

func amountIn(currency string) reader {
	return func(c Cell) (models.Decimal, error) { return Numbers{}.Amount(c, currency) }
}

func TestTextsGiveTheNumberMeant(t *testing.T) {
	for _, c := range []struct {
		read  reader
		want  string
		texts []string
	}{
		{Numbers{}.Percent, "2.5", []string{"2.5", "2,5", "2,5 %", "2.5%", "2,5\u202f%", "+2.50", "٢٫٥", "٢,٥٪", "۲٫۵", "२.५", "２．５", "%2,5", "\u200f2,5\u200e", "2،5", "2.500", "2,500"}},
		{Numbers{}.Percent, "-2", []string{"-2", "−2", "–2", "- 2", "(2)", "-2 %", "\u061c-٢"}},
		{Numbers{}.Percent, "0.125", []string{"0,125", ".125", "0.125"}},
		{Numbers{}.Share, "0.96", []string{"0,96", "96%", "0.960"}},
		{Numbers{}.Share, "1.025", []string{"1.025", "1,025"}},
		{Numbers{}.Count, "1095", []string{"1095", "1,095", "1 095"}},
		{amountIn("DZD"), "1000.5", []string{"1 000,50", "1,000.50", "1.000,50", "1\u00a0000.5", "1'000.50", "1000,500", "١٬٠٠٠٫٥٠", "1 000,50 DA", "DZD 1,000.50", "1000.5 د.ج.", "1 000,500"}},
		{amountIn("DZD"), "1950", []string{"1950", "1 950", "1950.", "01950", "١٬٩٥٠", "1950 dinars", "1950 Dinars algériens", "1950 دينار جزائري", "1950 D.A.", "1950,-"}},
		{amountIn("DZD"), "1000000", []string{"1,000,000", "1.000.000", "10,00,000"}},
		{amountIn("INR"), "105", []string{"Rs. 105/-", "Rs.105", "₹105/-", "105/=", "105 rupees", "INR 105", "₨ 105", "रु. 105"}},
		{amountIn("USD"), "5.5", []string{"$5.50", "US$ 5.5", "5,50 usd"}},
		{amountIn("EUR"), "5.5", []string{"5,50 €", "5.5 euros"}},
	} {
		for _, text := range c.texts {
			if got, err := c.read(TextCell(text)); got.String() != c.want || err != nil {
				t.Errorf("%q: got %s, %v; want %s", text, got, err, c.want)
			}
		}
	}
}

func TestDoubtfulTextsAreRefused(t *testing.T) {
	dinars := amountIn("DZD")
	for _, c := range []struct {
		read    reader
		mention string
		texts   []string
	}{
		{dinars, "can mean", []string{"1,000", "1.000", "12,500", "9.995", "١,٠٠٠"}},
		{Numbers{}.Percent, "can mean 1 or 1000", []string{"1,000"}},
		{dinars, "not a number", []string{"abc", "1e3", "1,2,3", "1 2", "10 00", "1.000.5", "--2", "5¹", "½", "5-6", "5-", "#N/A", "=A1", "NaN", "1,000 000", "DA 5 DA", "2k", "195000 centimes", "TRUE"}},
		{dinars, "is a percentage", []string{"5%"}},
		{dinars, "but these prices are in DZD", []string{"₹5", "Rs. 5/-", "5 €", "$5", "5 TND"}},
		{Numbers{}.Percent, "is an amount", []string{"5 DA"}},
		{dinars, "too many digits", []string{strings.Repeat("9", 500)}},
	} {
		for _, text := range c.texts {
			if got, err := c.read(TextCell(text)); err == nil || !strings.Contains(err.Error(), c.mention) {
				t.Errorf("%q: got %s, %v; want %q", text, got, err, c.mention)
			}
		}
	}
}

func TestTheRestOfTheTableSettlesAMarkBetweenThousands(t *testing.T) {
	const refused = `x "1.950" can mean 1.95 or 1950`
	for others, want := range map[string]string{
		"a;504,00;":        "x 1950",
		"a;;2,5":           "x 1950",
		"a;1.000.000;":     "x 1950",
		"a;1.000,50;":      "x 1950",
		"a;;2.5":           refused,
		"a;504.00;2,5":     refused,
		"a;2.000;5":        refused,
		"Pack 1,5 GB;9;5;": refused,
	} {
		if got := amounts([]byte("code;price;percent\nx;1.950;\n" + others))[0]; !strings.HasPrefix(got, want) {
			t.Errorf("beside %q: got %s, want %s", others, got, want)
		}
	}
	expect(t, "a currency with three decimals", must(Numbers{usesPoint: true}.Amount(TextCell("1.950"), "TND")).String(), "1.95")
}
