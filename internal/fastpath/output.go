package fastpath

import (
	"strconv"
	"time"

	"github.com/99designs/gqlgen/graphql"

	"plangraph/internal/scalar"
	"plangraph/models"
)

// output is the JSON being written, and what the writers need besides the plans.
type output struct {
	bytes []byte
	now   time.Time
	related
}

func (o *output) raw(json string) { o.bytes = append(o.bytes, json...) }

// Write lets gqlgen's marshalers append.
func (o *output) Write(p []byte) (int, error) {
	o.bytes = append(o.bytes, p...)
	return len(p), nil
}

func (o *output) text(s string) {
	for i := range len(s) {
		if s[i] < ' ' || s[i] == '"' || s[i] == '\\' {
			graphql.MarshalString(s).MarshalGQL(o)
			return
		}
	}
	o.bytes = append(append(append(o.bytes, '"'), s...), '"')
}

var (
	text    = leaf((*output).text)
	boolean = leaf(func(o *output, b bool) { o.bytes = strconv.AppendBool(o.bytes, b) })
	integer = leaf(func(o *output, n int) { o.bytes = strconv.AppendInt(o.bytes, int64(n), 10) })
	instant = nullable(leaf(func(o *output, t *time.Time) { o.text(scalar.FormatDateTime(*t)) }))

	optionalText = leaf(func(o *output, s models.OptionalText) {
		if s == "" {
			o.raw("null")
		} else {
			o.text(string(s))
		}
	})
)
