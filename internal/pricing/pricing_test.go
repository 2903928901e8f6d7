package pricing_test

import (
	"encoding/csv"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"plangraph/internal/pricing"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestMain(m *testing.M) { kit.RunSeeded(m, 3000) }

// terms are a row of prices.tsv, in which "-" is no value.
type terms struct{ cost, base, percent, fee, roundUpTo, fixedPrice, assumedCost string }

func decimal(t kit.T, text string) *models.Decimal {
	if text == "-" {
		return nil
	}
	d, err := models.ParseDecimal(text)
	kit.Must(t, err)
	return &d
}

func dinars(t kit.T, text string) *models.Money {
	money, err := models.NewMoney(*decimal(t, text), "DZD")
	kit.Must(t, err)
	return &money
}

// plan is a fixed plan if highest is "".
func (c terms) plan(t kit.T, lowest, highest string) *models.PlanRecord {
	listing := models.Listing{Kind: models.KindFixed, Provider: models.OneClickDz, IsEnabled: true, FaceValue: dinars(t, lowest), CostMultiplier: decimal(t, c.cost)}
	if highest != "" {
		listing.Kind, listing.MaxAmount = models.KindDynamic, dinars(t, highest)
	}
	if c.base == "-" && c.fixedPrice == "-" {
		return pricing.Apply(listing, nil, nil, nil)
	}
	input := models.PriceRuleInput{
		Percent: decimal(t, c.percent), Fee: decimal(t, c.fee), RoundUpTo: decimal(t, c.roundUpTo),
		FixedPrice: decimal(t, c.fixedPrice), AssumedCostMultiplier: decimal(t, c.assumedCost),
	}
	if c.base != "-" {
		input.Base = new(models.PriceBase(c.base))
	}
	rule, refusals := pricing.NewRule(input, pricing.Target{Provider: &models.Provider{Currency: "DZD"}, Plan: &listing}, time.Time{})
	if rule == nil {
		t.Fatalf("%+v was refused: %s", c, refusals[0].Message)
	}
	commissions := pricing.Commissions{}
	if input.AssumedCostMultiplier != nil {
		commissions[listing.ID] = pricing.FromAssumedCost(listing.ID, "DZD", *input.AssumedCostMultiplier, time.Time{})
	}
	return pricing.Apply(listing, commissions.For(&listing), rule, nil)
}

func TestTheTableOfPrices(t *testing.T) {
	file, err := os.Open("testdata/prices.tsv")
	kit.Must(t, err)
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	kit.Must(t, err)
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			plan := terms{row[2], row[3], row[4], row[5], row[6], row[7], "-"}.plan(t, row[1], "")
			kit.Equal(t, "price", plan.Price.Amount().String(), row[8])
			kit.Equal(t, "raised to cost", strconv.FormatBool(pricing.Breakdown(plan).RaisedToCost), row[9])
		})
	}
}

func TestRoundingHalfUpStopsAtCost(t *testing.T) {
	plan := terms{"0.99242", "COST", "0", "0", "-", "-", "-"}.plan(t, "50", "") // 49.621
	kit.Equal(t, "price", plan.Price.Amount().String(), "49.63")
}

func number(t *rapid.T, name string, lowest, highest int64, decimals int) string {
	n := rapid.Int64Range(lowest, highest).Draw(t, name)
	return new(big.Rat).SetFrac(big.NewInt(n), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)).FloatString(decimals)
}

func drawTerms(t *rapid.T) terms {
	maybe := func(name string, lowest, highest int64, decimals int) string {
		if rapid.Bool().Draw(t, "has "+name) {
			return number(t, name, lowest, highest, decimals)
		}
		return "-"
	}
	return terms{
		cost: maybe("cost", 500_000, 1_500_000, 6), assumedCost: maybe("assumed cost", 50, 150, 2),
		base:    rapid.SampledFrom([]string{"COST", "FACE_VALUE"}).Draw(t, "base"),
		percent: number(t, "percent", -99_999, 1_000_000, 3), fee: number(t, "fee", 0, 5000, 2), roundUpTo: maybe("step", 1, 10_000, 2), fixedPrice: "-",
	}
}

// oracle works in fractions of a dinar, and shares no code with the package.
func (c terms) oracle(amount string) (price, cost *big.Rat) {
	read := func(texts ...string) *big.Rat {
		for _, text := range texts {
			if r, ok := new(big.Rat).SetString(text); ok {
				return r
			}
		}
		return nil
	}
	multiple := func(r, step *big.Rat, bias *big.Rat) *big.Rat {
		steps := new(big.Rat).Add(new(big.Rat).Quo(r, step), bias)
		return new(big.Rat).Mul(new(big.Rat).SetInt(new(big.Int).Div(steps.Num(), steps.Denom())), step)
	}
	cent, almostOne := read("0.01"), read("0.999999999999999999999999")
	cost = new(big.Rat).Mul(read(amount), read(c.cost, c.assumedCost, "1"))
	price = read(amount)
	if c.base == "COST" {
		price.Set(cost)
	}
	price.Add(price, new(big.Rat).Mul(price, new(big.Rat).Mul(read(c.percent), cent))).Add(price, read(c.fee))
	if price.Cmp(cost) < 0 {
		price.Set(cost)
	}
	if step := read(c.roundUpTo); step != nil {
		return multiple(price, step, almostOne), cost
	}
	if price = multiple(price, cent, read("0.5")); price.Cmp(cost) < 0 {
		price.Add(price, cent)
	}
	return price, cost
}

func TestPricesMatchTheOracleCoverCostAndNeverFall(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawTerms(t)
		lowest := rapid.Int64Range(1, 100_000_000).Draw(t, "lowest")
		low, high := number(t, "low", lowest, lowest, 2), number(t, "high", lowest, lowest+500, 2)
		plan := c.plan(t, low, high)
		for amount, got := range map[string]*models.Money{low: plan.Price, high: plan.MaxPrice} {
			price, cost := c.oracle(amount)
			kit.Equal(t, "price of "+amount, got.Amount().String(), price.FloatString(2))
			if big.NewRat(got.Minor, 100).Cmp(cost) < 0 {
				t.Fatalf("%s is below the cost of %s", got, cost.FloatString(8))
			}
		}
		if plan.MaxPrice.Minor < plan.Price.Minor {
			t.Fatalf("the price falls from %s to %s", plan.Price, plan.MaxPrice)
		}
	})
}

func TestABudgetBuysTheLargestAmountThatFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawTerms(t)
		lowest := rapid.IntRange(1, 5000).Draw(t, "lowest")
		highest := lowest + rapid.IntRange(0, 30).Draw(t, "span")
		near, _ := c.oracle(fmt.Sprint(rapid.IntRange(lowest-1, highest+1).Draw(t, "near")))
		budget := near.Add(near, big.NewRat(rapid.Int64Range(-1, 1).Draw(t, "offset"), 1000))

		want := "OVER_BUDGET"
		for amount := lowest; amount <= highest; amount++ {
			if price, _ := c.oracle(fmt.Sprint(amount)); price.Cmp(budget) <= 0 {
				want = fmt.Sprintf("%d.00 DZD for %s DZD", amount, price.FloatString(2))
			}
		}
		quote, refusal := pricing.Quote(c.plan(t, fmt.Sprint(lowest), fmt.Sprint(highest)), &models.QuoteInput{Budget: decimal(t, budget.FloatString(3))}, time.Time{})
		if refusal != nil {
			kit.Equal(t, "refusal", string(refusal.Code), want)
		} else {
			kit.Equal(t, "quote", fmt.Sprint(quote.FaceValue, " for ", quote.Price), want)
		}
	})
}

func TestSuggestedAmountsAreRoundAndWithinTheRange(t *testing.T) {
	for span, want := range map[[2]string]string{
		{"40", "3999"}: "[50 100 200 500 1000 2000]", {"5000", "300000"}: "[5000 10000 20000 50000 100000 200000]",
		{"110", "190"}: "[110 120 130 140 150 160]", {"75", "75"}: "[75]", {"1.10", "1.90"}: "[]",
	} {
		var amounts []int64
		for _, suggestion := range pricing.SuggestedAmounts(terms{cost: "-", base: "-", fixedPrice: "-"}.plan(t, span[0], span[1])) {
			amounts = append(amounts, suggestion.FaceValue.Minor/100)
		}
		kit.Equal(t, fmt.Sprint(span), fmt.Sprint(amounts), want)
	}
}
