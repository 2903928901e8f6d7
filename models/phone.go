package models

import (
	"net/url"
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

// PhoneNumber is a mobile number.
type PhoneNumber struct {
	// MSISDN has ten digits in Algeria, the first of them 0. Elsewhere it is in the form of E.164, with its plus sign.
	MSISDN string
	// Network is empty outside Algeria.
	Network Network
	// Country is an ISO 3166 code.
	Country string
}

// ParsePhoneNumber reads an Algerian number as people type or paste it.
func ParsePhoneNumber(typed string) (PhoneNumber, bool) {
	match := mobileNumber.FindStringSubmatch(DialledDigits(typed))
	if match == nil {
		return PhoneNumber{}, false
	}
	msisdn := "0" + match[1]
	return PhoneNumber{MSISDN: msisdn, Network: networkByPrefix[msisdn[:2]], Country: "DZ"}, true
}

// DialledDigits drops the spacing and punctuation of a number as people type or paste it. Anything else stays.
func DialledDigits(typed string) string { return strings.Map(dialled, withoutLink(typed)) }

// OperatorID names the retail operator of an Algerian number. It is empty for any other.
func (p PhoneNumber) OperatorID() string {
	if p.Network == "" {
		return ""
	}
	return OperatorID(OneClickDz, string(p.Network))
}

// withoutLink takes the number out of a link such as "tel:%2B213661234567;ext=1".
func withoutLink(text string) string {
	scheme, rest, isLink := strings.Cut(text, ":")
	if !isLink || !strings.EqualFold(strings.Map(dialled, scheme), "tel") {
		return text
	}
	number, _, _ := strings.Cut(rest, ";")
	if unescaped, err := url.PathUnescape(number); err == nil {
		return unescaped
	}
	return number
}

// unspoken holds spaces and dashes, and the invisible marks that come along when a number is copied from a chat or from Arabic text.
var unspoken = []*unicode.RangeTable{
	unicode.White_Space, unicode.Dash, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point, unicode.Me,
}

// dialled drops what is not part of a number, and turns other forms of digits and of the plus sign into ASCII.
func dialled(r rune) rune {
	const fullWidthOffset = '！' - '!'
	if '！' <= r && r <= '～' {
		r -= fullWidthOffset
	}
	switch {
	case '0' <= r && r <= '9', 'a' <= r && r <= 'z':
		return r
	case strings.ContainsRune("﹢➕", r):
		return '+'
	case unicode.In(r, unspoken...), strings.ContainsRune("./()", r):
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
