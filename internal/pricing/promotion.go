package pricing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"plangraph/internal/message"
	"plangraph/models"
)

const maxNameLength = 100

// Promotions holds promotions by price list and target.
type Promotions map[listTarget][]*models.Promotion

type listTarget struct{ priceList, targetID string }

// NewPromotions arranges promotions for [Promotions.For].
func NewPromotions(promotions ...*models.Promotion) Promotions {
	all := Promotions{}
	for _, promotion := range promotions {
		for _, priceList := range promotion.PriceListCodes {
			for _, target := range promotion.TargetIDs {
				all[listTarget{priceList, target}] = append(all[listTarget{priceList, target}], promotion)
			}
		}
	}
	return all
}

// For returns the promotions that reach a listing on a price list, the earliest end first.
func (p Promotions) For(l *models.Listing, priceList string) (found []*models.Promotion) {
	if len(p) == 0 || !l.IsPriceable() {
		return nil
	}
	for _, target := range TargetsOf(l) {
		found = append(found, p[listTarget{priceList, target}]...)
	}
	slices.SortFunc(found, func(a, b *models.Promotion) int {
		return cmp.Or(a.EndsAt.Compare(b.EndsAt), strings.Compare(a.ID, b.ID))
	})
	return slices.Compact(found)
}

// DiscountsOf returns the discounts of those promotions that count, or nil if none does.
func DiscountsOf(promotions []*models.Promotion, counts func(*models.Promotion) bool) *models.Discounts {
	var discounts models.Discounts
	for _, promotion := range promotions {
		if counts(promotion) {
			discounts = append(discounts, promotion.Discount)
		}
	}
	if discounts == nil {
		return nil
	}
	return new(discounts)
}

// PromotionFacts is what must be looked up to check a promotion.
type PromotionFacts struct {
	// Targets holds those of the input's targets that exist, by ID.
	Targets map[string]Target
	// PriceLists holds the codes of all lists.
	PriceLists []string
	// Replaced is the promotion that has the input's ID, or nil. IsRunning says whether it runs.
	Replaced  *models.Promotion
	IsRunning bool
	Now       time.Time
}

// NewPromotion checks an admin's input, and returns either the promotion or everything that is wrong with it.
func NewPromotion(input models.PromotionInput, facts PromotionFacts) (*models.Promotion, []*models.UserError) {
	p := &models.Promotion{
		ID: input.ID, TargetIDs: distinct(input.Targets), PriceListCodes: distinct(input.PriceLists),
		Discount: models.Discount{Name: strings.TrimSpace(input.Name), PercentOff: input.PercentOff, EndsAt: inMicroseconds(input.EndsAt)},
	}
	unsaid := cmp.Or(facts.Replaced, &models.Promotion{StartsAt: facts.Now, PriceListCodes: []string{models.PublicPriceList}})
	p.StartsAt = inMicroseconds(*cmp.Or(input.StartsAt, &unsaid.StartsAt))
	if input.PriceLists == nil {
		p.PriceListCodes = unsaid.PriceListCodes
	}

	var check inputCheck
	check.problems = CheckName("name", p.Name)
	currencies := check.promotionTargets(p.TargetIDs, facts.Targets)
	if input.PriceLists != nil && len(input.PriceLists) == 0 {
		check.refuse("priceLists", message.New("promotion.noLists"))
	}
	for _, code := range p.PriceListCodes {
		if !slices.Contains(facts.PriceLists, code) {
			check.problems = append(check.problems, UnknownPriceList("priceLists", code))
		}
	}
	switch {
	case input.PercentOff == nil && input.AmountOff == nil:
		check.refuse("percentOff", message.New("promotion.noDiscount"))
	case input.PercentOff != nil && input.AmountOff != nil:
		check.refuse("amountOff", message.New("promotion.twoDiscounts"))
	case input.PercentOff != nil:
		if input.PercentOff.Sign() <= 0 || input.PercentOff.Cmp(models.NewDecimal(100, 0)) >= 0 {
			check.refuse("percentOff", message.New("promotion.percentRange"))
		}
	case len(currencies) > 1:
		check.refuse("amountOff", message.New("promotion.currencies").Part("currencies", message.AllOf(currencies)))
	case len(currencies) == 1:
		check.currency = currencies[0]
		p.AmountOff = check.positiveAmount("amountOff", input.AmountOff)
	}
	const firstYear, lastYear = 0, 9999 // of RFC 3339, in which a promotion is stored
	if p.StartsAt.UTC().Year() < firstYear {
		check.refuse("startsAt", message.New("promotion.startsTooEarly"))
	}
	isEndedEarly := facts.IsRunning && !p.EndsAt.After(facts.Now)
	switch {
	case isEndedEarly:
		p.EndsAt = facts.Now // when it really ended
		if p.StartsAt.After(p.EndsAt) {
			check.refuse("endsAt", message.New("promotion.endsBeforeStart"))
		}
	case p.EndsAt.UTC().Year() > lastYear:
		check.refuse("endsAt", message.New("promotion.endsTooLate"))
	case !p.EndsAt.After(facts.Now):
		check.refuse("endsAt", message.New("promotion.endHasPassed"))
	case !p.EndsAt.After(p.StartsAt):
		check.refuse("endsAt", message.New("promotion.endsBeforeStart"))
	}
	if len(check.problems) > 0 {
		return nil, check.problems
	}
	return p, nil
}

// SamePromotion reports whether two promotions, either of which may be nil, have the same terms.
func SamePromotion(a, b *models.Promotion) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Name == b.Name && sameTerm(a.PercentOff, b.PercentOff) && sameTerm(a.AmountOff, b.AmountOff) &&
		a.StartsAt.Equal(b.StartsAt) && a.EndsAt.Equal(b.EndsAt) &&
		slices.Equal(a.TargetIDs, b.TargetIDs) && slices.Equal(a.PriceListCodes, b.PriceListCodes)
}

// promotionTargets returns the currencies of the targets that can have a promotion.
func (c *inputCheck) promotionTargets(ids []string, known map[string]Target) (currencies []string) {
	if len(ids) == 0 {
		c.refuse("targets", message.New("promotion.noTargets"))
	}
	for _, id := range ids {
		target, isKnown := known[id]
		if !isKnown {
			c.problems = append(c.problems, message.Refuse(models.NotFound, "targets", message.New("rule.unknownTargetNamed").Text("id", fmt.Sprintf("%.300q", id))))
		} else if currency, refusal := target.currency("targets"); refusal != nil {
			c.problems = append(c.problems, refusal)
		} else {
			currencies = append(currencies, currency)
		}
	}
	return distinct(currencies)
}

// CheckName checks what an admin calls a promotion, a price list, a key or a staff member.
func CheckName(field, name string) []*models.UserError {
	if name == "" || utf8.RuneCountInString(name) > maxNameLength || strings.ContainsFunc(name, unicode.IsControl) {
		return []*models.UserError{message.Refuse(models.InvalidValue, field,
			message.New("rule.oneLine").Part("field", nameOf(field)).Number("most", maxNameLength))}
	}
	return nil
}

// UnknownPriceList is the refusal of a code that names no list.
func UnknownPriceList(field, code string) *models.UserError {
	return message.Refuse(models.NotFound, field, message.New("list.unknown").Text("code", fmt.Sprintf("%.40q", code)))
}

// distinct keeps the first of each text, in order.
func distinct(texts []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool {
		defer func() { seen[text] = true }()
		return seen[text]
	})
}

func inMicroseconds(t time.Time) time.Time { return t.UTC().Truncate(time.Microsecond) }
