package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unicode"
)

// fileSuffix turns a secret's name into that of the setting that says which file holds it.
const fileSuffix = "_FILE"

// settings looks up raw values and collects what is wrong with them, so that all is reported at once.
type settings struct {
	environment, dotenv map[string]string
	problems            []error
	warnings            []string
	// known holds the name of every setting that was asked for. The docs are tested against it.
	known map[string]bool
	// fileOnTrial, if set, is the one provider file to read.
	fileOnTrial string
}

// A parser's error follows the setting's name. That of a secret's parser must not quote the text.
type parser[T any] func(text string) (T, error)

func newSettings(environ []string, dotenv map[string]string) *settings {
	environment := make(map[string]string, len(environ))
	for _, entry := range environ {
		name, text, _ := strings.Cut(entry, "=")
		environment[name] = strings.TrimSpace(text)
	}
	return &settings{environment: environment, dotenv: dotenv, known: map[string]bool{}}
}

// value parses a setting, or its fallback. With neither, it returns the zero value.
func value[T any](s *settings, name, fallback string, parse parser[T]) T {
	return parsed(s, name, cmp.Or(s.text(name), fallback), parse)
}

// secret parses a setting that may also be given as a file.
func secret[T any](s *settings, name string, parse parser[T]) T {
	text, err := s.secretText(name)
	if err != nil {
		s.problems = append(s.problems, err)
	}
	return parsed(s, name, text, parse)
}

func parsed[T any](s *settings, name, text string, parse parser[T]) (result T) {
	if text == "" {
		return result
	}
	result, err := parse(text)
	if err != nil {
		s.problems = append(s.problems, fmt.Errorf("%s: %w", name, err))
	}
	return result
}

func (s *settings) text(name string) string {
	s.known[name] = true
	return cmp.Or(s.environment[name], s.dotenv[name])
}

func (s *settings) has(name string) bool { return s.text(name) != "" }

func (s *settings) hasSecret(name string) bool { return s.has(name) || s.has(name+fileSuffix) }

func (s *settings) secretText(name string) (string, error) {
	fileName := name + fileSuffix
	s.known[name], s.known[fileName] = true, true

	// Either form in the environment wins over both forms in .env.
	source := s.environment
	if source[name] == "" && source[fileName] == "" {
		source = s.dotenv
	}
	text, path := source[name], source[fileName]
	switch {
	case path == "":
		return text, nil
	case text != "":
		return "", fmt.Errorf("%s and %s are both set: keep one", name, fileName)
	}
	text, err := readSecretFile(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", fileName, err)
	}
	return text, nil
}

func readSecretFile(path string) (string, error) {
	text, err := readText(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		// The path is left out, as it may be the secret itself, put into the wrong setting.
		return "", fmt.Errorf("cannot read the file: %w", pathErr.Err)
	}
	text = strings.TrimSpace(text)
	switch {
	case err != nil:
		return "", err
	case text == "":
		return "", errors.New("the file is empty")
	case strings.ContainsFunc(text, unicode.IsControl):
		return "", errors.New("the file must hold one line of text")
	}
	return text, nil
}

// warn reports what is probably a mistake, but does not stop the start.
func (s *settings) warn(format string, args ...any) {
	s.warnings = append(s.warnings, fmt.Sprintf(format, args...))
}

// missing reports a setting without which another one is of no use.
func (s *settings) missing(name, neededBy string) {
	s.problems = append(s.problems, fmt.Errorf("%s is not set, and %s needs it", name, neededBy))
}
