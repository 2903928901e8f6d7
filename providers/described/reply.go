package described

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"net/http"
	"strconv"
	"strings"

	pages "plangraph/providers/internal/paging"
	"plangraph/providers/internal/upstream"
	"plangraph/providers/internal/wire"
)

// readReplies reads one JSON list, through all its pages.
func (f *fetch) readReplies(ctx context.Context, l list) error {
	s, variables, seed := &f.file.source, l.values(), maphash.MakeSeed()
	var cursor any
	offset := 0
	return f.list.ReadParts(ctx, f.api.MaxPages(), func(ctx context.Context, number int) (part pages.Part, err error) {
		defer func() {
			if err != nil && number > 0 {
				err = fmt.Errorf("reply %d: %w", number+1, f.safe(err))
			}
		}()
		reply, headers, err := f.readReply(ctx, append(s.paging.arguments(number, offset, cursor), l...), variables)
		if err != nil {
			return part, err
		}
		pagingVariables := append([]any{headers}, variables...)
		if part.Total, err = f.totalOf(ctx, reply, pagingVariables); err != nil {
			return part, err
		}
		rows, err := f.rowsOf(ctx, reply, variables, part.Total)
		if err != nil {
			return part, err
		}
		if cursor, err = s.paging.next.first(ctx, reply, pagingVariables); err != nil {
			return part, err
		}
		offset += len(rows)
		part.IsLast = s.paging.page == "" && s.paging.offset == "" && (isBlank(cursor) || cursor == false)
		if _, isScalar := scalar(cursor); !isScalar && !part.IsLast && s.body == nil {
			return part, errors.New("source.paging.next gives a list or an object, which cannot go into a URL")
		}

		sizes := digester{seed: seed, bytesLeft: pages.MaxBytes}
		sizes.digest(cursor, 0)
		for _, row := range rows {
			part.Digests = append(part.Digests, sizes.digest(row, 0))
		}
		if part.Bytes = pages.MaxBytes - sizes.bytesLeft; sizes.bytesLeft < 0 {
			return part, nil // which is over the list's limit
		}
		for outputs, failure := range f.file.plans.runOnEach(ctx, rows, variables) {
			f.rowNumber++
			if err := f.addMapped(ctx, outputs, failure, jsonNumbers{}); err != nil {
				return part, err
			}
		}
		return part, nil
	})
}

func (p paging) arguments(number, offset int, cursor any) []argument {
	switch {
	case p.page != "":
		return []argument{{p.page, number + p.from, strconv.Itoa(number + p.from)}}
	case p.offset != "":
		return []argument{{p.offset, offset, strconv.Itoa(offset)}}
	case cursor != nil:
		text, _ := scalar(cursor)
		return []argument{{p.cursor, cursor, cmp.Or(text, "…")}}
	default:
		return nil
	}
}

// readReply returns a reply that is no failure, and its headers by their names in lower case.
func (f *fetch) readReply(ctx context.Context, arguments []argument, variables []any) (reply any, headers map[string]any, err error) {
	var programErr error
	err = f.read(ctx, arguments, func(status int, header http.Header, body []byte) (_ *upstream.Fault, err error) {
		headers = map[string]any{}
		for name, values := range header {
			headers[strings.ToLower(name)] = strings.Join(values, ", ")
		}
		if reply, err = decodeJSON(body); err != nil {
			return nil, err
		}
		var stated any
		stated, programErr = f.file.source.failure.first(ctx, reply, variables)
		return cmp.Or(statedFault(stated), usualFault(status, reply)), nil
	})
	if err == nil && f.log != nil && f.sample == nil {
		f.sample = reply
	}
	return reply, headers, cmp.Or(err, programErr)
}

// totalOf calls the list incomplete if the file states a total and the reply has none, since one cut short would pass for whole.
func (f *fetch) totalOf(ctx context.Context, reply any, variables []any) (total wire.Total, err error) {
	if f.file.source.total == nil {
		return total, nil
	}
	value, err := f.file.source.total.first(ctx, reply, variables)
	if err != nil {
		return total, err
	}
	if text, isScalar := scalar(value); !isScalar || total.UnmarshalJSON([]byte(strconv.Quote(text))) != nil {
		return total, errors.New("source.total does not give a whole number")
	}
	// Some APIs count only on the first page.
	if f.hasTotal = f.hasTotal || total.IsStated; !f.hasTotal {
		f.gap = cmp.Or(f.gap, "source.total finds no number in the reply, so rows may be missing")
	}
	return total, nil
}

// rowsOf takes a list, as from ".data", and also the rows one by one, as from ".data[]".
func (f *fetch) rowsOf(ctx context.Context, reply any, variables []any, total wire.Total) ([]any, error) {
	if _, isList := reply.([]any); !isList && f.file.rows == nil {
		return nil, errors.New("the reply is not itself a list, so the file needs rows")
	}
	outputs, err := f.file.rows.run(ctx, reply, variables)
	if err != nil {
		return nil, err
	}
	var rows []any
	for _, output := range outputs {
		switch items, isList := output.([]any); {
		case isList:
			rows = append(rows, items...)
		case len(outputs) == 1 && isBlank(output) && total.IsZero():
		case len(outputs) == 1 && isBlank(output):
			return nil, errors.New("rows finds no list in the reply")
		default:
			rows = append(rows, output)
		}
		if len(rows) > pages.MaxRows {
			return nil, fmt.Errorf("the list is over the limit of %d rows", pages.MaxRows)
		}
	}
	return rows, nil
}
