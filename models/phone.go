package models

import (
	"regexp"
	"strings"
	"unicode"
)

// Network is an Algerian mobile network. Its value is the code of its retail operator.
type Network string

// The networks that a number's prefix reveals.
const (
	Mobilis Network = "Mobilis"
	Djezzy  Network = "Djezzy"
	Ooredoo Network = "Ooredoo"
)

var (
	networkByPrefix = map[string]Network{"05": Ooredoo, "06": Mobilis, "07": Djezzy}
	mobileNumber    = regexp.MustCompile(`^(?:(?:\+|00)?213)?0?([567][0-9]{8})$`)
)

// PhoneNumber is an Algerian mobile number.
type PhoneNumber struct {
	// MSISDN has ten digits, the first of them 0.
	MSISDN  string
	Network Network
}

// ParsePhoneNumber reads a number as people type or paste it.
func ParsePhoneNumber(typed string) (PhoneNumber, bool) {
	match := mobileNumber.FindStringSubmatch(strings.Map(dialled, typed))
	if match == nil {
		return PhoneNumber{}, false
	}
	msisdn := "0" + match[1]
	return PhoneNumber{MSISDN: msisdn, Network: networkByPrefix[msisdn[:2]]}, true
}

// OperatorID names the number's retail operator.
func (p PhoneNumber) OperatorID() string { return OperatorID(OneClickDz, string(p.Network)) }

// dialled drops separators, and the direction marks that come along when a number is copied from Arabic text.
func dialled(r rune) rune {
	if unicode.In(r, unicode.White_Space, unicode.Pd, unicode.Cf) || strings.ContainsRune("./()", r) {
		return -1
	}
	return ASCIIDigit(r)
}

// ASCIIDigit turns an Arabic, Persian, Devanagari or full-width digit into 0 to 9, and leaves other runes alone.
func ASCIIDigit(r rune) rune {
	for _, zero := range [...]rune{'٠', '۰', '०', '０'} {
		if zero <= r && r <= zero+9 {
			return '0' + r - zero
		}
	}
	return r
}
