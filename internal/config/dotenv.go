package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

var (
	lineBreak  = regexp.MustCompile(`\r\n|\r|\n`)
	assignment = regexp.MustCompile(`^(?:export\s+)?([A-Za-z_][\w.-]*)[\s\p{Zs}]*=(.*)$`)
	quoted     = regexp.MustCompile(`^(?:"(.*?)"|'(.*?)')(?:[\s\p{Zs}]+#.*)?$`)
	comment    = regexp.MustCompile(`[\s\p{Zs}]#.*`)
)

// readDotenv returns what it could read, even beside an error.
//
// It does not use godotenv, which expands "$" and "\" in passwords and quotes the file in its errors.
func readDotenv(path string) (map[string]string, error) {
	text, err := readText(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}

	values := map[string]string{}
	var problems []error
	for i, line := range lineBreak.Split(text, -1) {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		name, text, err := parseAssignment(line)
		if err != nil {
			problems = append(problems, fmt.Errorf("%s, line %d: %w", path, i+1, err))
			continue
		}
		values[name] = strings.TrimSpace(text)
	}
	return values, errors.Join(problems...)
}

// parseAssignment takes the value literally, apart from quotes around it and a comment after it.
func parseAssignment(line string) (name, text string, err error) {
	match := assignment.FindStringSubmatch(line)
	if match == nil {
		return "", "", errors.New("want NAME=value")
	}
	name, text = match[1], strings.TrimSpace(match[2])
	if inner := quoted.FindStringSubmatch(text); inner != nil {
		return name, inner[1] + inner[2], nil
	}
	switch first, _ := utf8.DecodeRuneInString(text); first {
	case '"', '\'':
		return "", "", fmt.Errorf("%s: a value that starts with a quote must end with it", name)
	case '“', '”', '„', '‘', '’', '«':
		return "", "", fmt.Errorf("%s: use straight quotes, not typographic ones", name)
	}
	return name, comment.ReplaceAllString(match[2], ""), nil
}

// readText reads UTF-8, or the UTF-16 that a byte-order mark announces.
// Anything else is refused, since a guess at the encoding could change a password.
func readText(path string) (string, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text, _, err := transform.String(unicode.BOMOverride(unicode.UTF8.NewDecoder()), string(raw))
	if err != nil || strings.ContainsAny(text, "\x00\uFFFD") {
		return "", errors.New("not readable as text: save it as UTF-8")
	}
	return text, nil
}
