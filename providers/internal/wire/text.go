package wire

import (
	"bytes"
	"encoding/json"
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"plangraph/models"
)

// Text is a string, number or boolean as text to show: trimmed, valid UTF-8, and with no control
// characters but white space.
type Text string

// UnmarshalJSON implements [json.Unmarshaler].
func (t *Text) UnmarshalJSON(data []byte) error {
	text, ok := scalar(data)
	if !ok {
		return unreadable[Text]()
	}
	*t = Text(Clean(text))
	return nil
}

// Loose is a trimmed string or number. Any other value leaves it empty, so it never fails its object.
type Loose string

// UnmarshalJSON implements [json.Unmarshaler].
func (l *Loose) UnmarshalJSON(data []byte) error {
	*l = ""
	if data[0] == '"' {
		text, _ := scalar(data)
		*l = Loose(text)
	} else if number, err := models.ParseNumber(string(data)); err == nil {
		*l = Loose(number.Reduce().String()) // 2862.0 is the ID 2862
	}
	return nil
}

// Verbatim is like [Text], but keeps a list or an object as compact JSON.
type Verbatim string

// UnmarshalJSON implements [json.Unmarshaler].
func (v *Verbatim) UnmarshalJSON(data []byte) error {
	var compact bytes.Buffer
	if err := json.Compact(&compact, data); err != nil {
		return err
	}
	text := compact.String()
	if data[0] != '[' && data[0] != '{' {
		text, _ = scalar(data)
	}
	*v = Verbatim(Clean(text))
	return nil
}

// Clean makes a [Text] of any string.
func Clean(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && !unicode.IsSpace(r) {
			return -1
		}
		return r
	}, text))
}

// entity needs its semicolon. A browser would also read "A&copy" as "A©".
var entity = regexp.MustCompile(`&#?[0-9A-Za-z]{1,32};`)

// Shown is a name or a description as people should read it: some providers escape theirs for HTML, even twice.
// It is not for codes, which must go back to the provider as they came.
func Shown[S ~string](text S) string {
	shown := string(text)
	for i := 0; i < 2 && strings.Contains(shown, "&"); i++ {
		shown = entity.ReplaceAllStringFunc(shown, func(written string) string {
			// A longer result comes from an entity that only begins the word, as &copy does in "&copyright;".
			if meant := html.UnescapeString(written); utf8.RuneCountInString(meant) == 1 {
				return meant
			}
			return written
		})
	}
	return Clean(shown)
}

// Fold keeps letters and digits, in lower case, so that "Plan_Validity" and "plan validity " are one name.
func Fold[S ~string](name S) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, string(name))
}

// scalar gives the trimmed text of a JSON value. It reports false for a list or object that holds something.
func scalar(data []byte) (string, bool) {
	switch {
	case isBlank(data):
		return "", true
	case data[0] == '[' || data[0] == '{':
		return "", false
	case data[0] != '"':
		return string(data), true
	case bytes.IndexByte(data, '\\') < 0 && utf8.Valid(data):
		return string(bytes.TrimSpace(data[1 : len(data)-1])), true
	}
	var text string
	err := json.Unmarshal(data, &text)
	return strings.TrimSpace(text), err == nil
}
