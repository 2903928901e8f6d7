package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"plangraph/models"
	"plangraph/providers/described"
)

const (
	providersDir = "PLANGRAPH_PROVIDERS_DIR"
	// ReloadlySlug is that of the provider file inside the binary.
	ReloadlySlug = "reloadly"
)

// providerFiles returns Reloadly's if it is on, and those of the folder. If one file is being tried out, it stands for the folder.
func (s *settings) providerFiles() []*described.File {
	var files []*described.File
	if file := s.reloadly(); file != nil {
		files = append(files, file)
	}
	paths := []string{s.fileOnTrial}
	if folder := s.text(providersDir); s.fileOnTrial == "" {
		paths = s.filesIn(folder)
	}
	for _, path := range paths {
		file, err := s.readProviderFile(path)
		switch {
		case err != nil:
			s.problems = append(s.problems, err)
		case file.Profile.Code == ReloadlySlug:
			s.problems = append(s.problems, fmt.Errorf("%s: %s is a built-in provider's slug; give the file another name", path, ReloadlySlug))
		case slices.ContainsFunc(files, func(other *described.File) bool { return other.Profile.Code == file.Profile.Code }):
			s.problems = append(s.problems, fmt.Errorf("%s: another file has the slug %s", path, file.Profile.Code))
		default:
			files, s.warnings = append(files, file), append(s.warnings, file.Warnings...)
		}
	}
	return files
}

// IsProviderFile reports whether a path ends as a provider file's does.
func IsProviderFile(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".yaml" || extension == ".yml"
}

func (s *settings) filesIn(folder string) (paths []string) {
	if folder == "" {
		return nil
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		s.problems = append(s.problems, fmt.Errorf("%s: %w", providersDir, err))
		return nil
	}
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, "."): // editors and Kubernetes keep their own files so
		case IsProviderFile(name):
			paths = append(paths, filepath.Join(folder, name))
		case IsProviderFile(strings.TrimSuffix(name, ".txt")): // as Notepad saves it
			s.warn("%s: %s is ignored; take .txt off its name", providersDir, printableName(name))
		}
	}
	if paths == nil {
		s.warn("%s: the folder has no .yaml file", providersDir)
	}
	return paths
}

func (s *settings) readProviderFile(path string) (*described.File, error) {
	text, err := readText(path)
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return described.Parse(path, text, described.Environment{Setting: s.secretText, CheckSchedule: checkSchedule})
}

func checkSchedule(text string) error {
	_, err := parseSchedule(text)
	return err
}

// reloadly checks the settings itself, so that a mistake names its setting, and not a line of a file that nobody sees.
func (s *settings) reloadly() *described.File {
	const clientID, clientSecret = "RELOADLY_CLIENT_ID", "RELOADLY_CLIENT_SECRET"
	problemsBefore := len(s.problems)
	values := map[string]string{
		clientID:             secret(s, clientID, verbatim),
		clientSecret:         secret(s, clientSecret, verbatim),
		"RELOADLY_CURRENCY":  value(s, "RELOADLY_CURRENCY", "", parseCurrency),
		"RELOADLY_COUNTRIES": strings.Join(value(s, "RELOADLY_COUNTRIES", "", listOf(parseCountry)), ","),
		"RELOADLY_BASE_URL":  value(s, "RELOADLY_BASE_URL", "", parseBaseURL),
		"RELOADLY_AUTH_URL":  value(s, "RELOADLY_AUTH_URL", "", parseBaseURL),
	}
	switch hasID, hasSecret := s.hasSecret(clientID), s.hasSecret(clientSecret); {
	case hasID && !hasSecret:
		s.missing(clientSecret, clientID)
	case hasSecret && !hasID:
		s.missing(clientID, clientSecret)
	}
	if values[clientID] == "" || len(s.problems) > problemsBefore {
		return nil
	}
	file, err := described.Parse(ReloadlySlug+".yaml", described.Reloadly, described.Environment{
		Setting: func(name string) (string, error) { return values[name], nil },
	})
	if err != nil {
		s.problems = append(s.problems, err)
	}
	return file
}

func parseCurrency(text string) (string, error) {
	_, err := models.MinorDigits(strings.ToUpper(text))
	return text, err
}

func parseCountry(text string) (string, error) {
	if region, err := language.ParseRegion(text); err != nil || !region.IsCountry() {
		return "", fmt.Errorf("%.20q is not an ISO 3166 code such as NG", text)
	}
	return text, nil
}
