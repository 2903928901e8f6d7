package terms

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"plangraph/internal/search"
	"plangraph/models"
	"plangraph/providers/internal/wire"
)

const (
	maxValidityBytes = 100
	// maxValidityCount keeps even a count of years within 32 bits of days.
	maxValidityCount = 999_999
)

var (
	// validityWord also splits names that are written as one word, such as "planvalidity".
	validityWord = regexp.MustCompile(`validity|validité|duration|durée|package|period|pack|plan|\pL+`)
	// Any other word, as in "OTT validity", makes a tag about one benefit, and not about the plan.
	validityWords = []string{"validity", "validité", "duration", "durée"}
	neutralWords  = strings.Fields("plan pack package recharge period total of the in en s")
)

var (
	// validityPhrase splits "valid for 84 + 14 days (two cycles) days" into its sum, its remark and a unit after that.
	validityPhrase = regexp.MustCompile(`^(?:valid for |up ?to )?([^()]+?)(?: validity| pack| plan)? ?(?:\((.*)\) ?([a-z]*))?\.?$`)
	// validityTerm matches "84", "28-day", "1 calendar month", "28 days * 12 cycles", and "1 month days" with its stray unit.
	validityTerm = regexp.MustCompile(`^(\d{1,6})[ -]?(?:calendar )?(?:([a-z]+)(?: days)?)?(?: ?[*x×] ?(\d{1,3})(?: cycles?)?)?$`)
)

var brackets = strings.NewReplacer("(s)", "s", "[", "(", "]", ")")

// period is a count of units. The unit is empty for a bare number.
type period struct {
	count int64
	unit  models.ValidityUnit
}

// units has each word in the singular.
var units = map[string]period{
	"hour": {1, models.UnitHour}, "hr": {1, models.UnitHour},
	"day": {1, models.UnitDay}, "d": {1, models.UnitDay},
	"week": {7, models.UnitDay}, "wk": {7, models.UnitDay},
	"month": {1, models.UnitMonth}, "mth": {1, models.UnitMonth},
	"year": {1, models.UnitYear}, "yr": {1, models.UnitYear},
}

// namedPeriods lacks "daily", which billers use for an allowance.
var namedPeriods = map[string]period{
	"weekly":        {7, models.UnitDay},
	"calendarmonth": {1, models.UnitMonth},
	"monthly":       {1, models.UnitMonth},
	"quarterly":     {3, models.UnitMonth},
	"halfyearly":    {6, models.UnitMonth},
	"yearly":        {1, models.UnitYear},
	"annual":        {1, models.UnitYear},
}

// ValidityOf gives the first period that a validity tag, or else a subcategory, states.
func ValidityOf(tags []models.Attribute, subcategories []string) *models.Validity {
	var texts []string
	for _, tag := range tags {
		if unit, isValidity := readValidityName(tag.Name); isValidity {
			texts = append(texts, withUnit(tag.Value, unit))
		}
	}
	for _, text := range append(texts, subcategories...) {
		if validity := parseValidity(text); validity != nil {
			return validity
		}
	}
	return nil
}

// readValidityName reads names such as "Plan_Validity", and "Pack validity (days)", which also states the unit.
func readValidityName(name string) (unit string, isValidity bool) {
	for _, word := range validityWord.FindAllString(strings.ToLower(search.SplitAtCapitals(name)), -1) {
		switch _, isUnit := units[strings.TrimSuffix(word, "s")]; {
		case slices.Contains(validityWords, word):
			isValidity = true
		case isUnit && unit == "":
			unit = word
		case !slices.Contains(neutralWords, word):
			return "", false
		}
	}
	return unit, isValidity
}

// withUnit leaves a value that has a unit of its own as it is.
func withUnit(value, unit string) string {
	if unit == "" || strings.ContainsFunc(value, unicode.IsLetter) {
		return value
	}
	return value + " " + unit
}

// parseValidity returns nil unless the whole text is a period: "2 GB/day" is none.
func parseValidity(text string) *models.Validity {
	if len(text) > maxValidityBytes {
		return nil
	}
	plain := strings.Join(strings.Fields(strings.Map(models.ASCIIDigit, strings.ToLower(text))), " ")
	phrase := validityPhrase.FindStringSubmatch(brackets.Replace(plain))
	if phrase == nil {
		return nil
	}
	total := parseSum(phrase[1])
	// Some billers put "days" after every value. It is the unit only of a value that has none.
	if lastWord := phrase[3]; lastWord != "" {
		if _, isUnit := units[strings.TrimSuffix(lastWord, "s")]; !isUnit {
			return nil
		}
		if total.unit == "" {
			total = parseSum(phrase[1] + " " + lastWord)
		}
	}
	if total.unit == "" { // "336 (28 days * 12 cycles)" has its unit in the remark, which must agree
		if remark := parseSum(phrase[2]); remark.count == total.count {
			total = remark
		}
	}
	if total.unit == "" || total.count < 1 || total.count > maxValidityCount {
		return nil
	}
	return &models.Validity{Count: int(total.count), Unit: total.unit, Text: text}
}

// parseSum returns the zero period for anything but terms joined by plus signs.
func parseSum(text string) period {
	var total period
	unit := period{count: 1}
	// From the right, since the 84 of "84 + 14 days" takes the unit that follows it.
	for i, part := range slices.Backward(strings.Split(text, "+")) {
		count, ownUnit, ok := parseTerm(strings.TrimSpace(part))
		unit = cmp.Or(ownUnit, unit)
		term := period{count * unit.count, unit.unit}
		switch {
		case !ok, term.count+total.count > maxValidityCount, i > 0 && term.unit == "":
			return period{}
		case total.count == 0 || total.unit == term.unit:
			total = period{total.count + term.count, term.unit}
		default:
			total = period{total.days() + term.days(), models.UnitDay}
		}
	}
	return total
}

// parseTerm reads "2 weeks" as 2 of 7 days. The unit of a bare number is the zero period.
func parseTerm(text string) (count int64, unit period, ok bool) {
	match := validityTerm.FindStringSubmatch(text)
	if match == nil {
		unit, ok = namedPeriods[wire.Fold(text)]
		return 1, unit, ok
	}
	count, _ = strconv.ParseInt(match[1], 10, 64)
	times, _ := strconv.ParseInt(cmp.Or(match[3], "1"), 10, 64)
	unit, ok = units[strings.TrimSuffix(match[2], "s")]
	return count * times, unit, ok || match[2] == ""
}

func (p period) days() int64 {
	return int64(models.Validity{Count: int(p.count), Unit: p.unit}.Days())
}
