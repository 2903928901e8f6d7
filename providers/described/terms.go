package described

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"plangraph/models"
	"plangraph/providers/internal/terms"
	"plangraph/providers/internal/wire"
)

// maxItems bounds a plan's tags and each of its lists.
const maxItems = 1000

func (p *plan) billerTerms() *models.BillerTerms {
	t := &models.BillerTerms{Tags: p.tags()}
	setCategories(t, p.texts("category", p.fields["category"]))

	var circles []models.Attribute
	for _, text := range p.texts("circles", p.fields["circles"]) {
		circles = append(circles, models.Attribute{Name: "circles", Value: text})
	}
	t.Circles = terms.CirclesOf(nil, append(circles, t.Tags...))

	validity := spellPeriod(p.text("validity"))
	for _, tag := range append([]models.Attribute{{Name: "validity", Value: validity}}, t.Tags...) {
		if t.Validity = p.validities.of(tag); t.Validity != nil {
			break
		}
	}
	return t
}

var (
	// shortPeriod matches a bare number of days, and an ISO 8601 period of one unit, such as P30D or PT24H.
	shortPeriod = regexp.MustCompile(`^(PT?)?(\d+)([A-Z]?)$`)
	shortUnits  = map[string]string{"": "day", "PD": "day", "PW": "week", "PM": "month", "PY": "year", "PTH": "hour"}
)

// spellPeriod puts such a period into words, since customers see a validity's text. Any other text stays as it is.
func spellPeriod(text string) string {
	match := shortPeriod.FindStringSubmatch(text)
	if match == nil || shortUnits[match[1]+match[3]] == "" {
		return text
	}
	count, unit := match[2], shortUnits[match[1]+match[3]]
	if count != "1" {
		unit += "s"
	}
	return count + " " + unit
}

// validities remembers what each tag states. A list repeats a few, and reading one is slow.
type validities map[models.Attribute]*models.Validity

func (v validities) of(tag models.Attribute) *models.Validity {
	const mostRemembered = 10_000
	validity, isKnown := v[tag]
	if !isKnown {
		if validity = terms.ValidityOf([]models.Attribute{tag}, nil); len(v) < mostRemembered {
			v[tag] = validity
		}
	}
	return validity
}

// texts takes a single text for a list of itself, and leaves out blanks.
func (p *plan) texts(key string, value any) []string {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	if len(items) > maxItems {
		p.refuse("%s has more than %d items", key, maxItems)
		return nil
	}
	var texts []string
	for _, item := range items {
		text, ok := identifier(item)
		if !ok && !isBlank(item) {
			p.refuse("%s holds something that is not text", key)
		}
		if text = wire.Shown(text); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

// tags come by name, since a JSON object has no order.
func (p *plan) tags() []models.Attribute {
	object, isObject := p.fields["tags"].(map[string]any)
	if !isObject && !isBlank(p.fields["tags"]) || len(object) > maxItems {
		p.refuse(`tags is not an object such as { Data: "2 GB" }, of at most %d keys`, maxItems)
		return nil
	}
	var tags []models.Attribute
	for _, name := range sortedKeys(object) {
		if value := strings.Join(p.texts("tags", object[name]), ", "); value != "" {
			tags = append(tags, models.Attribute{Name: wire.Shown(name), Value: value})
		}
	}
	return tags
}

func (p *plan) subscriptionTerms() *models.SubscriptionTerms {
	t := &models.SubscriptionTerms{Frequency: terms.FrequencyOf(p.text("frequency"))}
	if days := p.number("trialDays", ""); days != nil {
		if !days.IsInteger() || days.Sign() < 0 || days.Floor() > math.MaxInt32 {
			p.refuse("trialDays is not a whole number of days")
		}
		t.TrialDays = int(days.Floor())
	}
	return t
}

// setCategories makes the first by name the category, so that the order of a list's rows changes no plan.
func setCategories(t *models.BillerTerms, names []string) {
	t.Category, t.Subcategories = "", nil
	slices.Sort(names)
	if names = slices.Compact(slices.DeleteFunc(names, func(name string) bool { return name == "" })); len(names) > 0 {
		t.Category = models.OptionalText(names[0])
	}
	if len(names) > 1 {
		t.Subcategories = names[1:]
	}
}

// mergeRepeats makes one plan of two rows that differ only in their categories and circles.
func mergeRepeats(first, repeat *models.Listing) {
	a, b := first.BillerTerms, repeat.BillerTerms
	if a == nil || b == nil {
		return
	}
	setCategories(a, slices.Concat([]string{string(a.Category), string(b.Category)}, a.Subcategories, b.Subcategories))
	if a.Circles != nil && b.Circles != nil {
		a.Circles = terms.CirclesOf(slices.Sorted(slices.Values(slices.Concat(a.Circles, b.Circles))), nil)
	} else {
		a.Circles = nil // one of the rows is sold everywhere
	}
	b.Category, b.Subcategories, b.Circles = a.Category, a.Subcategories, a.Circles
}
