package spreadsheet

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"plangraph/internal/message"
)

var (
	// ErrNoHeader leaves it to the caller to say which columns it needs.
	ErrNoHeader = errors.New("no header was found")
	ErrTooLarge = Problem{Message: message.New("spreadsheet.tooLarge").Number("mebibytes", MaxBytes>>20)}
)

// Problem is something wrong with a row, or with the whole file if Row is 0.
type Problem struct {
	// Row counts from 1, as a spreadsheet does.
	Row     int
	Message message.Message
}

func (p Problem) Error() string { return p.Unwrap().Error() }

// Unwrap gives the message with its row.
func (p Problem) Unwrap() error {
	if p.Row == 0 {
		return p.Message
	}
	return message.New("spreadsheet.inRow").Number("row", p.Row).Part("problem", p.Message)
}

// Quoted shows a cell's text in a message: short, and with control characters spelled out.
func Quoted(text string) string {
	const longest = 80
	if utf8.RuneCountInString(text) > longest {
		return fmt.Sprintf("%.*q…", longest, text)
	}
	return fmt.Sprintf("%q", strings.ToValidUTF8(text, "�"))
}

// ColumnName is a spreadsheet's name for a column, such as J. It is empty for position 0.
func ColumnName(position int) string {
	letters, _ := excelize.ColumnNumberToName(position)
	return letters
}

// CellName is a spreadsheet's name for a cell, such as J9. It is empty for position 0.
func CellName(position, row int) string {
	if position == 0 {
		return ""
	}
	return ColumnName(position) + strconv.Itoa(row)
}
