package store

import (
	"database/sql"
	"strconv"
	"strings"
	"unicode/utf8"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// From manyPlans on, a range of IDs can be quicker than a list.
const manyPlans = 100

// hasPrefix is a range, which needs no escaping and uses an index in both databases.
func hasPrefix(column, prefix string) clause.Expr {
	return gorm.Expr(column+" >= ? AND "+column+" < ?", prefix, prefix+string(utf8.MaxRune))
}

// eachRow is for reading very many rows, for which GORM's reflection is too slow.
func eachRow(query *gorm.DB, scan func(*sql.Rows) error) error {
	rows, err := query.Rows()
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

func mapSlice[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// idOf gives the ID of a numbered row, such as run:7. The number 0 stands for none, and gives empty text.
func idOf(number int64, prefix string) string {
	if number == 0 {
		return ""
	}
	return prefix + strconv.FormatInt(number, 10)
}

// numberOf is the way back. It also takes the bare number, and gives 0 for any other text.
func numberOf(id, prefix string) int64 {
	number, _ := strconv.ParseInt(strings.TrimPrefix(id, prefix), 10, 64)
	return number
}
