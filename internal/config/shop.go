package config

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxShopNameLength = 80

// Shop is the page for customers. It is off if it has no name.
type Shop struct {
	Name string
	// OrderURL still has its placeholders.
	OrderURL string
}

func (s *settings) shop() Shop {
	const name, orderURL = "PLANGRAPH_SHOP_NAME", "PLANGRAPH_SHOP_ORDER_URL"
	if s.has(orderURL) && !s.has(name) {
		s.missing(name, orderURL)
	}
	return Shop{Name: value(s, name, "", parseShopName), OrderURL: value(s, orderURL, "", parseOrderURL)}
}

func parseShopName(text string) (string, error) {
	if !utf8.ValidString(text) || utf8.RuneCountInString(text) > maxShopNameLength || strings.ContainsFunc(text, unicode.IsControl) {
		return "", fmt.Errorf("a name is one line of at most %d characters, in UTF-8", maxShopNameLength)
	}
	return text, nil
}

var (
	orderPlaceholders = []string{"{text}", "{plan}", "{amount}", "{price}", "{phone}"}
	// inBraces also finds a brace without its partner.
	inBraces = regexp.MustCompile(`\{[^{}]{0,20}\}|[{}]`)
)

func parseOrderURL(text string) (string, error) {
	for _, found := range inBraces.FindAllString(text, -1) {
		if !slices.Contains(orderPlaceholders, found) {
			return "", fmt.Errorf("%q is not one of %s", found, strings.Join(orderPlaceholders, ", "))
		}
	}
	// A host with a placeholder does not parse, so what a customer types cannot choose where the order goes.
	u, err := url.Parse(text)
	switch {
	case err == nil && u.User != nil:
		return "", errors.New("customers see this URL, so it must hold no user name or password")
	case err == nil && (u.Scheme == "https" && u.Hostname() != "" || u.Scheme == "tel" && u.Opaque != ""):
		return text, nil
	default:
		return "", errors.New("give an https or tel URL, such as https://wa.me/213550000000?text={text}, with no placeholder in its host")
	}
}
