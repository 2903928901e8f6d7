package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"plangraph/internal/dryrun"
	"plangraph/models"
	"plangraph/providers"
)

const maxRequestsShown = 20

// trial is what one provider gave when it was fetched without a database.
type trial struct {
	log dryrun.Log
	// shown are the first plans.
	shown                   []models.Listing
	operators               map[string]models.Operator
	plans, onSale, withCost int
	withoutStatus           int
	rejected                []models.Rejection
	faults                  []string
}

func try(ctx context.Context, provider providers.Provider, plansToShow int) *trial {
	t := &trial{operators: map[string]models.Operator{}}
	ctx = t.log.Attach(ctx)
	scopes, err := provider.Scopes(ctx)
	if err != nil {
		t.fault("", err.Error())
		return t
	}
	t.fault("", scopes.Incomplete)
	for _, scope := range scopes.Scopes {
		batch, err := provider.Fetch(ctx, scope)
		if err != nil {
			t.fault(scope.Key, err.Error())
		}
		if errors.Is(err, providers.ErrRefused) || ctx.Err() != nil { // asking again can get the address blocked
			return t
		}
		t.add(scope, &batch, plansToShow)
	}
	if t.plans == 0 && t.faults == nil {
		t.fault("", strings.TrimSuffix("no plan was found; "+scopes.IfEmpty, "; "))
	}
	if t.plans > 0 && t.withoutStatus == t.plans {
		t.fault("", "no plan says whether it is on or off, so none would be sold")
	}
	return t
}

func (t *trial) add(scope providers.Scope, batch *models.Batch, plansToShow int) {
	if batch.Incomplete != "" {
		t.fault(scope.Key, "the list is incomplete, so a sync would withdraw nothing: "+batch.Incomplete)
	}
	t.plans, t.withoutStatus, t.rejected = t.plans+len(batch.Listings), t.withoutStatus+len(batch.WithoutStatus), append(t.rejected, batch.Rejected...)
	t.shown = append(t.shown, batch.Listings[:min(len(batch.Listings), plansToShow-len(t.shown))]...)
	for _, listing := range batch.Listings {
		if availabilityOf(listing) == models.Available {
			t.onSale++
		}
		if listing.CostMultiplier != nil {
			t.withCost++
		}
	}
	for _, operator := range batch.Operators {
		t.operators[operator.ID] = operator
	}
}

// fault ignores an empty text.
func (t *trial) fault(scope, text string) {
	if text != "" {
		t.faults = append(t.faults, strings.TrimPrefix(scope+": "+text, ": "))
	}
}

func (t *trial) isFaulty() bool { return t.faults != nil || t.rejected != nil }

func (t *trial) print(w io.Writer, profile models.ProviderProfile) {
	fmt.Fprintln(w, strings.TrimSuffix(fmt.Sprintf("%s: %s, in %s", profile.Code.Slug(), printable(profile.Name), profile.Currency), ", in "))
	requests := t.log.Requests
	if extra := len(requests) - maxRequestsShown; extra > 1 {
		requests = append(requests[:maxRequestsShown-1:maxRequestsShown-1], fmt.Sprintf("… %d more", extra), requests[len(requests)-1])
	}
	printSection(w, "Requests", requests)

	fmt.Fprintf(w, "\nPlans: %d (%d on sale, %d with a cost, %d without a status). Operators: %d. Rejected: %d.\n",
		t.plans, t.onSale, t.withCost, t.withoutStatus, len(t.operators), len(t.rejected))
	t.printPlans(w)

	var rejected []string
	for _, rejection := range t.rejected {
		rejected = append(rejected, strings.TrimPrefix(rejection.PlanID+": "+rejection.Reason, ": "))
	}
	printSection(w, "Rejected", rejected)
	printSection(w, "Notes", t.log.Notes)
	printSection(w, "Faults", t.faults)
}

func printSection(w io.Writer, title string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(w, "\n%s\n", title)
	}
	for _, line := range lines {
		fmt.Fprintln(w, " ", printable(line))
	}
}

func (t *trial) printPlans(w io.Writer) {
	if len(t.shown) == 0 {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "\n  CODE\tKIND\tOPERATOR\tCOUNTRY\tNAME\tFACE VALUE\tCOST\tRECEIVES\tAVAILABILITY")
	for _, l := range t.shown {
		operator := t.operators[l.OperatorID]
		faceValue, cost, receives := "", "unknown", ""
		if l.FaceValue != nil {
			faceValue = eachEnd(&l, func(m models.Money) string { return m.Amount().String() }) + " " + l.FaceValue.Currency
		}
		if l.FaceValue != nil && l.CostMultiplier != nil {
			cost = eachEnd(&l, func(m models.Money) string { return exactCost(&l, m) })
		}
		if l.Receives != nil {
			receives = l.Receives.String()
		}
		cells := []string{l.Code, string(l.Kind), cmp.Or(operator.Name, operator.Code), operator.Country, l.Name, faceValue, cost, receives, string(availabilityOf(l))}
		for i, cell := range cells {
			cells[i] = printable(fmt.Sprintf("%.48s", strings.Join(strings.Fields(cmp.Or(cell, "-")), " ")))
		}
		fmt.Fprintln(table, " ", strings.Join(cells, "\t"))
	}
}

// eachEnd words a set amount, or both ends of a range.
func eachEnd(l *models.Listing, word func(models.Money) string) string {
	if l.MaxAmount == nil {
		return word(*l.FaceValue)
	}
	return word(*l.FaceValue) + " to " + word(*l.MaxAmount)
}

// exactCost is not rounded, so that it can be held against the supplier's own figure.
func exactCost(l *models.Listing, faceValue models.Money) string {
	cost := faceValue.Amount().Mul(*l.CostMultiplier).Add(l.CostFlat).Reduce()
	if money, err := models.NewMoney(cost, faceValue.Currency); err == nil {
		return money.Amount().String()
	}
	return cost.String()
}

func availabilityOf(l models.Listing) models.Availability {
	return (&models.PlanRecord{Listing: l}).AvailabilityAt(time.Now())
}
