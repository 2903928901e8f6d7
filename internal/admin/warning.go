package admin

import (
	"plangraph/internal/message"
	"plangraph/internal/revise"
	"plangraph/models"
)

func inWords(findings []revise.Finding) []models.Warning {
	warnings := make([]models.Warning, len(findings))
	for i, finding := range findings {
		warnings[i] = models.Warning{Code: finding.Code, Count: finding.Plans, Worst: finding.Examples[0], Message: new(wordsOf(finding))}
		for _, example := range finding.Examples {
			warnings[i].Examples = append(warnings[i].Examples, example.Plan)
		}
	}
	return warnings
}

func wordsOf(finding revise.Finding) message.Message {
	plans, example := message.New("common.plans").Count(finding.Plans), exampleOf(finding.Examples[0])
	switch finding.Code {
	case models.WarnLargeMove:
		return message.New("changeset.largeMove").Part("plans", plans).Part("example", example)
	case models.WarnAtCost:
		return message.New("changeset.atCost").Part("plans", plans).Part("example", example)
	case models.WarnAboveFaceValue:
		return message.New("changeset.aboveFaceValue").Part("plans", plans).Part("example", example)
	case models.WarnAbovePublic:
		return message.New("changeset.abovePublic").Part("plans", plans).Part("example", example)
	default:
		return message.New("changeset.costUnknown").Part("plans", plans).Part("example", example)
	}
}

func exampleOf(move models.PriceChange) message.Message {
	name := move.Plan.Record().NameIn("")
	if move.Before == move.After {
		return message.New("changeset.exampleStays").Text("name", name).Amount("price", move.After).Text("list", move.PriceList)
	}
	return message.New("changeset.exampleMoves").Text("name", name).Amount("before", move.Before).Amount("after", move.After).Text("list", move.PriceList)
}
