// Package allowance reads what a plan includes from its biller's tags, and works out prices per day and per GB.
//
// Descriptions are never read, as "up to 2GB of backup" is no allowance. A tag counts only if every word of it
// is understood: no answer is better than a guess. Nothing here is stored, so a better rule needs no new sync.
package allowance

import (
	"cmp"

	"plangraph/internal/search"
	"plangraph/models"
)

// Data is in MB. Like the other allowances, it is nil unless the tags state it clearly.
func Data(l *models.Listing) *models.Allowance { return find(l, data) }

// SMS counts messages.
func SMS(l *models.Listing) *models.Allowance { return find(l, sms) }

// Calls is in minutes.
func Calls(l *models.Listing) *models.Allowance { return find(l, calls) }

// TalkTime is the credit that a plan gives, in the plan's currency.
func TalkTime(l *models.Listing) *models.Money {
	if l.BillerTerms == nil || l.FaceValue == nil {
		return nil
	}
	var found *models.Money
	for _, tag := range l.Tags {
		read := readingOf(tag)
		if read.subject != talkTime {
			continue
		}
		for _, stated := range read.statements {
			if stated.currency != "" && stated.currency != search.Measure(l.FaceValue.Currency) {
				continue
			}
			credit, err := models.NewMoney(models.NewDecimal(stated.parts[0].thousandths, -3), l.FaceValue.Currency)
			if err != nil || found != nil && credit != *found {
				return nil
			}
			found = &credit
		}
	}
	return found
}

// SubjectOf returns "data", "sms", "calls" or "talktime" if a tag states that clearly, and else nothing.
func SubjectOf(tag models.Attribute) string { return string(readingOf(tag).subject) }

// find reads together all that the tags state of one subject. It returns nil if any two statements disagree.
func find(l *models.Listing, wanted subject) *models.Allowance {
	if l.BillerTerms == nil {
		return nil
	}
	var unlimited, found *models.Allowance
	// source is the statement that found began as. One with a daily amount says most, and so is preferred.
	var source statement
	hasCap := false
	for _, tag := range l.Tags {
		read := readingOf(tag)
		if read.subject != wanted {
			continue
		}
		for _, stated := range read.statements {
			next := stated.over(l.Validity)
			next.Text, hasCap = tag.Value, hasCap || stated.isCap
			switch {
			case next.IsUnlimited:
				unlimited = cmp.Or(unlimited, next)
			case found == nil:
				found, source = next, stated
			case found.PerDay == nil && next.PerDay != nil:
				found, source, next = next, stated, found
				fallthrough
			default:
				if !source.agrees(found, next, l.Validity) {
					return nil
				}
				found.Total = cmp.Or(found.Total, next.Total)
			}
		}
	}
	if unlimited != nil && found != nil && !hasCap {
		return nil
	}
	return cmp.Or(found, unlimited)
}

// agrees compares own, which came from the statement, with another allowance.
func (s statement) agrees(own, other *models.Allowance, validity *models.Validity) bool {
	switch {
	case other.PerDay != nil && !areAlike(own.PerDay, other.PerDay):
		return false
	case validity == nil && other.Total == nil:
		return other.PerDay != nil || own.PerDay == nil && own.Total == nil
	case validity == nil && own.Total == nil:
		return s.addsUpTo(*other.Total)
	default:
		return areAlike(own.Total, other.Total)
	}
}

// areAlike allows half a percent, because a day's data is rounded before it is multiplied into a total.
func areAlike(x, y *int) bool {
	return x == nil && y == nil || x != nil && y != nil && max(*x-*y, *y-*x) <= *x/200
}
