package api

import (
	"math/big"
	"slices"
	"time"
)

// This is the naive model of prices that the test of random changesets compares the server with. It follows
// docs/pricing.md and docs/promotions.md in exact fractions, works everything out afresh, and uses none of the server's code.

type modelPlan struct {
	id, operator, provider string
	// highest is 0, unless the plan is a range from face to highest.
	face, highest int
	// statedCost is empty if the provider states none.
	statedCost  string
	isWithdrawn bool
}

// targets are the IDs that reach the plan, the most specific first.
func (p modelPlan) targets() []string { return []string{p.id, p.operator, p.provider} }

// The settings are comparable, so that the model can tell an edit that changes nothing. An empty text is a value left out.
type (
	modelRule struct {
		base, percent, fee, roundUpTo, fixedPrice string
		fixedForFace                              int
		isCapped                                  bool
	}
	modelCommission struct{ percent, flat string }
	modelPromotion  struct {
		targets, lists        [2]string
		percentOff, amountOff string
		startsAt, endsAt      time.Time
	}
	modelName   string
	modelHidden struct{}
)

// settingKey names one thing that an edit replaces. A promotion's subject is its name.
type settingKey struct{ kind, subject, list string }

// modelSettings holds one of the types above under each key.
type modelSettings map[settingKey]any

func (s modelSettings) ruleFor(plan modelPlan, list string) modelRule {
	for _, list := range []string{list, "public"} {
		for _, target := range plan.targets() {
			if rule, exists := s[settingKey{"rule", target, list}].(modelRule); exists && (rule.fixedPrice == "" || rule.fixedForFace == plan.face) {
				return rule
			}
		}
	}
	return modelRule{base: "FACE_VALUE"}
}

func (s modelSettings) isHidden(plan modelPlan) bool {
	return slices.ContainsFunc(plan.targets(), func(target string) bool { return s[settingKey{"hidden", target, ""}] != nil })
}

// cost takes no price list: a plan has one.
func (s modelSettings) cost(plan modelPlan, face *big.Rat) (cost *big.Rat, source string) {
	if plan.statedCost != "" {
		return product(face, exact(plan.statedCost)), "PROVIDER"
	}
	for _, target := range plan.targets() {
		if commission, exists := s[settingKey{"commission", target, ""}].(modelCommission); exists {
			cost = difference(difference(face, percentOf(face, commission.percent)), exact(commission.flat))
			return larger(cost, percentOf(face, "50")), "COMMISSION"
		}
	}
	return face, "UNKNOWN"
}

// price gives what a list pays for an amount of a plan, with and without its promotions.
func (s modelSettings) price(plan modelPlan, list string, face *big.Rat, now time.Time) (price, regular *big.Rat) {
	rule := s.ruleFor(plan, list)
	cost, _ := s.cost(plan, face)
	raisedAndRounded := func(asked *big.Rat) *big.Rat {
		asked = larger(asked, cost)
		if rule.roundUpTo != "" {
			return upTo(asked, rule.roundUpTo)
		}
		return larger(toNearestCent(asked), upTo(cost, cent))
	}

	if rule.fixedPrice != "" {
		regular = raisedAndRounded(exact(rule.fixedPrice))
	} else {
		base := map[string]*big.Rat{"COST": cost, "FACE_VALUE": face}[rule.base]
		regular = raisedAndRounded(sum(sum(base, percentOf(base, rule.percent)), exact(rule.fee)))
	}
	if rule.isCapped {
		regular = larger(smaller(regular, face), upTo(cost, cent))
	}

	price = regular
	for _, setting := range s {
		p, isPromotion := setting.(modelPromotion)
		reaches := slices.ContainsFunc(plan.targets(), func(target string) bool { return slices.Contains(p.targets[:], target) })
		if isPromotion && reaches && slices.Contains(p.lists[:], list) && !now.Before(p.startsAt) && now.Before(p.endsAt) {
			price = smaller(price, raisedAndRounded(difference(regular, sum(percentOf(regular, p.percentOff), exact(p.amountOff)))))
		}
	}
	return price, regular
}

const cent = "0.01"

// exact takes an empty text for zero.
func exact(decimal string) *big.Rat {
	if decimal == "" {
		return new(big.Rat)
	}
	return rational(decimal)
}

func whole(n int) *big.Rat              { return big.NewRat(int64(n), 1) }
func sum(a, b *big.Rat) *big.Rat        { return new(big.Rat).Add(a, b) }
func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func product(a, b *big.Rat) *big.Rat    { return new(big.Rat).Mul(a, b) }
func larger(a, b *big.Rat) *big.Rat     { return slices.MaxFunc([]*big.Rat{a, b}, (*big.Rat).Cmp) }
func smaller(a, b *big.Rat) *big.Rat    { return slices.MinFunc([]*big.Rat{a, b}, (*big.Rat).Cmp) }

func percentOf(amount *big.Rat, percent string) *big.Rat {
	return product(amount, product(exact(percent), big.NewRat(1, 100)))
}

// downTo rounds a positive amount down to a multiple of a step.
func downTo(amount *big.Rat, step string) *big.Rat {
	steps := new(big.Rat).Quo(amount, exact(step))
	return product(new(big.Rat).SetInt(new(big.Int).Quo(steps.Num(), steps.Denom())), exact(step))
}

func upTo(amount *big.Rat, step string) *big.Rat {
	below := downTo(amount, step)
	if below.Cmp(amount) == 0 {
		return below
	}
	return sum(below, exact(step))
}

func toNearestCent(amount *big.Rat) *big.Rat { return downTo(sum(amount, exact("0.005")), cent) }
