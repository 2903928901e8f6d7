package allowance

import (
	"math"
	"slices"
	"strings"

	"plangraph/internal/search"
	"plangraph/models"
)

var (
	measures     = map[subject]search.Measure{data: search.Megabytes, sms: search.Messages, calls: search.Minutes}
	renewalWords = strings.Fields("per a every each par")
	oneDay       = search.Quantity{Thousandths: 1000, Measure: search.Days}
)

// isUnitOfCalls finds the minutes of "200 local minutes".
func isUnitOfCalls(t search.Token) bool { return t.Text == "minutes" || t.Text == "mins" }

// parsePart reads an amount, and the period after which it renews.
func parsePart(tokens []search.Token, about subject) (p part, ok bool) {
	if len(tokens) == 2 && tokens[0].Kind == search.Daily {
		tokens = []search.Token{tokens[1], tokens[0]}
	}
	if len(tokens) == 0 || tokens[0].Kind != search.Amount && tokens[0].Kind != search.BareNumber {
		return part{}, false
	}
	amount, rest := tokens[0].Quantity, tokens[1:]
	if amount.Measure == "" && len(rest) > 0 && isUnitOfCalls(rest[0]) {
		amount.Measure, rest = search.Minutes, rest[1:]
	}
	p.thousandths = amount.Thousandths
	p.every, ok = parseRenewal(rest)
	return p, ok && isAmountOf(amount, about)
}

// isAmountOf wants a unit for data and calls, since "107" could be minutes or rupees.
func isAmountOf(amount search.Quantity, about subject) bool {
	isInRange := amount.Thousandths >= 1000 && amount.Thousandths/1000 < math.MaxInt32
	switch about {
	case data:
		return amount.Measure == measures[data] && isInRange
	case talkTime:
		_, err := models.MinorDigits(string(amount.Measure))
		return amount.Thousandths > 0 && (amount.Measure == "" || err == nil)
	default:
		return (amount.Measure == measures[about] || amount.Measure == "" && about == sms) && isInRange && amount.Thousandths%1000 == 0
	}
}

// parseRenewal reads "/day", "/14 days", "per month" or "weekly". No tokens mean no renewal.
func parseRenewal(tokens []search.Token) (every search.Quantity, ok bool) {
	if len(tokens) == 0 {
		return search.Quantity{}, true
	}
	last := tokens[len(tokens)-1]
	isIntroduced := len(tokens) == 1 && strings.Contains(last.Gap, "/") || len(tokens) == 2 && slices.Contains(renewalWords, tokens[0].Text)
	switch last.Kind {
	case search.Daily:
		return oneDay, len(tokens) == 1
	case search.Amount:
		every = last.Quantity
	default:
		every, _ = search.PeriodNamed(last.Text)
		isIntroduced = isIntroduced || len(tokens) == 1 && strings.HasSuffix(last.Text, "ly")
	}
	return every, isIntroduced && every.Days() > 0 && every.Measure != search.Hours
}
