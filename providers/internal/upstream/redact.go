package upstream

import (
	"cmp"
	"encoding/base64"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"plangraph/providers/internal/wire"
)

const (
	maxLabelRunes   = 64
	maxMessageRunes = 200
	shortestKey     = 10
)

var (
	anyNumber = regexp.MustCompile(`\pN+([.,]\pN+)*( of \pN+([.,]\pN+)*)?`)
	// A count such as "attempt 2 of 5" is no cost, and tells how near a lock-out is.
	smallCount = regexp.MustCompile(`^\d of \d$`)
	fraction   = regexp.MustCompile(`\pN*[.,]\pN+`)
	quotation  = regexp.MustCompile(`\s*"(\\.|[^"\\])*"`)
)

// redactor makes a vendor's words fit for a log: short, on one line, and without credentials or costs.
type redactor struct {
	secrets *strings.Replacer
}

func newRedactor(token string, credentials []string) redactor {
	secrets := spellings(token)
	for _, credential := range credentials {
		secrets = append(secrets, spellings(credential)...)
	}
	// Longest first, since one secret may begin another.
	slices.SortFunc(secrets, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	var pairs []string
	for _, secret := range secrets {
		if secret != "" {
			pairs = append(pairs, secret, "[redacted]")
		}
	}
	return redactor{strings.NewReplacer(pairs...)}
}

// spellings lists the forms in which a vendor may echo a credential.
func spellings(credential string) []string {
	forms := []string{credential, url.QueryEscape(credential), url.PathEscape(credential)}
	if address, err := url.Parse(credential); err == nil && address.Host != "" {
		parts := strings.Split(address.Path, "/")
		for _, values := range address.Query() {
			parts = append(parts, values...)
		}
		// A short part, such as "plans" or a page's size, is no key.
		forms = append(forms, slices.DeleteFunc(parts, func(part string) bool { return len(part) < shortestKey })...)
	}
	if scheme, value, ok := strings.Cut(credential, " "); ok {
		forms = append(forms, spellings(value)...)
		if login, err := base64.StdEncoding.DecodeString(value); err == nil && strings.EqualFold(scheme, "Basic") {
			_, password, _ := strings.Cut(string(login), ":")
			forms = append(forms, password)
		}
	}
	return forms
}

// WithoutSecrets makes text of our own fit for a log, though it may hold a credential or the token, which may be empty.
func (c *Client) WithoutSecrets(text, token string) string {
	return oneLine(newRedactor(token, c.credentials).secrets.Replace(text), 2*maxMessageRunes)
}

// Redact makes words that come from a reply fit for a log. Any number in them may be a cost.
func (c *Client) Redact(text, token string) string {
	return newRedactor(token, c.credentials).message(wire.Loose(text))
}

// label is for a code or a request ID, which needs its digits.
func (r redactor) label(text wire.Loose) string {
	return oneLine(fraction.ReplaceAllString(r.secrets.Replace(string(text)), "#"), maxLabelRunes)
}

// message is for prose, in which any number may be a cost.
func (r redactor) message(text wire.Loose) string {
	masked := anyNumber.ReplaceAllStringFunc(r.secrets.Replace(string(text)), func(number string) string {
		if smallCount.MatchString(number) {
			return number
		}
		return "#"
	})
	return oneLine(masked, maxMessageRunes)
}

// reason is for our own words and those of net/http.
func (r redactor) reason(text string) string {
	return oneLine(r.secrets.Replace(text), maxMessageRunes)
}

// withoutQuotations drops the bytes that net/http quotes from a malformed reply.
func withoutQuotations(text string) string { return quotation.ReplaceAllString(text, "") }

func oneLine(text string, maxRunes int) string {
	var line []rune
	for _, r := range text {
		if len(line) == maxRunes {
			return string(line) + "…"
		}
		if !unicode.IsPrint(r) {
			r = ' '
		}
		line = append(line, r)
	}
	return string(line)
}
