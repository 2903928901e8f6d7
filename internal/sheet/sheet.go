// Package sheet writes price rules and commissions to CSV files and XLSX workbooks, and reads them back after a person has edited them.
//
// Reading goes in stages. Package spreadsheet turns a file into tables, each row of a table becomes what it asks for
// or a fault, and whatever differs from the present becomes the edits of one changeset.
package sheet

import "plangraph/internal/spreadsheet"

// MaxBytes limits a file.
const MaxBytes = spreadsheet.MaxBytes

// Stage is a step of an import.
type Stage string

// The stages, in order.
const (
	Reading  Stage = "reading"
	Checking Stage = "checking"
	Pricing  Stage = "pricing"
)

// Progress says how far a stage has come. Each stage counts in its own unit.
type Progress struct {
	Stage Stage `json:"stage"`
	Done  int   `json:"done"`
	Total int   `json:"total"`
}

// rowsPerStep is how many rows are checked between two reports of progress.
const rowsPerStep = 2000

var quoted = spreadsheet.Quoted
