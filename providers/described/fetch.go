package described

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"plangraph/internal/dryrun"
	"plangraph/models"
	"plangraph/providers/internal/batch"
	pages "plangraph/providers/internal/paging"
	"plangraph/providers/internal/wire"
)

// fetch gathers the plans of one Fetch.
type fetch struct {
	*Provider
	list    *pages.List
	builder *batch.Builder
	// operators are by ID in lower case.
	operators  map[string]models.Operator
	validities validities
	// token is the latest that was sent, to keep it out of messages.
	token string

	// worksheet and rowNumber say where the row that is being read stands.
	worksheet string
	rowNumber int
	// rowsRead, plansMade and textBytes count towards the limits of a list.
	rowsRead, plansMade, textBytes int
	isLastRejected                 bool
	hasTotal                       bool
	// gap says why plans may be missing.
	gap string
	// lastCode is that of the latest plan, and cutAt the ID of the last one in a file without a final line end.
	lastCode, cutAt string

	// log and sample, the first reply, are nil unless this is a dry run.
	log    *dryrun.Log
	sample any
	// isFilled says, in a dry run, of each key that the plans have whether any has a value for it.
	isFilled map[string]bool
}

func (p *Provider) newFetch(ctx context.Context) *fetch {
	builder := batch.NewBuilder(p.Code(), "", batch.Status{Field: "enabled"})
	builder.Merge = mergeRepeats
	return &fetch{
		Provider: p, list: pages.NewList(""), builder: builder, log: dryrun.From(ctx),
		operators: map[string]models.Operator{}, validities: validities{}, isFilled: map[string]bool{},
	}
}

// addRow fails only if the whole list must. A bad row is rejected.
func (f *fetch) addRow(ctx context.Context, row any, variables []any, from origin) error {
	outputs, err := f.file.plans.run(ctx, row, variables)
	return f.addMapped(ctx, outputs, err, from)
}

// addMapped takes what the plans program made of one row.
func (f *fetch) addMapped(ctx context.Context, outputs []any, err error, from origin) error {
	f.rowsRead, f.isLastRejected = f.rowsRead+1, false
	if _, isRowsOwn := errors.AsType[jqError](err); isRowsOwn {
		f.rejectWithoutCode(f.safe(err))
		return nil
	}
	if err != nil {
		return err
	}
	for _, output := range outputs {
		plans, isList := output.([]any)
		if !isList {
			plans = []any{output}
		}
		for _, value := range plans {
			if f.plansMade++; f.plansMade > pages.MaxRows || f.textBytes > pages.MaxBytes {
				return fmt.Errorf("the list is over the limit of %d plans, or of %d bytes", pages.MaxRows, pages.MaxBytes)
			}
			f.addPlan(value, from)
		}
	}
	return context.Cause(ctx)
}

func (f *fetch) addPlan(value any, from origin) {
	fields, isObject := value.(map[string]any)
	if !isObject {
		f.rejectWithoutCode(errors.New("a plan is not an object"))
		return
	}
	f.noteKeys(fields)
	p := &plan{file: f.file, fields: fields, origin: from, validities: f.validities}
	country, isCountry := f.file.country, true
	if stated := p.text("country"); stated != "" {
		country, isCountry = parseCountry(stated)
	}
	if isCountry && f.file.countries != nil && !slices.Contains(f.file.countries, country) {
		return
	}
	code := p.code("code")
	if _, isFlag := fields["code"].(bool); isFlag || !wire.IsID(code) {
		p.checkKeys(p.kind())
		f.rejectWithoutCode(cmp.Or(p.problem, errors.New("code is missing, too long or garbled")))
		return
	}

	listing := p.listing(code)
	if !isCountry {
		p.refuse("country is not an ISO 3166 code such as IN")
	}
	f.setOperator(p, &listing, country)
	if p.problem != nil {
		p.problem, f.isLastRejected = errors.New(f.api.WithoutSecrets(p.problem.Error(), f.token)), true
	}
	f.textBytes, f.lastCode = f.textBytes+listing.TextBytes(), code
	f.builder.Add(code, listing, p.problem, p.sale)
}

// rejectWithoutCode makes the list incomplete, since any known plan may be the one that this row stood for.
func (f *fetch) rejectWithoutCode(problem error) {
	place := fmt.Sprintf("row %d%s", f.rowNumber, prefixed(" of ", f.worksheet))
	f.builder.Reject(errors.New(f.api.WithoutSecrets(place+": "+problem.Error(), f.token)))
	f.gap, f.isLastRejected = cmp.Or(f.gap, "a row was rejected before its code was known"), true
}

// setOperator takes codes that differ only in case for one operator, which keeps the first row's spelling and name.
func (f *fetch) setOperator(p *plan, l *models.Listing, country string) {
	name := p.text("operator")
	code := cmp.Or(p.code("operatorCode"), name)
	switch {
	case code == "" && l.Kind == models.KindSubscription, p.problem != nil:
		return
	case code == "": // the plan would slip out from under its operator's price rule
		p.refuse("operator is missing")
		return
	case !wire.IsID(code) || len(name) > maxOperatorBytes:
		p.refuse("the operator's code or name is too long or garbled")
		return
	}
	id := models.OperatorID(f.Code(), code)
	operator, isKnown := f.operators[strings.ToLower(id)]
	if !isKnown {
		operator = models.Operator{ID: id, Provider: f.Code(), Code: code, Name: name, Country: country}
		f.operators[strings.ToLower(id)] = operator
	}
	if operator.Country != country {
		p.refuse("the operator is in two countries; give each its own operatorCode")
	}
	l.OperatorID, l.Network = operator.ID, networkOf(operator)
	if l.BillerTerms != nil {
		l.BillerID = operator.Code
	}
}

const maxOperatorBytes = 1000

// networkOf knows an Algerian network by its name among the operator's words, as in "Djezzy Algeria".
func networkOf(operator models.Operator) models.Network {
	if operator.Country != "DZ" {
		return ""
	}
	words := strings.ToLower(operator.Name + " " + operator.Code)
	for _, network := range [...]models.Network{models.Mobilis, models.Djezzy, models.Ooredoo} {
		if strings.Contains(words, strings.ToLower(string(network))) {
			return network
		}
	}
	return ""
}

func (f *fetch) finish() models.Batch {
	finished := f.builder.Finish(f.list, func(id string) models.Operator { return f.operators[strings.ToLower(id)] })
	finished.Incomplete = cmp.Or(finished.Incomplete, f.gap)
	finished.CodesFollowAmounts, finished.MayBeCutAt = f.file.codesFollowAmounts, f.cutAt
	return finished
}
