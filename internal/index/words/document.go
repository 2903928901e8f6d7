package words

import (
	"plangraph/internal/allowance"
	"plangraph/internal/search"
	"plangraph/models"
)

// source is a part of a plan that gives terms, as a key by which to remember them.
type source struct {
	in   field
	text string
	// A tag has its name here, and a face value or validity its number.
	tagName string
	number  int64
	kind    models.PlanKind
}

func (b *builder) add(d Document) {
	p, l := b.place(d.Slot), d.Listing
	b.readTerms = search.AppendCodeTerms(b.readTerms[:0], l.Code)
	for _, term := range b.readTerms {
		b.hold(b.id(appendKey(b.key[:0], detail, term)), p)
	}
	b.addWording(p, l.Name, l.Description, d.Texts)
	if d.Operator != nil {
		b.addWording(p, d.Operator.Name, "", d.Operator.Texts)
	}
	if face := l.FaceValue; face != nil {
		b.addSource(p, source{in: headline, text: face.Currency, number: face.Minor}, func(terms []search.Term) []search.Term {
			return search.AppendMoneyTerms(terms, *face)
		})
	}
	if l.Kind == models.KindDynamic {
		b.addSource(p, source{in: headline, kind: l.Kind}, search.AppendChosenAmountTerms)
	}
	if l.BillerTerms == nil {
		return
	}
	if l.Validity != nil {
		b.addSource(p, source{in: headline, number: int64(l.Validity.Days())}, func(terms []search.Term) []search.Term {
			return search.AppendValidityTerms(terms, *l.Validity)
		})
	}
	for _, tag := range l.Tags {
		b.addSource(p, source{in: detail, text: tag.Value, tagName: tag.Name}, func(terms []search.Term) []search.Term {
			// So "100 sms" finds the tag "SMS: 100/day", and "unlimited cal" the tag "Voice: Unlimited".
			if subject := allowance.SubjectOf(tag); subject != "" {
				terms = search.AppendTextTerms(terms, subject)
				terms = search.AppendTextTerms(terms, tag.Value+" "+tag.Name)
			}
			return search.AppendTextTerms(terms, tag.Value)
		})
	}
}

// addWording adds the provider's words, and the reseller's in every locale.
func (b *builder) addWording(p position, name string, description models.OptionalText, own *models.Texts) {
	b.addText(p, headline, name)
	b.addText(p, detail, string(description))
	for _, text := range own.All() {
		b.addWording(p, string(text.Name), text.Description, nil)
	}
}

func (b *builder) addText(p position, in field, text string) {
	if text != "" {
		b.addSource(p, source{in: in, text: text}, func(terms []search.Term) []search.Term { return search.AppendTextTerms(terms, text) })
	}
}

func (b *builder) addSource(p position, from source, appendTerms func([]search.Term) []search.Term) {
	ids, isKnown := b.known[from]
	if !isKnown {
		b.readTerms = appendTerms(b.readTerms[:0])
		ids = make([]termID, len(b.readTerms))
		for i, term := range b.readTerms {
			ids[i] = b.id(appendKey(b.key[:0], from.in, term))
		}
		b.known[from] = ids
	}
	for _, id := range ids {
		b.hold(id, p)
	}
}
