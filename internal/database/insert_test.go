package database_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/test/kit"
)

var texts = database.Table{Name: "texts", Key: []string{"target_id", "locale"}, Others: []string{"name", "description"}}

// textRows gives the values of so many rows, and their names in the order of their keys.
func textRows(count int, names []string) (values []any, written []string) {
	for i := range count {
		written = append(written, names[i%len(names)])
		values = append(values, fmt.Sprintf("plan:%04d", i), "", written[i], "")
	}
	return values, written
}

// Full statements are prepared and the last one is plain, so the counts lie around the size of a full one in each database.
func TestInsertedTextIsStoredAsItIsWhateverTheNumberOfRows(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, empty *kit.Database) {
		db := open(t, empty.Address)
		names := []string{"", "it's", `a\'b\`, `"?", (?)`, "two\r\nlines\x1a", "باقة 🎉", "007", "NULL", " padded ", strings.Repeat("é", 20_000), "'); DROP TABLE texts; --"}
		for _, count := range []int{0, 1, 49, 50, 51, 249, 250, 251, 777} {
			names = slices.Concat(names[1:], names[:1]) // so that each row replaces one that has another name
			values, want := textRows(count, names)
			kit.Must(t, db.Transact(t.Context(), func(tx *gorm.DB) error { return db.NewInserter(tx).Insert(texts, values) }))
			if got := empty.Column(t, "SELECT name FROM texts ORDER BY target_id"); !slices.Equal(got, want) {
				t.Errorf("%d rows were written, and the %d that were read differ from them", count, len(got))
			}
		}
	})
}

func TestInsertedRowsAreRolledBackWithTheirTransaction(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, empty *kit.Database) {
		db, refusal := open(t, empty.Address), errors.New("refused")
		values, _ := textRows(777, []string{"name"})
		err := db.Transact(t.Context(), func(tx *gorm.DB) error {
			kit.Must(t, db.NewInserter(tx).Insert(texts, values))
			return refusal
		})
		kit.Equal(t, "the refusal comes back", errors.Is(err, refusal), true)
		kit.Equal(t, "rows", empty.Column(t, "SELECT COUNT(*) FROM texts"), []string{"0"})
	})
}
