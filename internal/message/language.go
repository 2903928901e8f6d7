package message

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/nicksnyder/go-i18n/v2/i18n/template"
)

// Between these, text takes the direction of its own first letter, and is left to right if it has none.
const (
	startIsolate = "\u2068"
	endIsolate   = "\u2069"
)

// IsIsolate reports whether a rune is one of the invisible marks around the values of a right-to-left message.
func IsIsolate(r rune) bool { return strings.ContainsRune(startIsolate+endIsolate, r) }

var placeholder = regexp.MustCompile(`\{\w+\}`)

// In puts the message into the language of a BCP 47 locale, or into English if the catalog lacks that language.
func (m Message) In(locale string) string {
	return reader{language: languageOf(locale), locale: locale}.say(m)
}

// FirstSentenceIn is [Message.In] up to the first full stop of the catalog's wording. One inside a value, as in "St. Lucia", ends nothing.
func (m Message) FirstSentenceIn(locale string) string {
	r := reader{language: languageOf(locale), locale: locale}
	sentence, _, _ := strings.Cut(r.wording(m.Name, m.Values[countKey].Number), ". ")
	return r.fill(sentence, m)
}

// language is one language of the catalog.
type language struct {
	code      string
	messages  map[string]*i18n.Message
	localizer *i18n.Localizer
}

// wording returns a message with its placeholders, in the plural form for count, which may be nil.
func (l language) wording(name string, count *int) string {
	config := &i18n.LocalizeConfig{MessageID: name, TemplateParser: template.IdentityParser{}}
	if count != nil {
		config.PluralCount = *count
	}
	// With an error, Localize still gives its best: the form "other", or the English.
	if text, _ := l.localizer.Localize(config); text != "" {
		return text
	}
	return name // a later release stored it
}

// reader is whom a message is for. The locale's region decides how amounts are written.
type reader struct {
	language
	locale string
}

func (r reader) say(m Message) string {
	if m.IsZero() {
		return ""
	}
	return r.fill(r.wording(m.Name, m.Values[countKey].Number), m)
}

func (r reader) fill(wording string, m Message) string {
	return placeholder.ReplaceAllStringFunc(wording, func(found string) string {
		return r.spell(m.Values[strings.Trim(found, "{}")])
	})
}

func (r reader) spell(value Value) string {
	switch {
	case value.Parts != nil:
		parts := make([]string, len(value.Parts))
		for i, part := range value.Parts {
			parts[i] = r.say(part)
		}
		return strings.Join(parts, r.say(New("common.listSeparator")))
	case value.Number != nil && *value.Number >= 0:
		return strconv.Itoa(*value.Number)
	case value.Number != nil:
		return r.isolate(strconv.Itoa(*value.Number))
	case value.Decimal != nil:
		return r.isolate(strings.Replace(value.Decimal.String(), ".", r.say(New("common.decimalMark")), 1))
	case value.Amount != nil && r.code == english:
		return value.Amount.String() // programs may have come to read this form
	case value.Amount != nil:
		return r.isolate(value.Amount.Formatted(r.locale))
	case !value.Time.IsZero():
		return r.isolate(value.Time.Format(r.say(New("common.timeLayout"))))
	default:
		return r.isolate(value.Text)
	}
}

// isolate keeps a right-to-left sentence from reordering a code, a sign or the groups of a phone number.
func (r reader) isolate(text string) string {
	if text == "" || r.say(New("common.direction")) != "rtl" {
		return text
	}
	return startIsolate + text + endIsolate
}
