package config

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A name is taken for a setting's if it is off by maxTypos letters, or if it is long, by one in lettersPerTypo.
const maxTypos, lettersPerTypo = 2, 6

// notSettings matches what only looks like one: the tests' variables, and those by which Kubernetes announces a service.
var notSettings = regexp.MustCompile(`^PLANGRAPH_(TEST_\w+|BIN)=|_SERVICE_(HOST|PORT)\w*=|_PORT_\d+_\w+=|_PORT=(tcp|udp)://`)

// warnOfUnknownNames runs after every setting was read, so it needs no list of them.
func (s *settings) warnOfUnknownNames() {
	given := slices.Concat(slices.Collect(maps.Keys(s.environment)), slices.Collect(maps.Keys(s.dotenv)))
	slices.Sort(given)
	for _, name := range slices.Compact(given) {
		text := s.environment[name] + s.dotenv[name]
		if s.known[name] || text == "" || notSettings.MatchString(name+"="+text) {
			continue
		}
		switch meant, isOurs := s.probablyMeant(name); {
		case meant != "":
			s.warn("%s is not a setting, and is ignored; did you mean %s?", printableName(name), meant)
		case isOurs:
			s.warn("%s is not a setting, and is ignored; docs/settings.md lists them all", printableName(name))
		}
	}
}

// probablyMeant returns the nearest setting if one is near, and whether the name begins as some setting's does.
func (s *settings) probablyMeant(given string) (meant string, isOurs bool) {
	name := strings.ToUpper(given)
	// The environment is shared with other programs, but .env is ours.
	if prefixed := "PLANGRAPH_" + name; s.known[prefixed] && s.dotenv[given] != "" {
		return prefixed, true
	}
	prefix, _, _ := strings.Cut(name, "_")
	if prefix == "" { // a shell's own, which would be near any short prefix
		return "", false
	}
	fewestEdits := 0
	for _, known := range slices.Sorted(maps.Keys(s.known)) {
		knownPrefix, _, hasPrefix := strings.Cut(known, "_")
		if !hasPrefix || levenshtein.ComputeDistance(prefix, knownPrefix) > maxTypos && levenshtein.ComputeDistance(name, known) > maxTypos {
			continue
		}
		isOurs = isOurs || prefix == knownPrefix
		edits := levenshtein.ComputeDistance(name, known)
		// With letters only left out or only added, as in PLANGRAPH_DB or PLANGRAPH_DATABASE_URL, any number may be.
		isNear := edits <= max(maxTypos, len(name)/lettersPerTypo) || name != prefix && edits == max(len(name)-len(known), len(known)-len(name))
		isRightForm := !strings.HasSuffix(known, fileSuffix) || strings.Contains(name, "_F")
		if isNear && isRightForm && (meant == "" || edits < fewestEdits) {
			meant, fewestEdits = known, edits
		}
	}
	return meant, isOurs
}

// printableName escapes whatever in a name could steer a terminal or would be invisible.
func printableName(name string) string { return strings.Trim(fmt.Sprintf("%+q", name), `"`) }
