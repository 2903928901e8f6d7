package search

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"plangraph/models"
)

// TermKind keeps terms apart that must not find each other.
type TermKind byte

// The kinds of term.
const (
	WordTerm TermKind = 'w'
	// PairTerm is two neighbouring words written as one, by which "moviebox" finds "Movie Box".
	PairTerm     TermKind = 'p'
	NumberTerm   TermKind = 'n'
	QuantityTerm TermKind = 'q'
)

// Term is something by which a plan can be found.
type Term struct {
	Kind TermKind
	Text string
}

var dailyTerm = Term{WordTerm, dailyPhrases[0]}

// AppendTextTerms appends the terms of a name or description. Some may repeat.
func AppendTextTerms(terms []Term, text string) []Term {
	r := read(text)
	terms = r.appendWords(terms)
	for i, p := range r.pieces {
		if p.kind != currencySignPiece && (p.touches || i+1 < len(r.pieces) && r.pieces[i+1].touches) {
			terms = append(terms, p.term())
		}
		if i > 0 && isPair(r.pieces[i-1], p) {
			terms = append(terms, Term{PairTerm, joinPieces(r.pieces[i-1 : i+1])})
		}
	}
	for i, token := range r.tokens {
		terms = token.appendMeaning(terms)
		if rate, ok := r.dailyRate(i); ok {
			terms = append(terms, rate)
		}
		if quantity, ok := r.withDistantUnit(i); ok {
			terms = append(terms, quantity.term())
		}
	}
	if spaced := SplitAtCapitals(text); spaced != text {
		terms = read(spaced).appendWords(terms)
	}
	return terms
}

// AppendCodeTerms appends the terms of a code. Its words stay whole, as the digits of "e4a299f" mean nothing.
func AppendCodeTerms(terms []Term, code string) []Term {
	r := read(code)
	for _, token := range r.tokens {
		if !r.pieces[token.first].touches && (token.end == len(r.pieces) || !r.pieces[token.end].touches) {
			terms = token.appendMeaning(terms)
		}
	}
	return r.appendWords(terms)
}

// AppendMoneyTerms appends the terms of a face value.
func AppendMoneyTerms(terms []Term, money models.Money) []Term {
	whole, fraction, _ := strings.Cut(money.Amount().String(), ".")
	n := number{whole, strings.TrimRight(fraction, "0")}
	if quantity, ok := of(1, Measure(money.Currency)).times(n); ok {
		terms = append(terms, quantity.term())
	}
	return append(terms, Term{NumberTerm, n.String()})
}

// AppendValidityTerms appends the term of a validity.
func AppendValidityTerms(terms []Term, validity models.Validity) []Term {
	return append(terms, of(int64(validity.Days()), Days).term())
}

// AppendChosenAmountTerms appends the terms of a top-up whose amount the customer chooses.
func AppendChosenAmountTerms(terms []Term) []Term {
	for _, word := range chosenAmountWords {
		terms = append(terms, Term{WordTerm, word})
	}
	return terms
}

// appendWords appends each word and number as it is written.
func (r reading) appendWords(terms []Term) []Term {
	for i := 0; i < len(r.pieces); {
		_, end := wordAround(r.pieces, i)
		if end > i+1 {
			terms = append(terms, Term{WordTerm, joinPieces(r.pieces[i:end])})
		} else if r.pieces[i].kind != currencySignPiece {
			terms = append(terms, r.pieces[i].term())
		}
		i = end
	}
	return terms
}

func (p piece) term() Term {
	if p.kind == numberPiece {
		return Term{NumberTerm, truncate(p.text, maxWordBytes)}
	}
	return Term{WordTerm, truncate(p.text, maxWordBytes)}
}

func (t Token) appendMeaning(terms []Term) []Term {
	switch t.Kind {
	case Amount:
		return append(terms, t.Quantity.term())
	case Daily:
		return append(terms, dailyTerm)
	default:
		return terms
	}
}

// isPair leaves out a number and its unit, which are found as a quantity.
func isPair(a, b piece) bool {
	switch {
	case b.touches || !b.isInSamePhrase() || a.kind == currencySignPiece || b.kind == currencySignPiece:
		return false
	case a.kind == numberPiece && b.kind == numberPiece:
		return mayBeThousands(a, b)
	default:
		return a.kind != numberPiece || units[b.text].Measure == ""
	}
}

// mayBeThousands reports whether two numbers may be one, as in "1 500".
func mayBeThousands(a, b piece) bool {
	return b.gap == " " && len(a.text) <= 3 && a.number.fraction == "" && len(b.number.whole) == 3
}

// withDistantUnit gives a bare number the unit that stands a little apart: "100 local SMS", "Days: 28", "84 + 14 days".
func (r reading) withDistantUnit(i int) (Quantity, bool) {
	// Shorter units are also ordinary words: "10 films on the go".
	const maxDistance, minUnitBytes = 4, 3
	if r.tokens[i].Kind != BareNumber {
		return Quantity{}, false
	}
	n := r.pieces[r.tokens[i].first].number
	unitIn := func(t Token) (Quantity, bool) {
		unit, ok := units[t.Text]
		return unit, ok && t.Kind == Word && len(t.Text) >= minUnitBytes && !strings.Contains(t.Gap, "/")
	}
	for distance, next := range r.tokens[i+1 : min(i+1+maxDistance, len(r.tokens))] {
		if unit, ok := unitIn(next); ok && r.tokens[i+distance].Text != "per" {
			return unit.times(n)
		}
		if unit, ok := units[r.pieces[next.end-1].text]; ok && next.Kind == Amount && distance == 0 && strings.TrimSpace(next.Gap) == "+" {
			return unit.times(n)
		}
		if next.Kind == BareNumber || next.Kind == Amount {
			break
		}
	}
	if i > 0 {
		if unit, ok := unitIn(r.tokens[i-1]); ok {
			return unit.times(n)
		}
	}
	return Quantity{}, false
}

// dailyRate ties a "per day" to the quantity that it belongs to, as in "2 GB of data a day" and "daily 2 GB".
func (r reading) dailyRate(i int) (Term, bool) {
	if r.tokens[i].Kind != Daily {
		return Term{}, false
	}
	owner := i - 1
	for owner >= 0 && r.tokens[owner].Kind == Word {
		owner--
	}
	if owner < 0 {
		owner = i + 1
	}
	if owner == len(r.tokens) || r.tokens[owner].Kind != Amount {
		return Term{}, false
	}
	return Term{QuantityTerm, r.tokens[owner].Quantity.term().Text + "/day"}, true
}

// SplitAtCapitals turns "StarPlay" into "Star Play".
func SplitAtCapitals(text string) string {
	var spaced strings.Builder
	copied, previous := 0, utf8.RuneError
	for i, r := range text {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteString(text[copied:i])
			spaced.WriteByte(' ')
			copied = i
		}
		previous = r
	}
	if copied == 0 {
		return text
	}
	return spaced.String() + text[copied:]
}
