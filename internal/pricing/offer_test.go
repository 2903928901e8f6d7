package pricing_test

import (
	"fmt"
	"math/big"
	"testing"
	"time"

	"pgregory.net/rapid"

	"plangraph/internal/pricing"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

const (
	planID     = "plan:oneclickdz:A"
	operatorID = "operator:oneclickdz:Mobilis"
	providerID = "provider:oneclickdz"
)

var (
	lists   = []string{"agents", "public"}
	targets = []string{planID, operatorID, providerID}
)

type cappedTerms struct {
	terms
	isCapped bool
}

type deal struct{ list, target, percentOff, amountOff string }

// book is rules on two lists, and promotions, for one dynamic plan.
type book struct {
	cost, assumedCost string
	rules             map[pricing.RuleKey]cappedTerms
	deals             []deal
}

func drawBook(t *rapid.T) book {
	costs := drawTerms(t)
	b := book{cost: costs.cost, assumedCost: costs.assumedCost, rules: map[pricing.RuleKey]cappedTerms{}}
	for range rapid.IntRange(0, 3).Draw(t, "rules") {
		c := cappedTerms{drawTerms(t), rapid.Bool().Draw(t, "capped")}
		c.cost, c.assumedCost, c.percent = b.cost, b.assumedCost, number(t, "modest percent", -10_000, 30_000, 3) // so that caps, cost and discounts all come into play
		b.rules[pricing.RuleKey{PriceList: rapid.SampledFrom(lists).Draw(t, "list"), TargetID: rapid.SampledFrom(targets).Draw(t, "target")}] = c
	}
	for range rapid.IntRange(0, 3).Draw(t, "promotions") {
		d := deal{rapid.SampledFrom(lists).Draw(t, "list"), rapid.SampledFrom(targets).Draw(t, "target"), number(t, "percent off", 1, 99_999, 3), "-"}
		if rapid.Bool().Draw(t, "by amount") {
			d.percentOff, d.amountOff = "-", number(t, "amount off", 1, 20_000, 2)
		}
		b.deals = append(b.deals, d)
	}
	return b
}

func (b book) plan(t kit.T, list string, lowest, highest int) *models.PlanRecord {
	listing := terms{cost: b.cost, base: "-", fixedPrice: "-"}.plan(t, fmt.Sprint(lowest), fmt.Sprint(highest)).Listing
	listing.ID, listing.OperatorID = planID, operatorID
	rules := pricing.Rules{}
	for key, c := range b.rules {
		rules[key] = c.plan(t, "1", "").Rule
		rules[key].CapAtFaceValue = c.isCapped
	}
	var running []*models.Promotion
	for i, d := range b.deals {
		running = append(running, &models.Promotion{
			ID: fmt.Sprint(i), TargetIDs: []string{d.target}, PriceListCodes: []string{d.list},
			Discount: models.Discount{PercentOff: decimal(t, d.percentOff), AmountOff: decimal(t, d.amountOff)},
		})
	}
	discounts := pricing.DiscountsOf(pricing.NewPromotions(running...).For(&listing, list), func(*models.Promotion) bool { return true })
	commissions := pricing.Commissions{}
	if multiplier := decimal(t, b.assumedCost); multiplier != nil {
		commissions[operatorID] = &models.Commission{Multiplier: *multiplier}
	}
	return pricing.Apply(listing, commissions.For(&listing), rules.For(&listing, list), discounts)
}

func (b book) ruleOf(list string) cappedTerms {
	for _, from := range []string{list, "public"} {
		for _, target := range targets {
			if c, isSet := b.rules[pricing.RuleKey{PriceList: from, TargetID: target}]; isSet {
				return c
			}
		}
	}
	return cappedTerms{terms: terms{cost: b.cost, base: "FACE_VALUE", percent: "0", fee: "0", roundUpTo: "-", assumedCost: b.assumedCost}}
}

// oracle builds on that of plain rules. It rounds an exact price by asking for it as a rule's fee, with nothing else in the rule.
func (b book) oracle(list string, amount int) (price, regular, cost *big.Rat) {
	rule, face := b.ruleOf(list), big.NewRat(int64(amount), 1)
	rounded := func(exact *big.Rat, step string) *big.Rat {
		only := rule.terms
		only.percent, only.fee, only.roundUpTo = "-100", exact.RatString(), step
		price, _ := only.oracle(face.RatString())
		return price
	}
	regular, cost = rule.oracle(face.RatString())
	if rule.isCapped && regular.Cmp(face) > 0 {
		regular = rounded(face, "-")
	}
	price = regular
	for _, d := range b.deals {
		off, isAmount := new(big.Rat).SetString(d.amountOff)
		if !isAmount {
			off, _ = new(big.Rat).SetString(d.percentOff)
			off.Mul(off, regular).Mul(off, big.NewRat(1, 100))
		}
		if offered := rounded(new(big.Rat).Sub(regular, off), rule.roundUpTo); d.list == list && offered.Cmp(price) < 0 {
			price = offered
		}
	}
	return price, regular, cost
}

func TestOffersMatchTheOracleCoverCostAndNeverFall(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, list, lowest := drawBook(t), rapid.SampledFrom(lists).Draw(t, "list"), rapid.IntRange(1, 5000).Draw(t, "lowest")
		plan, previous := b.plan(t, list, lowest, lowest+5), int64(0)
		for amount := lowest; amount <= lowest+5; amount++ {
			quote, _ := pricing.Quote(plan, &models.QuoteInput{Amount: decimal(t, fmt.Sprint(amount))}, time.Time{})
			price, regular, cost := b.oracle(list, amount)
			kit.Equal(t, "price", quote.Price.Amount().String(), price.FloatString(2))
			if isLowered := price.Cmp(regular) < 0; isLowered != (quote.Promotion != nil) || isLowered && quote.RegularPrice.Amount().String() != regular.FloatString(2) {
				t.Fatalf("%s has the regular price %v and the promotion %v; the regular price is %s", quote.Price, quote.RegularPrice, quote.Promotion, regular.FloatString(2))
			}
			if big.NewRat(quote.Price.Minor, 100).Cmp(cost) < 0 || quote.Price.Minor < previous {
				t.Fatalf("%s is below the cost of %s, or the previous price of %d", quote.Price, cost.FloatString(8), previous)
			}
			if previous = quote.Price.Minor; amount == lowest {
				kit.Equal(t, "the plan's own price", *plan.Price, quote.Price)
			}
		}
	})
}

func TestABudgetBuysTheLargestAmountThatFitsUnderAnyOffer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, list, lowest := drawBook(t), rapid.SampledFrom(lists).Draw(t, "list"), rapid.IntRange(1, 5000).Draw(t, "lowest")
		budget, _, _ := b.oracle(list, lowest+rapid.IntRange(0, 8).Draw(t, "near"))
		want := lowest
		for amount := lowest; amount <= lowest+8; amount++ {
			if price, _, _ := b.oracle(list, amount); price.Cmp(budget) <= 0 {
				want = amount
			}
		}
		quote, refusal := pricing.Quote(b.plan(t, list, lowest, lowest+8), &models.QuoteInput{Budget: decimal(t, budget.FloatString(2))}, time.Time{})
		if refusal != nil {
			t.Fatalf("%s", refusal.Message)
		}
		kit.Equal(t, "amount", quote.FaceValue.Minor, int64(want)*100)
	})
}
