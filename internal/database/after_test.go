package database_test

import (
	"fmt"
	"strings"
	"testing"

	"gorm.io/gorm"

	"plangraph/internal/test/kit"
)

// One rule can put every plan into one edition. If each page of the feed read that from its start, a download would take quadratic time.
func TestAfterJumpsToItsPositionInTheIndex(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, empty *kit.Database) {
		db := open(t, empty.Address)
		var rows []string
		for i := range 2000 {
			rows = append(rows, fmt.Sprintf("('public', 'plan:%04d', 1, 1, %d, 1, 1, 1, '', '', '')", i, 1+i/1990))
		}
		empty.Exec(t, "INSERT INTO offers (price_list, plan_id, revision, version, edition, changed_at, price, max_price, rule, commission, discounts) VALUES "+
			strings.Join(rows, ", "))
		page := func(tx *gorm.DB) *gorm.DB {
			return tx.Table("offers").Select("plan_id").Where("price_list = 'public'").
				Where(db.After("edition", 1, "plan_id", "plan:1987")).Order("edition, plan_id").Limit(3)
		}

		kit.Must(t, db.ReadTogether(t.Context(), db.Reads, func(tx *gorm.DB) error {
			var ids []string
			kit.Must(t, page(tx).Find(&ids).Error)
			kit.Equal(t, "the page", ids, []string{"plan:1988", "plan:1989", "plan:1990"})

			if tx.Name() == "sqlite" {
				var plan struct{ Detail string }
				kit.Must(t, tx.Raw("EXPLAIN QUERY PLAN ?", page(tx)).Scan(&plan).Error)
				if !strings.Contains(plan.Detail, "(edition,plan_id)>") {
					t.Errorf("the plan is %q", plan.Detail)
				}
				return nil
			}
			rowsRead := func() int {
				var status struct{ Value int }
				kit.Must(t, tx.Raw("SHOW SESSION STATUS LIKE 'Handler_read_next'").Scan(&status).Error)
				return status.Value
			}
			before := rowsRead()
			kit.Must(t, page(tx).Find(&ids).Error)
			if read := rowsRead() - before; read > 20 {
				t.Errorf("a page of 3 read %d rows", read)
			}
			return nil
		}))
	})
}
