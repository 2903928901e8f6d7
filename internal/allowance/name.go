package allowance

import (
	"regexp"
	"slices"
	"strings"

	"plangraph/internal/search"
)

// subjects are the words that say what a tag is about.
var subjects = map[string]subject{
	"data": data, "internet": data, "donnees": data, "डेटा": data,
	"sms": sms, "smses": sms, "messages": sms,
	"call": calls, "calls": calls, "calling": calls, "voice": calls, "minutes": calls, "mins": calls, "appels": calls,
	"talktime": talkTime, "talk": talkTime,
}

var (
	// plainWords do not narrow an allowance, as "night" or "on-net" would.
	plainWords = strings.Fields(`allowance benefit benefits quota limit included total overall in all free truly of and at the time value volume
		mobile outgoing pack plan local std national domestic roaming any network networks 2g 3g 4g 5g de`)
	// narrowingNames are plain in a value such as "Unlimited local & roaming", but not in a name such as "5G data".
	narrowingNames = strings.Fields("roaming 5g")
	// capWords say that an amount is how much comes at full speed.
	capWords = regexp.MustCompile(`\b((high|hi|full)[-_ ]?speed|haut debit|fup|fair[-_ ]?us(e|age)( policy)?)\b`)
)

// tagName is what a tag's name says of its value.
type tagName struct {
	subject subject
	every   search.Quantity
	// unit is for a value that is a bare number, under a name such as "Data (GB)".
	unit  string
	isCap bool
}

// parseName goes by the words, so it reads "Voice calls" and "Data at high speed*", but not "Night data" or "Data speed".
func parseName(text string) tagName {
	text = strings.ReplaceAll(search.Fold(search.SplitAtCapitals(text)), "_", " ")
	name := tagName{isCap: capWords.MatchString(text)}
	tokens := search.Tokens(capWords.ReplaceAllString(text, " "))
	for len(tokens) > 0 {
		if every, length := renewalAt(tokens); length > 0 && name.every == (search.Quantity{}) {
			name.every, tokens = every, tokens[length:]
			continue
		}
		word := tokens[0].Text
		tokens = tokens[1:]
		named, isUnit := subjects[word], search.IsUnit(word)
		if isUnit {
			name.unit = word
		}
		switch _, isPeriod := search.PeriodNamed(word); {
		case named != nothing && (name.subject == nothing || name.subject == named):
			name.subject = named
		case named != nothing, isPeriod, slices.Contains(narrowingNames, word), !isUnit && !slices.Contains(plainWords, word):
			return tagName{}
		}
	}
	return name
}

// renewalAt returns how many of the first tokens say how often an allowance renews, or 0.
func renewalAt(tokens []search.Token) (every search.Quantity, length int) {
	for length = 1; length <= min(2, len(tokens)); length++ {
		if every, ok := parseRenewal(tokens[:length]); ok {
			return every, length
		}
	}
	return search.Quantity{}, 0
}
