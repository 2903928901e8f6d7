package admin

import (
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"plangraph/internal/message"
	"plangraph/models"
)

const (
	// faultsWithGuesses is small, because each guess at a mistyped ID may read the IDs of all plans.
	faultsWithGuesses = 5
	maxGuesses        = 3
	// A name may be misspelt by one letter in so many.
	lettersPerTypo = 5
)

// addGuesses makes the first few refusals of an ID that names nothing offer those that were probably meant.
func (d *draft) addGuesses(edits []parsedEdit) error {
	for i, fault := range d.Faults[:min(len(d.Faults), faultsWithGuesses)] {
		if fault.UserError != errUnknownTarget {
			continue
		}
		guesses, err := d.guessTargets(edits[fault.Edit].key.ID)
		if err != nil {
			return err
		}
		unknown := message.New("rule.unknownTarget")
		why := message.New("rule.likeThese").Part("refusal", unknown)
		if len(guesses) > 0 {
			why = message.New("rule.didYouMean").Part("refusal", unknown).Part("guesses", message.OneOf(guesses[:min(len(guesses), maxGuesses)]))
		}
		d.Faults[i].UserError = message.Refuse(models.NotFound, "target", why)
	}
	return nil
}

// guessTargets looks for a name or a code in any case, whatever kind and provider were typed before it.
func (d *draft) guessTargets(typed string) ([]string, error) {
	providers, err := d.rows.ProviderList()
	name := bareName(typed, providers)
	if err != nil || name == "" {
		return nil, err
	}
	idsByName, err := d.providersAndOperatorsByName(providers)
	if err != nil || len(idsByName[name]) > 0 {
		return idsByName[name], err
	}

	guesses, err := d.rows.PlanIDsEndingIn(":"+name, maxGuesses)
	if err != nil || len(guesses) > 0 {
		return guesses, err
	}

	fewestTypos := len(name) / lettersPerTypo
	for known, ids := range idsByName {
		if typos := levenshtein.ComputeDistance(name, known); typos < fewestTypos {
			fewestTypos, guesses = typos, slices.Clone(ids)
		} else if typos == fewestTypos {
			guesses = append(guesses, ids...)
		}
	}
	slices.Sort(guesses)
	return slices.Compact(guesses), nil
}

// bareName gives "mobilis" for "Operator:OneClickDz:Mobilis ", and "b1:7" for "plan:digiledge:B1:7".
func bareName(typed string, providers []*models.Provider) string {
	const longestName = 200
	parts := strings.Split(strings.ToLower(strings.ToValidUTF8(typed[:min(len(typed), longestName)], "")), ":")
	for i := range parts {
		parts[i] = strings.Trim(parts[i], " \t\r\n\u00a0\"'")
	}
	kinds := []models.NodeKind{models.ProviderNode, models.OperatorNode, models.PlanNode}
	if len(parts) > 1 && slices.Contains(kinds, models.NodeKind(strings.TrimSuffix(parts[0], "s"))) {
		parts = parts[1:]
	}
	if len(parts) > 1 && slices.ContainsFunc(providers, func(provider *models.Provider) bool {
		return levenshtein.ComputeDistance(parts[0], provider.Slug()) <= len(provider.Slug())/lettersPerTypo
	}) {
		parts = parts[1:]
	}
	return strings.Join(parts, ":")
}

// providersAndOperatorsByName files each ID under its code and its name, in lower case.
func (d *draft) providersAndOperatorsByName(providers []*models.Provider) (map[string][]string, error) {
	ids := map[string][]string{}
	file := func(id string, names ...string) {
		for _, name := range names {
			if name = strings.ToLower(name); !slices.Contains(ids[name], id) {
				ids[name] = append(ids[name], id)
			}
		}
	}
	for _, provider := range providers {
		file(provider.ID, provider.Slug(), provider.Name())
	}
	operators, err := d.rows.EveryOperator()
	for _, id := range slices.Sorted(maps.Keys(operators)) {
		operator := operators[id]
		file(operator.ID, operator.Code, operator.Name)
	}
	return ids, err
}
