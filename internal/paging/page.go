package paging

import (
	"math"
	"strconv"

	"plangraph/models"
)

// CheckSize refuses a page size below least or above the largest, naming the argument.
func CheckSize(argument string, size, least int) error {
	if size < least || size > models.MaxPageSize {
		return models.Errorf(models.CodeBadUserInput, "%s must be from %d to %d, not %d", argument, least, models.MaxPageSize, size)
	}
	return nil
}

// Forward checks the arguments first and after of a list that pages only forwards. The cursor is nil on the first page.
func Forward(list string, first int, after string) (*Cursor, error) {
	if err := CheckSize("first", first, 0); err != nil {
		return nil, err
	}
	return ParseCursor("after", after, list)
}

// Trim cuts rows that were read with a limit of size + 1, and reports whether there were more.
func Trim[Row any](rows []Row, size int) ([]Row, bool) {
	return rows[:min(len(rows), size)], len(rows) > size
}

// Info says where a page of rows stands in its list.
func Info[Row any](rows []Row, cursorOf func(Row) string, hasPrevious, hasNext bool) models.PageInfo {
	info := models.PageInfo{HasPreviousPage: hasPrevious, HasNextPage: hasNext}
	if len(rows) > 0 {
		info.StartCursor = models.OptionalText(cursorOf(rows[0]))
		info.EndCursor = models.OptionalText(cursorOf(rows[len(rows)-1]))
	}
	return info
}

// Backwards is Forward for a list of numbered rows, the highest first. It returns the number that the page's rows are below.
func Backwards(list string, first int, after string) (below int64, err error) {
	cursor, err := Forward(list, first, after)
	if cursor == nil {
		return math.MaxInt64, err
	}
	if below, err = strconv.ParseInt(cursor.ID, 10, 64); err != nil {
		return 0, BadCursor("after")
	}
	return below, nil
}

// Page is some nodes of a list that pages only forwards.
type Page[Node any] struct {
	Nodes    []Node
	Info     models.PageInfo
	cursorOf func(Node) string
}

// NewPage takes nodes that were read with a limit of size + 1.
func NewPage[Node any](nodes []Node, size int, hasPrevious bool, cursorOf func(Node) Cursor) Page[Node] {
	page := Page[Node]{cursorOf: func(node Node) string { return cursorOf(node).String() }}
	var hasNext bool
	page.Nodes, hasNext = Trim(nodes, size)
	page.Info = Info(page.Nodes, page.cursorOf, hasPrevious, hasNext)
	return page
}

// edge is the shape of every connection's edges.
type edge[Node any] interface {
	~struct {
		Cursor string
		Node   Node
	}
}

// Edges gives a page's nodes with their cursors.
func Edges[Edge edge[Node], Node any](page Page[Node]) []Edge {
	edges := make([]Edge, len(page.Nodes))
	for i, node := range page.Nodes {
		edges[i] = Edge{Cursor: page.cursorOf(node), Node: node}
	}
	return edges
}
