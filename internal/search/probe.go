package search

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// probes lists the ways in which a plan can meet token i of a search.
func (r reading) probes(i int) []Probe {
	token := r.tokens[i]
	pieces := r.pieces[token.first:token.end]
	var probes []Probe
	switch token.Kind {
	case Word:
		probes = wordProbes(token.Text)
	case BareNumber:
		probes = []Probe{{Term{NumberTerm, token.Text}, Beginning}, {Term{WordTerm, token.Text}, Beginning}, {Term{PairTerm, token.Text}, Exact}}
	case Amount:
		probes = amountProbes(token, pieces[1])
	case Daily:
		fit := Exact
		if rate, ok := r.dailyRate(i); ok { // for "2 GB daily", "2 GB and 100 SMS a day" is second best
			fit, probes = Guess, []Probe{{rate, Exact}}
		}
		probes = append(probes, Probe{dailyTerm, fit}, Probe{Term{WordTerm, token.Text}, fit})
	}
	if len(pieces) == 2 {
		probes = append(probes, unfinishedUnitProbes(pieces[0], pieces[1])...)
	}
	// A word such as "a1j2" is a code, whatever quantity seems to be in it.
	for _, edge := range []int{token.first, token.end - 1} {
		if first, end := wordAround(r.pieces, edge); first < token.first || end > token.end {
			probes = append(probes, Probe{Term{WordTerm, joinPieces(r.pieces[first:end])}, Beginning})
		}
	}
	if i > 0 {
		probes = append(probes, r.pairProbes(r.tokens[i-1], token)...)
	}
	if i+1 < len(r.tokens) {
		probes = append(probes, r.pairProbes(token, r.tokens[i+1])...)
	}
	if r.isInUnfinishedDaily(i) {
		probes = append(probes, Probe{dailyTerm, Guess})
	}
	return probes
}

func wordProbes(word string) []Probe {
	letters := utf8.RuneCountInString(word)
	var probes []Probe
	for _, form := range withArticles(word) {
		probes = append(probes, Probe{Term{WordTerm, form}, Beginning})
	}
	if letters > 3 || strings.ContainsFunc(word, unicode.IsDigit) {
		probes = append(probes, Probe{Term{PairTerm, word}, Beginning})
	}
	if period, ok := namedPeriods[word]; ok {
		probes = append(probes, period.probes(Exact)...)
	}
	for _, group := range synonyms {
		if slices.Contains(group, word) {
			for _, synonym := range group {
				probes = append(probes, Probe{Term{WordTerm, synonym}, Exact})
			}
		}
	}
	for _, group := range aliases {
		fit := Guess
		if slices.Contains(group, word) {
			fit = Exact
		} else if letters < 2 || !slices.ContainsFunc(group, func(alias string) bool { return strings.HasPrefix(alias, word) }) {
			continue
		}
		for _, alias := range group {
			probes = append(probes, Probe{Term{WordTerm, alias}, fit})
		}
	}
	return probes
}

// withArticles returns an Arabic word with and without the article, and any other word as it is.
func withArticles(word string) []string {
	stem := strings.TrimPrefix(word, arabicArticles[0])
	if first, _ := utf8.DecodeRuneInString(stem); !unicode.Is(unicode.Arabic, first) || utf8.RuneCountInString(stem) < 2 {
		return []string{word}
	}
	forms := []string{stem}
	for _, article := range arabicArticles {
		forms = append(forms, truncate(article+stem, maxWordBytes))
	}
	return forms
}

func amountProbes(token Token, unit piece) []Probe {
	probes := append(token.Quantity.probes(Exact), Probe{Term{WordTerm, token.Text}, Exact})
	if token.Quantity.Measure == Hours {
		probes = append(probes, Probe{of(int64(token.Quantity.Days()), Days).term(), Guess})
	}
	if unit.kind == lettersPiece && len(unit.text) == 1 { // "2 h" may become "2 hd screens"
		probes = append(probes, Probe{Term{WordTerm, token.Text}, Beginning}, Probe{Term{PairTerm, token.Text}, Beginning})
	}
	return probes
}

// probes also take a month for what operators sell as one: 28 or 30 days, or a calendar month of 31.
func (q Quantity) probes(fit Fit) []Probe {
	probes := []Probe{{q.term(), fit}}
	if q.Measure != Months {
		return probes
	}
	for _, days := range []int64{28, 30, 31} {
		if months := q.Thousandths / 1000; days < 31 || months == 1 {
			probes = append(probes, Probe{of(days*months, Days).term(), Guess})
		}
	}
	return probes
}

// unfinishedUnitProbes guesses the quantities that a number and the beginning of a unit may become.
func unfinishedUnitProbes(n, beginning piece) []Probe {
	if n.kind != numberPiece || beginning.kind != lettersPiece || !beginning.isClose() {
		return nil
	}
	var probes []Probe
	guess := func(spelling string, unit Quantity) {
		if !strings.HasPrefix(spelling, beginning.text) {
			return
		}
		if quantity, ok := unit.times(n.number); ok && !slices.Contains(probes, Probe{quantity.term(), Guess}) {
			probes = append(probes, quantity.probes(Guess)...)
		}
	}
	for spelling, unit := range units {
		guess(spelling, unit)
	}
	for spelling, money := range currencies {
		guess(spelling, of(1, Measure(money.code)))
	}
	return probes
}

// pairProbes read two neighbouring tokens as one: "star play" as StarPlay, "1 500" as 1500, and "84 jou" as 84 days.
func (r reading) pairProbes(a, b Token) []Probe {
	last, next := r.pieces[a.end-1], r.pieces[b.first]
	joined := truncate(a.Text+b.Text, maxWordBytes)
	switch {
	case a.Kind > BareNumber || b.Kind > BareNumber || !next.isInSamePhrase():
		return nil
	case a.Kind == BareNumber && b.Kind == BareNumber:
		if mayBeThousands(last, next) {
			return []Probe{{Term{NumberTerm, joined}, Beginning}}
		}
		return nil
	default:
		return append(unfinishedUnitProbes(last, next), Probe{Term{WordTerm, joined}, Beginning})
	}
}

// isInUnfinishedDaily reports whether token i is part of an ending such as the "per d" of "2 GB per d".
func (r reading) isInUnfinishedDaily(i int) bool {
	for before := i - 1; before >= max(0, len(r.tokens)-3); before-- {
		if r.tokens[before].Kind == Amount {
			ending := strings.TrimSpace(r.folded[r.pieces[r.tokens[before].end-1].end:])
			return slices.ContainsFunc(dailyPhrases, func(phrase string) bool { return strings.HasPrefix(phrase, ending) })
		}
	}
	return false
}
