package revise

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"plangraph/internal/history"
	"plangraph/internal/pricing"
	"plangraph/models"
)

// Kind is a kind of setting. Its values are stored with changesets.
type Kind string

// The kinds of setting.
const (
	Rule       Kind = "rule"
	Commission Kind = "commission"
	Promotion  Kind = "promotion"
	Flag       Kind = "hidden"
	Text       Kind = "text"
)

// Key names one setting. Its JSON form is a storage format, like that of a [Value].
type Key struct {
	Kind Kind `json:"kind"`
	// ID is that of the target, or of the promotion.
	ID string `json:"id"`
	// Within is a rule's price list, or a text's locale.
	Within string `json:"within,omitempty"`
}

// Compare puts keys in the order in which tables hold them.
func (k Key) Compare(other Key) int {
	return cmp.Or(cmp.Compare(k.Kind, other.Kind), strings.Compare(k.ID, other.ID), strings.Compare(k.Within, other.Within))
}

// Value holds one setting, in the field for its kind. The zero Value means that nothing is set.
type Value struct {
	Rule       *models.PriceRule  `json:"rule,omitempty"`
	Commission *models.Commission `json:"commission,omitempty"`
	Promotion  *models.Promotion  `json:"promotion,omitempty"`
	IsHidden   bool               `json:"hidden,omitzero"`
	Text       *models.Text       `json:"text,omitempty"`
}

// IsSet reports whether there is a setting.
func (v Value) IsSet() bool { return v != Value{} }

// Change is one setting before and after.
type Change struct {
	Key
	Before, After Value
	// Stage is the one that a promotion keeps, if its plans are not revised with it. Otherwise the clock decides.
	Stage Stage
}

// IsIdle reports whether the setting stays as it is, but for its time and the spelling of its numbers.
func (c Change) IsIdle() bool {
	a, b := c.Before, c.After
	return pricing.SameRule(a.Rule, b.Rule) && pricing.SameCommission(a.Commission, b.Commission) &&
		pricing.SamePromotion(a.Promotion, b.Promotion) && a.IsHidden == b.IsHidden && textOrNone(a.Text) == textOrNone(b.Text)
}

// History tells of the change itself. The prices that it moves are told by each plan's [Revision].
func (c Change) History() []history.Change {
	switch c.Kind {
	case Rule:
		return []history.Change{history.OfRule(c.Within, c.ID, c.Before.Rule, c.After.Rule)}
	case Commission:
		return []history.Change{history.OfCommission(c.ID, c.Before.Commission, c.After.Commission)}
	case Promotion:
		return []history.Change{history.OfPromotion(c.Before.Promotion, c.After.Promotion)}
	case Flag:
		return []history.Change{history.OfFlag(c.ID, c.After.IsHidden)}
	default:
		return history.OfText(c.ID, c.Within, textOrNone(c.Before.Text), textOrNone(c.After.Text))
	}
}

func textOrNone(text *models.Text) models.Text { return *cmp.Or(text, &models.Text{}) }

// Settings are what the reseller has set for some targets, and some promotions by their ID.
type Settings struct {
	Rules       pricing.Rules
	Commissions pricing.Commissions
	Promotions  map[string]*models.Promotion
	Hidden      map[string]bool
	Texts       map[string]*models.Texts
}

// NewSettings returns empty ones.
func NewSettings() *Settings {
	return &Settings{pricing.Rules{}, pricing.Commissions{}, map[string]*models.Promotion{}, map[string]bool{}, map[string]*models.Texts{}}
}

// Get returns one setting.
func (s *Settings) Get(key Key) Value {
	switch key.Kind {
	case Rule:
		return Value{Rule: s.Rules[pricing.RuleKey{PriceList: key.Within, TargetID: key.ID}]}
	case Commission:
		return Value{Commission: s.Commissions[key.ID]}
	case Promotion:
		return Value{Promotion: s.Promotions[key.ID]}
	case Flag:
		return Value{IsHidden: s.Hidden[key.ID]}
	default:
		for _, text := range s.Texts[key.ID].All() {
			if string(text.Locale) == key.Within {
				return Value{Text: &text}
			}
		}
		return Value{}
	}
}

// Set replaces or removes one setting.
func (s *Settings) Set(key Key, value Value) {
	switch key.Kind {
	case Rule:
		s.Rules[pricing.RuleKey{PriceList: key.Within, TargetID: key.ID}] = value.Rule
	case Commission:
		s.Commissions[key.ID] = value.Commission
	case Promotion:
		s.Promotions[key.ID] = value.Promotion
	case Flag:
		s.Hidden[key.ID] = value.IsHidden
	default:
		texts := slices.DeleteFunc(slices.Clone(s.Texts[key.ID].All()), func(t models.Text) bool { return string(t.Locale) == key.Within })
		if value.Text != nil {
			texts = append(texts, *value.Text)
		}
		slices.SortFunc(texts, func(a, b models.Text) int { return strings.Compare(string(a.Locale), string(b.Locale)) })
		s.Texts[key.ID] = nil
		if len(texts) > 0 {
			s.Texts[key.ID] = &models.Texts{ByLocale: texts}
		}
	}
}

// Price prices a listing on a list, with some discounts or nil.
func (s *Settings) Price(l *models.Listing, priceList string, discounts *models.Discounts) *models.PlanRecord {
	return pricing.Apply(*l, s.Commissions.For(l), s.Rules.For(l, priceList), discounts)
}

// KeyOfRule names the setting that a rule is.
func KeyOfRule(rule *models.PriceRule) Key {
	return Key{Kind: Rule, ID: rule.TargetID, Within: rule.PriceListCode()}
}

// Targets returns the IDs that have a rule, a commission, a flag or a text.
func (s *Settings) Targets() map[string]bool {
	targets := map[string]bool{}
	for key := range s.All() {
		targets[key.ID] = true
	}
	return targets
}

// All yields every setting of a target. Promotions are not among them.
func (s *Settings) All() iter.Seq2[Key, Value] {
	var keys []Key
	for key := range s.Rules {
		keys = append(keys, Key{Rule, key.TargetID, key.PriceList})
	}
	for id := range s.Commissions {
		keys = append(keys, Key{Kind: Commission, ID: id})
	}
	for id := range s.Hidden {
		keys = append(keys, Key{Kind: Flag, ID: id})
	}
	for id, texts := range s.Texts {
		for _, text := range texts.All() {
			keys = append(keys, Key{Text, id, string(text.Locale)})
		}
	}
	slices.SortFunc(keys, Key.Compare)
	return func(yield func(Key, Value) bool) {
		for _, key := range keys {
			if value := s.Get(key); value.IsSet() && !yield(key, value) {
				return
			}
		}
	}
}
