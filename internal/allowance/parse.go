package allowance

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/maypok86/otter/v2"

	"plangraph/internal/search"
	"plangraph/models"
)

var (
	unlimitedWords = strings.Fields("unlimited illimite illimites illimitee illimitees अनलिमिटेड")
	// doubtful finds signs that change a number's meaning, as in "<1 GB", "-5", "50%", "2GB+" and ".5 GB", and tariffs such as "1/SMS".
	doubtful = regexp.MustCompile(`[<>~%=?×]|[-–−] ?\d|\+ *$|(^|[ +])[.,]\d|\d ?/ ?(sms|min|[mg]b)`)
	// clauseEnd parts a value into what it says one after another.
	clauseEnd = regexp.MustCompile(`[()\[\];]|[,.] | with `)
	// slowSpeed is what is left when the data is used up. A speed in Mbps counts only after a word such as "then".
	slowSpeed = regexp.MustCompile(`[0-9.]+ ?kb(ps|/s|its?/s)|(reduced|lower|low) speeds?|speeds? (is |will be )?reduce[ds]|debit reduit`)
	fastSpeed = regexp.MustCompile(`[0-9.]+ ?mb(ps|/s|its?/s)`)
	// laterWords begin what holds once the amount is used up.
	laterWords = regexp.MustCompile(`\b(then|thereafter|afterwards|after|post|beyond|puis|ensuite)\b|\+ ?unlimited`)
	// slowdownWords may stand beside a slow speed.
	slowdownWords = strings.Fields("then thereafter afterwards after post beyond puis ensuite which that it is will be to up upto speed speeds reduced throttled usage a")
)

const maxTagBytes = 200

// readings saves reading a tag for every plan and every page: billers use few.
var readings = otter.Must(&otter.Options[models.Attribute, reading]{MaximumSize: 10_000})

func readingOf(tag models.Attribute) reading {
	if len(tag.Name) > maxTagBytes || len(tag.Value) > maxTagBytes {
		return reading{}
	}
	read, isKnown := readings.GetIfPresent(tag)
	if !isKnown {
		read = parseTag(tag)
		readings.Set(tag, read)
	}
	return read
}

// parseTag returns the zero reading unless it understands the whole tag.
func parseTag(tag models.Attribute) reading {
	name, value := parseName(tag.Name), search.Fold(tag.Value)
	if name.subject == nothing || isRoamingOnly(value) {
		return reading{}
	}
	if !strings.ContainsFunc(value, unicode.IsLetter) && name.unit != "" {
		value += " " + name.unit
	}
	// "2 GB (per day)" is one statement, whatever its brackets.
	if stated, ok := parseStatement(value, name); ok {
		return reading{name.subject, []statement{stated}}
	}

	var statements []statement
	slowsDown := false
	for _, clause := range clausesOf(value) {
		if name.subject == data && isSlowdown(clause) {
			slowsDown = true
		} else if stated, ok := parseStatement(clause, name); ok {
			statements = append(statements, stated)
		} else if len(tellingTokens(clause, name.subject)) > 0 || capWords.MatchString(clause) {
			return reading{}
		}
	}
	hasAmount, hasCap, hasUnlimited := false, false, false
	for i := range statements {
		s := &statements[i]
		s.isCap = !s.isUnlimited && (s.isCap || slowsDown)
		hasAmount, hasCap, hasUnlimited = hasAmount || !s.isUnlimited, hasCap || s.isCap, hasUnlimited || s.isUnlimited
	}
	// "Unlimited at 64 kbps" and "2GB/day + Unlimited 5G" leave open how much there is.
	if !hasAmount && (slowsDown || !hasUnlimited) || hasAmount && hasUnlimited && !hasCap {
		return reading{}
	}
	return reading{name.subject, statements}
}

func isRoamingOnly(value string) bool {
	return strings.Contains(value, "roaming") && !strings.Contains(value, "local") && !strings.Contains(value, "std")
}

func clausesOf(value string) (clauses []string) {
	for _, clause := range clauseEnd.Split(value, -1) {
		if at := laterWords.FindStringIndex(clause); at != nil && !isSlowdown(clause) {
			clauses, clause = append(clauses, clause[:at[0]]), clause[at[0]:]
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

// isSlowdown reads clauses such as "then unlimited at 80 kbps" and "64 Kbps post FUP".
func isSlowdown(clause string) bool {
	rest := slowSpeed.ReplaceAllString(clause, " ")
	if laterWords.MatchString(clause) {
		rest = fastSpeed.ReplaceAllString(rest, " ")
	}
	return rest != clause && !slices.ContainsFunc(tellingTokens(rest, data), func(t search.Token) bool {
		return !isUnlimited(t) && !slices.Contains(slowdownWords, t.Text) && t.Text != "daily"
	})
}

// parseStatement reads "unlimited", or a sum of amounts.
func parseStatement(text string, name tagName) (stated statement, ok bool) {
	if doubtful.MatchString(text) {
		return statement{}, false
	}
	stated.isCap = name.isCap || capWords.MatchString(text)
	terms := strings.Split(text, "+")
	for _, term := range terms {
		tokens := tellingTokens(term, name.subject)
		if len(terms) == 1 && len(tokens) > 0 && isUnlimited(tokens[0]) && name.subject != talkTime {
			if len(tokens) == 1 { // "Unlimited (FUP)" has a limit that it does not state
				return statement{isUnlimited: true}, !strings.Contains(text, "fup") && !strings.Contains(text, "fair")
			}
			if capWords.MatchString(text) {
				tokens = tokens[1:]
			}
		}
		p, ok := parsePart(tokens, name.subject)
		if !ok {
			return statement{}, false
		}
		stated.parts = append(stated.parts, p)
		if name.subject == talkTime {
			stated.currency = tokens[0].Quantity.Measure
		}
	}

	renews := func(p part) bool { return p.every != search.Quantity{} }
	if !slices.ContainsFunc(stated.parts, renews) && name.every != (search.Quantity{}) {
		// A sum under a daily name leaves open which of its parts are daily.
		stated.parts[0].every = name.every
		return stated, len(stated.parts) == 1 && name.subject != talkTime
	}
	return stated, name.subject != talkTime || len(stated.parts) == 1 && !renews(stated.parts[0])
}

// tellingTokens leaves out the words that say nothing of how much there is.
func tellingTokens(text string, about subject) []search.Token {
	return slices.DeleteFunc(search.Tokens(capWords.ReplaceAllString(text, " ")), func(t search.Token) bool {
		return t.Kind == search.Word && (subjects[t.Text] == about && !isUnitOfCalls(t) || slices.Contains(plainWords, t.Text))
	})
}

func isUnlimited(t search.Token) bool { return slices.Contains(unlimitedWords, t.Text) }
