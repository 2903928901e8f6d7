package sheet

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"plangraph/internal/admin"
	"plangraph/internal/message"
	"plangraph/internal/revise"
	"plangraph/internal/spreadsheet"
	"plangraph/internal/store"
	"plangraph/models"
)

// Request is a sheet to import.
type Request struct {
	File  []byte
	Apply bool
	// EditedOnly skips what is as an export wrote it, and refuses to replace what has changed since.
	EditedOnly bool
	// Fingerprint, if set, is that of a preview. The sheet is applied only if the file and the rules are still as they were then.
	Fingerprint string
	// MustAccept applies the sheet only if Accept holds the code of each warning about its prices.
	MustAccept bool
	Accept     []models.WarningCode
	// Locale chooses the language of the result.
	Locale     string
	OnProgress func(Progress)
}

func (r Request) report(stage Stage) func(done, total int) {
	return func(done, total int) {
		if r.OnProgress != nil {
			r.OnProgress(Progress{stage, done, total})
		}
	}
}

// Import previews a sheet, or applies all its rows as one changeset. Whatever is wrong with the sheet is in the result, and is no error.
func Import(ctx context.Context, s *store.Store, request Request) (*Result, error) {
	book, err := spreadsheet.Read(request.File, spreadsheet.Options{IsHeader: isHeader, OnProgress: func(done, total int) error {
		request.report(Reading)(done, total)
		return ctx.Err()
	}})
	if errors.Is(err, spreadsheet.ErrNoHeader) {
		err = message.New("sheet.noHeader")
	}
	if why, isFault := errors.AsType[message.Message](err); isFault {
		said := &problems{locale: request.Locale}
		said.refuse(place{}, why)
		return newResult(said), nil
	}
	if err != nil {
		return nil, err
	}
	result, err := importBook(ctx, s, book, request)
	if !errors.Is(err, errRulesChanged) {
		return result, err
	}
	request.Apply = false
	if result, err = importBook(ctx, s, book, request); err == nil && result.Status == Previewed {
		result.Status = RulesChanged
	}
	return result, err
}

var errRulesChanged = errors.New("the rules have changed")

func importBook(ctx context.Context, s *store.Store, book *spreadsheet.Book, request Request) (*Result, error) {
	// The checkpoint is read first, so that any change to the rules that the sheet is compared with is noticed.
	changesets := admin.New(s)
	checkpoint, err := changesets.Checkpoint(ctx)
	if err != nil {
		return nil, err
	}
	ofRequest := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%x %t", sha256.Sum256(request.File), request.EditedOnly)))
	if request.Apply && request.Fingerprint != "" {
		var isSameRequest bool
		if checkpoint, isSameRequest = strings.CutPrefix(request.Fingerprint, ofRequest); !isSameRequest {
			return nil, errRulesChanged
		}
	}
	c, err := readCatalog(ctx, s)
	if err != nil {
		return nil, err
	}
	said := &problems{locale: request.Locale}
	tables := tablesOf(book, said)
	cp, err := compare(ctx, tables, c, request, said)
	if err != nil {
		return nil, err
	}
	outcome, err := changesets.Run(ctx, cp.changeset(request, checkpoint))
	if err != nil {
		return nil, err
	}
	status := Previewed
	if request.Apply {
		status = Applied
	}
	for _, fault := range outcome.Faults {
		switch {
		case fault.Code == models.NeedsConfirmation:
			status = NeedsConfirmation
		case fault.Edit == admin.NoEdit, fault.Code == models.Conflict:
			return nil, errRulesChanged
		default:
			cp.refuseEdit(fault)
		}
	}

	result := newResult(said)
	for _, t := range tables {
		result.Columns = append(result.Columns, t.describeColumns(request.Locale)...)
	}
	if result.Rows, result.UneditedRows = countRows(tables), cp.unedited; result.Status == Faulty {
		return result, nil
	}
	result.Status, result.Fingerprint = status, ofRequest+checkpoint
	// The names are only for show. Once the sheet is applied, failing to read them must not look as if it was not.
	if err := result.describeChanges(ctx, cp); err != nil && status != Applied {
		return nil, err
	}
	result.describePrices(outcome, request.Locale)
	return result, nil
}

// changeset has an edit for each of ruleChanges, and then for each of commissionChanges.
func (cp *comparison) changeset(request Request, checkpoint string) admin.Request {
	// A sheet with faults is still previewed, since that finds the rest of them.
	changeset := admin.Request{IsPreview: !request.Apply || len(cp.faults) > 0, Warnings: admin.OnlyReport, Count: admin.CountRules, OnProgress: request.report(Pricing)}
	if !changeset.IsPreview {
		changeset.BasedOn, changeset.Guarded = &checkpoint, []revise.Kind{revise.Rule, revise.Commission}
	}
	if request.MustAccept {
		changeset.Warnings, changeset.Accept = admin.MustAccept, request.Accept
	}
	changeset.Edits = make([]models.Edit, 0, len(cp.ruleChanges)+len(cp.commissionChanges))
	for _, c := range cp.ruleChanges {
		changeset.Edits = append(changeset.Edits, c.after.edit(c.key))
	}
	for _, c := range cp.commissionChanges {
		changeset.Edits = append(changeset.Edits, c.after.edit(c.target))
	}
	return changeset
}

// apiName finds words such as roundUpTo, which refusals use for columns.
var apiName = regexp.MustCompile(`\b[a-z]+[A-Z][A-Za-z]+\b`)

// refuseEdit points at the cell that the changeset refused.
func (cp *comparison) refuseEdit(fault admin.Fault) {
	c, isKnown := columnsByName[spreadsheet.Keyword(string(fault.Field))]
	if !isKnown {
		c = colTarget
	}
	var from row
	var target string
	if fault.Edit < len(cp.ruleChanges) {
		from, target = cp.ruleChanges[fault.Edit].row, cp.ruleChanges[fault.Edit].key.TargetID
	} else {
		change := cp.commissionChanges[fault.Edit-len(cp.ruleChanges)]
		from, target = change.row, change.target
		c = map[models.OptionalText]column{"target": colTarget, "percent": change.column, "flat": colCommissionFlat}[fault.Field]
	}
	if fault.Code == models.NotFound && c == colTarget {
		cp.refuse(from.at(c), unknownTarget(target))
		return
	}
	why := apiName.ReplaceAllStringFunc(fault.MessageIn(cp.locale), func(word string) string {
		if c, isKnown := columnsByName[spreadsheet.Keyword(word)]; isKnown {
			return c.String()
		}
		return word
	})
	cp.faults = append(cp.faults, cp.problem(from.at(c), why))
}
