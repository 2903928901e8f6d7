package store

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"gorm.io/gorm/clause"
)

// maxStatementBytes stays well below MySQL's max_allowed_packet, whose smallest default is 16 MB.
const maxStatementBytes = 4 << 20

type wordRow struct {
	Word   string
	PlanID string
}

func (wordRow) TableName() string { return "plan_words" }

type boundaryRow struct {
	Instant int64 `gorm:"primaryKey;autoIncrement:false"`
}

func (boundaryRow) TableName() string { return "sale_boundaries" }

// planWrites collects changed rows, and what follows for the tables beside plans.
type planWrites struct {
	rows     []planRow
	newWords []wordRow
	// oldWords holds plan IDs by the word that they no longer have.
	oldWords   map[string][]string
	boundaries map[boundaryRow]bool
}

func (w *planWrites) add(old, row planRow) {
	if w.rows == nil {
		w.oldWords, w.boundaries = map[string][]string{}, map[boundaryRow]bool{}
	}
	w.rows = append(w.rows, row)
	if old.Words != row.Words {
		before, after := strings.Fields(old.Words), strings.Fields(row.Words)
		for _, word := range onlyIn(after, before) {
			w.newWords = append(w.newWords, wordRow{word, row.ID})
		}
		for _, word := range onlyIn(before, after) {
			w.oldWords[word] = append(w.oldWords[word], row.ID)
		}
	}
	if row.StartsAt != old.StartsAt && row.StartsAt != math.MinInt64 {
		w.boundaries[boundaryRow{row.StartsAt}] = true
	}
	if row.EndsAt != old.EndsAt && row.EndsAt != math.MaxInt64 {
		w.boundaries[boundaryRow{row.EndsAt}] = true
	}
}

// onlyIn returns the words of a that the sorted list b lacks.
func onlyIn(a, b []string) []string {
	return slices.DeleteFunc(slices.Clone(a), func(word string) bool {
		_, found := slices.BinarySearch(b, word)
		return found
	})
}

func (c *change) write(w planWrites) error {
	if len(w.rows) == 0 || c.isPreview {
		return nil
	}
	largest := slices.Max(mapSlice(w.rows, func(row planRow) int { return len(row.Listing) + len(row.Words) }))
	if err := insert(c, overwrite, w.rows, min(c.maxParameters/planColumnCount, max(1, maxStatementBytes/largest))); err != nil {
		return err
	}
	for word, ids := range w.oldWords {
		if err := c.tx.Where("word = ? AND plan_id IN ?", word, ids).Delete(&wordRow{}).Error; err != nil {
			return err
		}
	}
	// In index order, each page of the index is touched once.
	slices.SortFunc(w.newWords, func(a, b wordRow) int {
		return cmp.Or(strings.Compare(a.Word, b.Word), strings.Compare(a.PlanID, b.PlanID))
	})
	if err := insert(c, nil, w.newWords, c.maxParameters/2); err != nil {
		return err
	}
	return insert(c, keepExisting, slices.Collect(maps.Keys(w.boundaries)), c.maxParameters)
}

// insert is not GORM's CreateInBatches, which would wrap the statements in a savepoint.
func insert[Row any](c *change, onConflict clause.Expression, rows []Row, perStatement int) error {
	for chunk := range slices.Chunk(rows, perStatement) {
		tx := c.tx
		if onConflict != nil {
			tx = tx.Clauses(onConflict)
		}
		if err := tx.Create(chunk).Error; err != nil {
			return err
		}
	}
	return nil
}
