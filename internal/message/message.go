// Package message holds what the server says to a shopkeeper or a customer. A message stays a name and its values
// until it is put into the reader's language. The wording is in catalog/<area>.<language>.yaml.
package message

import (
	"errors"
	"maps"
	"time"

	"plangraph/models"
)

// countKey is the placeholder whose value chooses among a message's plural forms.
const countKey = "count"

// Message is something to say, in no language yet. The zero Message says nothing.
// Its methods return a copy. Its JSON form is a storage format, so the name and placeholders of a stored message must stay.
type Message struct {
	// Name is an area and a key in that area's files, as in "quote.overBudget".
	Name   string           `json:"name"`
	Values map[string]Value `json:"values,omitempty"`
}

// Value fills one placeholder. At most one of its fields is set.
type Value struct {
	Text    string          `json:"text,omitempty"`
	Number  *int            `json:"number,omitempty"`
	Decimal *models.Decimal `json:"decimal,omitempty"`
	Amount  *models.Money   `json:"amount,omitempty"`
	Time    time.Time       `json:"time,omitzero"`
	Parts   []Message       `json:"parts,omitempty"`
}

// New names a message of the catalog. Give its values in the same expression, where a test compares them with its placeholders.
func New(name string) Message { return Message{Name: name} }

// Verbatim is text that has no translation, such as a provider's own words.
func Verbatim(text string) Message { return New("common.verbatim").Text("text", text) }

// OneOf joins at least one text with "or".
func OneOf(texts []string) Message { return join("common.either", texts) }

// AllOf joins at least one text with "and".
func AllOf(texts []string) Message { return join("common.both", texts) }

func join(name string, texts []string) Message {
	if len(texts) == 1 {
		return Verbatim(texts[0])
	}
	return New(name).Text("first", texts[0]).Part("second", join(name, texts[1:]))
}

// Of returns the message in an error's chain, or else the error's text as it is.
func Of(err error) Message {
	if m, ok := errors.AsType[Message](err); ok {
		return m
	}
	return Verbatim(err.Error())
}

// Refuse returns a refusal that blames an input field, which may be empty.
func Refuse(code models.UserErrorCode, field string, why Message) *models.UserError {
	// A pointer keeps == on two refusals from panicking.
	return &models.UserError{Code: code, Field: models.OptionalText(field), Message: why.String(), Translatable: &why}
}

// Text fills a placeholder with text that is the same in every language: a name, a code, or what somebody typed.
func (m Message) Text(key, text string) Message { return m.with(key, Value{Text: text}) }

// Count fills {count}, and chooses the plural form.
func (m Message) Count(n int) Message { return m.Number(countKey, n) }

// Number fills a placeholder with a whole number.
func (m Message) Number(key string, n int) Message { return m.with(key, Value{Number: &n}) }

// Decimal fills a placeholder with a number that is written with the language's decimal mark.
func (m Message) Decimal(key string, d models.Decimal) Message {
	return m.with(key, Value{Decimal: &d})
}

// Amount fills a placeholder with money.
func (m Message) Amount(key string, amount models.Money) Message {
	return m.with(key, Value{Amount: &amount})
}

// Time fills a placeholder with a moment.
func (m Message) Time(key string, at time.Time) Message { return m.with(key, Value{Time: at}) }

// Part fills a placeholder with another message, or with several, separated by commas.
func (m Message) Part(key string, parts ...Message) Message { return m.with(key, Value{Parts: parts}) }

// List fills a placeholder with texts, separated by commas.
func (m Message) List(key string, texts []string) Message {
	parts := make([]Message, len(texts))
	for i, text := range texts {
		parts[i] = Verbatim(text)
	}
	return m.Part(key, parts...)
}

func (m Message) with(key string, value Value) Message {
	values := make(map[string]Value, len(m.Values)+1)
	maps.Copy(values, m.Values)
	values[key] = value
	return Message{Name: m.Name, Values: values}
}

// IsZero reports whether there is nothing to say.
func (m Message) IsZero() bool { return m.Name == "" }

// String is the message in English, for logs and commands.
func (m Message) String() string { return m.In("") }

// Error lets a message travel as an error. [Of] gets it back.
func (m Message) Error() string { return m.String() }
