package api

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"plangraph/internal/test/kit"
)

// reloadlyAt lists invented operators whose amounts follow a rate, in thousandths. One in four has local amounts.
func reloadlyAt(rate, operators int) http.HandlerFunc {
	content := []object{}
	for id := 1; id <= operators; id++ {
		var amounts []float64
		locals := []int{}
		for _, local := range []int{100, 200, 500, 1000} {
			if amounts = append(amounts, float64(local*rate/1000)/100); id%4 == 1 {
				locals = append(locals, local)
			}
		}
		content = append(content, object{
			"id": id, "name": fmt.Sprint("Network ", id), "denominationType": "FIXED", "senderCurrencyCode": "USD", "destinationCurrencyCode": "NGN",
			"country": object{"isoName": "NG"}, "internationalDiscount": 4, "fees": object{"international": 0.05}, "fixedAmounts": amounts, "localFixedAmounts": locals,
		})
	}
	return kit.Answer(http.StatusOK, kit.JSON(object{"access_token": "a-token", "content": content, "totalElements": len(content)}))
}

func TestReloadlyOnDaysWhenTheRateMoves(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		vendor := newFileVendor(t)
		s := kit.Start(t, db, kit.Setup{Env: []string{
			"RELOADLY_CLIENT_ID=an-id", "RELOADLY_CLIENT_SECRET=" + kit.VendorKey, "RELOADLY_BASE_URL=" + vendor.url, "RELOADLY_AUTH_URL=" + vendor.url,
		}})
		syncAt := func(rate, operators int) string {
			s.Clock.Advance(12 * time.Hour)
			vendor.answer(reloadlyAt(rate, operators))
			run := s.Sync(t, "reloadly")
			return fmt.Sprint(run.Get("status"), " +", run.Get("added"), " -", run.Get("withdrawn"), " held ", run.Get("held"))
		}
		kit.Equal(t, "the first day", syncAt(1000, 8), "SUCCEEDED +32 -0 held 0")
		s.SetRule(t, object{"target": "plan:reloadly:1-1000NGN", "base": "FACE_VALUE", "fee": 1})
		for _, rate := range []int{1020, 1050, 1010, 970, 940} {
			kit.Equal(t, fmt.Sprint("at ", rate), syncAt(rate, 8), "SUCCEEDED +24 -24 held 0")
		}
		kit.Equal(t, "a plan with a local amount keeps its rule", s.Price(t, "plan:reloadly:1-1000NGN"), "10.40")

		kit.Contains(t, "half the operators gone", syncAt(950, 4), "HELD")
		kit.Contains(t, "an empty list", syncAt(940, 0), "HELD +0 -0")
		kit.Contains(t, "most operators gone", syncAt(960, 3), "HELD")
		kit.Equal(t, "plans on sale", len(s.Codes(t, nil)), 32)
		kit.Contains(t, "the list is back", syncAt(990, 8), "SUCCEEDED")
	})
}

func TestAHalfCopiedSpreadsheetChangesNothing(t *testing.T) {
	t.Parallel()
	list := "code,operator,face value\n"
	for i := range 12 {
		list += fmt.Sprintf("P%d,Glo,%d\n", i, 1000+i)
	}
	folder, setting := folderWith(t, "acme.yaml", "currency: NGN\nsource: { file: list.csv }", "list.csv", list)
	s := kit.Start(t, kit.SQLite(t), kit.Setup{Env: []string{setting}})
	syncWith := func(content string) string {
		kit.Must(t, os.WriteFile(filepath.Join(folder, "list.csv"), []byte(content), 0o600))
		return s.Sync(t, acme).Get("status").String()
	}
	catalog := func() string { return s.Data(t, `{ plans { nodes { id faceValue { amount } } } }`, nil).Raw }
	syncWith(list)
	whole := catalog()

	firstHalf, _, _ := strings.Cut(list, "P6")
	syncWith(firstHalf)
	kit.Equal(t, "after a cut between the two halves", catalog(), whole)
	// Each cut within these rows; the last row's amount is tried after them.
	for end := strings.Index(list, "P7") + 1; end < strings.Index(list, "P9"); end++ {
		if list[end-1] != '\n' {
			syncWith(list[:end])
			kit.Equal(t, fmt.Sprintf("after ...%q", list[end-8:end]), catalog(), whole)
		}
	}
	syncWith(list[:len(list)-2])
	kit.Equal(t, "after a cut in the last amount", catalog(), whole)

	shorter, _, _ := strings.Cut(list, "\nP11")
	kit.Equal(t, "a shorter list without a last line end", syncWith(shorter), "SUCCEEDED")
	kit.Equal(t, "its plans", len(s.Codes(t, nil)), 11)
}
