//go:build cluster

package cluster

import (
	"fmt"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// A limit of 1 lets a change prepare the statement of its first table, and refuses that of its second.
func TestLargeChangesWorkUnderAnyLimitOnPreparedStatements(t *testing.T) {
	t.Parallel()
	server := startMariaDB(t)
	status := func(name string) string {
		return server.Column(t, "SELECT variable_value FROM information_schema.global_status WHERE variable_name = '"+name+"'")[0]
	}
	s, vendors := kit.StartWithVendors(t, server.Database, kit.Setup{})
	const plans = 1100 // more than one step
	vendors.List(kit.TopUps, kit.FixedSeries(plans)...)
	server.Exec(t, "SET GLOBAL max_prepared_stmt_count = 0")
	kit.EqualJSON(t, s.Sync(t, models.OneClickDz).Get("[status,added]"), fmt.Sprintf(`["SUCCEEDED", %d]`, plans))

	const setFee = `mutation ($fee: Decimal!) { setPriceRule(input: {target: "provider:oneclickdz", base: FACE_VALUE, fee: $fee}) { affected } }`
	for i, limit := range []int{0, 1, 100} {
		server.Exec(t, fmt.Sprintf("SET GLOBAL max_prepared_stmt_count = %d", limit))
		fee, executedBefore := i+1, status("COM_STMT_EXECUTE")
		kit.Equal(t, "affected", s.Admin().Data(t, setFee, object{"fee": fee}).Get("setPriceRule.affected").Int(), plans)
		kit.Equal(t, "prepared statements ran", status("COM_STMT_EXECUTE") != executedBefore, limit > 0)
		kit.Eventually(t, "the prepared statements are closed", func() bool { return status("PREPARED_STMT_COUNT") == "0" })

		got, want := map[string]string{}, map[string]string{}
		for n := range plans {
			want[fmt.Sprintf("P%03d", n)] = fmt.Sprintf("%d.00", 100+n+fee)
		}
		for _, plan := range s.AllPlans(t, nil, "code price { amount }") {
			got[plan.Get("code").String()] = plan.Get("price.amount").String()
		}
		kit.Equal(t, "prices", got, want)
		kit.Equal(t, "entries in the history", server.Column(t, "SELECT COUNT(*) FROM plans.history WHERE field = 'price'"), []string{fmt.Sprint(plans * (i + 1))})
	}
}
