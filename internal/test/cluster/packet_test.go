//go:build cluster

package cluster

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

func TestLargeChangesFitASmallPacket(t *testing.T) {
	t.Parallel()
	server := startMariaDB(t, "--max-allowed-packet=1M")
	s, vendors := kit.StartWithVendors(t, server.Database, kit.Setup{})

	// Long IDs make every list of them long, and quotes double in length when they are escaped.
	const plans = 5000
	var rows []object
	for i := range plans {
		rows = append(rows, kit.BillerPlan("B", fmt.Sprintf("%0200d", i), 100+i, "Note", strings.Repeat("a'", 150)))
	}
	vendors.List("B", rows...)
	kit.EqualJSON(t, s.Sync(t, models.Digiledge).Get("[status,added]"), fmt.Sprintf(`["SUCCEEDED", %d]`, plans))

	var ids []string
	for _, plan := range s.AllPlans(t, nil, "id") {
		ids = append(ids, plan.Get("id").String())
	}
	if len(ids) != plans {
		t.Fatalf("%d plans were stored", len(ids))
	}
	sheet := "target,price\n" + strings.Join(ids, ",6000\n") + ",6000\n"
	preview := s.Admin().Do(t, http.MethodPost, "/admin/sheets/preview", sheet).At("..#.result|0")
	applied := s.Admin().Do(t, http.MethodPost, "/admin/sheets/apply?fingerprint="+preview.Get("fingerprint").String(), sheet)
	kit.EqualJSON(t, applied.At("..#.result|0|[status,affected]"), fmt.Sprintf(`["APPLIED", %d]`, plans))

	promote := func(targets []string, percent int) kit.Reply {
		const mutation = `mutation ($input: PromotionInput!) { setPromotion(input: $input) { affected errors { message } } }`
		return s.Admin().Post(t, mutation, object{"input": object{"name": "Sale", "targets": targets, "percentOff": percent, "endsAt": "2099-01-01"}})
	}
	kit.EqualJSON(t, promote(ids[:4000], 1).At("data.setPromotion"), `{"affected": 4000, "errors": []}`)
	kit.Contains(t, "a row that cannot fit", promote(ids, 2).At("errors.0.message").String(), "max_allowed_packet is 1048576")
	kit.Equal(t, "prices", []string{s.Price(t, ids[0]), s.Price(t, ids[plans-1])}, []string{"5940.00", "6000.00"})
}

func TestABinaryLogOfStatementsIsRefusedByName(t *testing.T) {
	t.Parallel()
	server := startMariaDB(t, "--log-bin=binlog", "--server-id=1", "--binlog-format=STATEMENT")
	kit.Contains(t, "the refusal", kit.FailToStart(t, server.Database, kit.Setup{}).Error(), "set binlog_format to ROW or MIXED")
	server.Exec(t, "SET GLOBAL binlog_format = MIXED")
	kit.Equal(t, "price", startShop(t, server.Database).Price(t, planA), "100.00")
}
