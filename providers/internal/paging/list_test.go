package paging

import (
	"strings"
	"testing"

	"plangraph/providers/internal/wire"
)

func TestListBoundsItsMemory(t *testing.T) {
	rows := wire.Rows(`[{"id":1},{"id":2}]`)
	for name, test := range map[string]struct {
		rowsRead, bytesRead int
		want                string
	}{
		"rows":  {rowsRead: MaxRows - 2, want: "limit of 250000 rows"},
		"bytes": {bytesRead: MaxBytes - len(rows), want: "size limit"},
	} {
		t.Run(name, func(t *testing.T) {
			list := NewList("id")
			list.rows, list.bytes = test.rowsRead, test.bytesRead
			if err := list.Read(rows, func(string, wire.Row) {}); err != nil {
				t.Fatalf("at the limit: %v", err)
			}
			if err := list.Read(rows, func(string, wire.Row) {}); err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("over the limit: got %v, want %q", err, test.want)
			}
		})
	}
}
