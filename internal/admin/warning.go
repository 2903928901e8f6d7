package admin

import (
	"plangraph/internal/message"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// warnOf puts findings into the outcome.
func (d *draft) warnOf(findings []revise.Finding) error {
	if len(findings) == 0 {
		return nil
	}
	lists, err := d.rows.PriceLists()
	names := map[string]string{}
	for _, list := range lists {
		names[list.Code] = list.Name
	}
	for _, finding := range findings {
		worst := finding.Examples[0]
		warning := models.Warning{Code: finding.Code, Count: finding.Plans, Worst: worst, Message: wording{finding, names[worst.PriceList]}}
		for _, example := range finding.Examples {
			warning.Examples = append(warning.Examples, example.Plan)
		}
		d.Warnings = append(d.Warnings, warning)
	}
	return err
}

// wording waits for the reader's language, in which a plan may have a name of its own.
type wording struct {
	revise.Finding
	// listName is that of the worst example's price list.
	listName string
}

// In implements [models.Translatable].
func (w wording) In(locale string) string {
	plans, example := message.New("common.plans").Count(w.Plans), w.example(locale)
	switch w.Code {
	case models.WarnLargeMove:
		return message.New("changeset.largeMove").Part("plans", plans).Part("example", example).In(locale)
	case models.WarnAtCost:
		return message.New("changeset.atCost").Part("plans", plans).Part("example", example).In(locale)
	case models.WarnAboveFaceValue:
		return message.New("changeset.aboveFaceValue").Part("plans", plans).Part("example", example).In(locale)
	case models.WarnAbovePublic:
		return message.New("changeset.abovePublic").Part("plans", plans).Part("example", example).In(locale)
	default:
		return message.New("changeset.costUnknown").Part("plans", plans).Part("example", example).In(locale)
	}
}

func (w wording) example(locale string) message.Message {
	move := w.Examples[0]
	name, list := move.Plan.Record().NameIn(locale), message.Verbatim(w.listName)
	if w.listName == store.UnnamedPublicList {
		list = message.New("changeset.publicList")
	}
	if move.Before == move.After {
		return message.New("changeset.exampleStays").Text("name", name).Amount("price", move.After).Part("list", list)
	}
	return message.New("changeset.exampleMoves").Text("name", name).Amount("before", move.Before).Amount("after", move.After).Part("list", list)
}
