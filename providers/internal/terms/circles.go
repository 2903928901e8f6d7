package terms

import (
	"slices"
	"strings"

	"plangraph/models"
	"plangraph/providers/internal/wire"
)

var (
	circleTags = []string{"circle", "circles", "circlename"}
	everywhere = []string{"all", "allcircles", "allindia", "panindia"}
)

// CirclesOf joins the circles whose lists hold a plan with those that its tags name. Nil means everywhere.
func CirclesOf(listedIn []string, tags []models.Attribute) []string {
	names := slices.Clone(listedIn)
	for _, tag := range tags {
		if slices.Contains(circleTags, wire.Fold(tag.Name)) {
			names = append(names, strings.FieldsFunc(tag.Value, isCircleSeparator)...)
		}
	}

	var circles []string
	for _, name := range names {
		switch folded := wire.Fold(name); {
		case slices.Contains(everywhere, folded):
			return nil
		case folded != "" && folded != "na":
			circles = append(circles, strings.Join(strings.Fields(name), " "))
		}
	}
	slices.SortStableFunc(circles, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return slices.CompactFunc(circles, strings.EqualFold)
}

func isCircleSeparator(r rune) bool { return r == ',' || r == ';' || r == '|' }
