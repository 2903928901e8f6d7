package admin

import (
	"context"
	"strconv"
	"strings"

	"plangraph/models"
)

// maxListedErrors keeps one mistake in every edit from making a huge answer.
const maxListedErrors = 100

// Apply makes a changeset, or previews it.
func (a *Admin) Apply(ctx context.Context, input models.ChangesetInput, isPreview bool) (*models.ChangesetPayload, error) {
	return a.answer(ctx, Request{ChangesetInput: input, IsPreview: isPreview})
}

// Undo puts back what a changeset replaced, or previews that.
func (a *Admin) Undo(ctx context.Context, id string, accept []models.WarningCode, isPreview bool) (*models.ChangesetPayload, error) {
	return a.answer(ctx, Request{ChangesetInput: models.ChangesetInput{Accept: accept}, Undoes: &id, IsPreview: isPreview})
}

func (a *Admin) answer(ctx context.Context, request Request) (*models.ChangesetPayload, error) {
	outcome, err := a.Run(ctx, request)
	if err != nil {
		return nil, err
	}
	payload := &models.ChangesetPayload{Changeset: outcome.Changeset, Affected: outcome.Moves.Plans, Changes: outcome.Moves.Largest(), Warnings: outcome.Warnings}
	for _, fault := range outcome.Faults[:min(len(outcome.Faults), maxListedErrors)] {
		located := *fault.UserError
		if fault.Edit != NoEdit {
			located.Field = models.OptionalText(pathTo(fault, request.Edits[fault.Edit]))
		}
		payload.Errors = append(payload.Errors, &located)
	}
	return payload, nil
}

// pathTo gives, for example, "edits.2.setRule.percent".
func pathTo(fault Fault, edit models.Edit) string {
	path := []string{"edits", strconv.Itoa(fault.Edit)}
	if parsed, isValid := parseEdit(edit); isValid {
		path = append(path, parsed.name)
	}
	if isOnlyAnID := edit.DeleteCommission != nil || edit.DeletePromotion != nil; fault.Field != "" && !isOnlyAnID {
		path = append(path, string(fault.Field))
	}
	return strings.Join(path, ".")
}
