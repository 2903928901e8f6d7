package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"plangraph/internal/catalog"
	"plangraph/internal/sheet"
)

// sheetProgressTo reports once a second, so a small sheet reports nothing.
func sheetProgressTo(w io.Writer) func(sheet.Progress) {
	last := time.Now()
	return func(p sheet.Progress) {
		if time.Since(last) >= time.Second && p.Total > 0 {
			last = time.Now()
			fmt.Fprintf(w, "%s: %d%%\n", p.Stage, 100*p.Done/p.Total)
		}
	}
}

// printList writes a table with a row for each item, out of so many in all. It writes nothing for no items.
func printList[T any](w io.Writer, headings string, items []T, total int, cellsOf func(T) []string) {
	if len(items) == 0 {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, headings)
	for _, item := range items {
		cells := cellsOf(item)
		for i := range cells {
			cells[i] = printable(cells[i])
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	if total > len(items) {
		fmt.Fprintf(table, "and %d more\n", total-len(items))
	}
	fmt.Fprintln(table)
	table.Flush()
}

// inWorksheet names a column or a row as a formula would.
func inWorksheet(worksheet, name string) string {
	if worksheet == "" {
		return name
	}
	return worksheet + "!" + name
}

func printColumns(w io.Writer, columns []sheet.Column) {
	printList(w, "COLUMN\tHEADING\tREAD AS", columns, 0, func(c sheet.Column) []string {
		return []string{inWorksheet(c.Worksheet, c.Column), c.Heading, c.Meaning}
	})
}

func printProblems(w io.Writer, kind string, problems []sheet.Problem) {
	for _, problem := range problems {
		fmt.Fprintf(w, "%s: %s\n", kind, printable(problem.String()))
	}
}

func printMoves(w io.Writer, moves []sheet.PriceChange, total int) {
	printList(w, "PLAN\tLIST\tBEFORE\tAFTER\tNAME", moves, total, func(c sheet.PriceChange) []string {
		return []string{c.PlanID, c.PriceList, c.Before, c.After + " " + c.Currency, c.Name}
	})
}

func printSheetChanges(w io.Writer, result *sheet.Result) {
	if result.UneditedRows > 0 {
		fmt.Fprintf(w, "Skipped %s that you did not edit.\n", catalog.Count(result.UneditedRows, "row"))
	}
	rules, commissions := result.RulesSet+result.RulesDeleted, result.CommissionsSet+result.CommissionsDeleted
	if rules+commissions == 0 {
		fmt.Fprintf(w, "No change: read %s, and every rule stays as it is.\n", catalog.Count(result.Rows, "row"))
		return
	}
	printList(w, "ROW\tTARGET\tLIST\tRULE BEFORE\tRULE AFTER", result.RuleChanges, rules, func(c sheet.Change) []string {
		return []string{inWorksheet(c.Worksheet, fmt.Sprint(c.Row)), c.Target, c.PriceList, c.Before, c.After}
	})
	printList(w, "ROW\tTARGET\tCOMMISSION BEFORE\tCOMMISSION AFTER", result.CommissionChanges, commissions, func(c sheet.Change) []string {
		return []string{inWorksheet(c.Worksheet, fmt.Sprint(c.Row)), c.Target, c.Before, c.After}
	})
	printMoves(w, result.PriceChanges, result.Affected)

	if commissions > 0 {
		fmt.Fprintf(w, "Commissions: %d set, %d deleted.\n", result.CommissionsSet, result.CommissionsDeleted)
	}
	fmt.Fprintf(w, "Rules: %d set, %d deleted. Prices: %d moved, %d raised to cost, %d above face value.\n",
		result.RulesSet, result.RulesDeleted, result.Affected, result.RaisedToCost, result.AboveFaceValue)
	for _, warning := range result.PriceWarnings {
		fmt.Fprintf(w, "warning: %s: %s\n", warning.Code, printable(warning.Message))
	}
	switch result.Status {
	case sheet.Applied:
		fmt.Fprintln(w, "Applied.")
		printHowToUndo(w, result.Changeset)
	case sheet.Previewed:
		fmt.Fprintln(w, "This is a preview, and nothing has changed. To apply it, add --apply.")
	}
}

func printHowToUndo(w io.Writer, changeset string) {
	if changeset != "" {
		fmt.Fprintln(w, "To take this back, run: plangraph undo", changeset)
	}
}
