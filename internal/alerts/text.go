package alerts

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"plangraph/internal/message"
)

// maxTextLength stays below the 4,096 characters of a Telegram message, the smallest limit of the three services.
const maxTextLength = 3800

// textOf puts notices into one message in the language of a locale, a line for each, most urgent first.
func textOf(notices []notice, locale string) string {
	notices = slices.Clone(notices)
	slices.SortStableFunc(notices, func(a, b notice) int { return urgency(a.Kind) - urgency(b.Kind) })
	var lines, leftOut []string
	length, counts := 0, map[string]int{}
	// Each kind may need a line for the starts that are left out, and one for the ends.
	const longestCountLine = 70
	roomForCounts := 2 * len(Kinds()) * longestCountLine
	for _, n := range notices {
		heading, text := wordsOf(n, locale)
		line := message.New("alert.line").Text("heading", heading).Text("text", plain(text)).In(locale)
		if longer := length + len(utf16.Encode([]rune(line))) + 1; longer <= maxTextLength-roomForCounts {
			lines, length = append(lines, line), longer
		} else if counts[heading]++; counts[heading] == 1 {
			leftOut = append(leftOut, heading)
		}
	}
	for _, heading := range leftOut {
		lines = append(lines, message.New("alert.leftOut").Count(counts[heading]).Text("heading", heading).In(locale))
	}
	return strings.Join(lines, "\n")
}

func wordsOf(n notice, locale string) (heading, text string) {
	kind := message.New("alert.kind_" + string(n.Kind))
	if !n.IsEnd {
		return message.New("alert.started").Part("kind", kind).In(locale), n.Message.In(locale)
	}
	what := n.Message.FirstSentenceIn(locale) // without the advice
	return message.New("alert.ended").Part("kind", kind).In(locale), message.New("alert.noLonger").Text("what", what).In(locale)
}

// The three services share no way to escape markup, so its characters are swapped for wide ones that look alike and mean nothing.
var (
	markup = regexp.MustCompile(strings.Join([]string{
		"[<>&@#*~`|$\\\\\\[\\]]", // mentions, links, emphasis, code, tables and formulas
		`\b_+|_+\b`,              // an underscore is emphasis only at the edge of a word
		`\B:[\w+-]+:`,            // emoji
		`://|\B/\b`,              // links, and commands to a bot
		`\.\pL`,                  // bare domain names, which become links
	}, "|"))
	toWide = '！' - '!'
)

// plain keeps a supplier's words from becoming a mention, a link, a new line or any other markup.
func plain(text string) string {
	oneLine := strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) && !message.IsIsolate(r) {
			return ' '
		}
		return r
	}, text)
	return markup.ReplaceAllStringFunc(oneLine, func(found string) string {
		return strings.Map(func(r rune) rune {
			if r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) {
				return r
			}
			return r + toWide
		}, found)
	})
}
