//go:build cluster

package cluster

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// docBlock returns the first block of code in a language on a page.
func docBlock(t *testing.T, page, language string) string {
	block := regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(readProjectFile(t, page))
	if block == nil {
		t.Fatalf("%s has no %s block", page, language)
	}
	return block[1]
}

func TestAUserWhoMayNotCreateTheDatabaseIsToldTheStatements(t *testing.T) {
	t.Parallel()
	server := startMariaDB(t)
	server.Exec(t, "CREATE USER plangraph IDENTIFIED BY 'change-me'")
	_, statements, _ := strings.Cut(tryAddress(t, at(server.host).Address), "have an administrator run: ")
	kit.Contains(t, "the advice", statements, "CREATE DATABASE IF NOT EXISTS `plangraph`")
	kit.Run(t, "", "mariadb", "--no-defaults", "--user=root", "--socket="+server.socket(), "--execute="+statements)
	kit.Equal(t, "price", startShop(t, at(server.host)).Price(t, planA), "100.00")
}

func TestUnusualGlobalSettingsHaveNoEffect(t *testing.T) {
	t.Parallel()
	server := startMariaDB(t, "--max-prepared-stmt-count=0", "--autocommit=0")
	server.Exec(t, "SET GLOBAL sql_safe_updates = 1, GLOBAL sql_select_limit = 1")
	s, vendors := kit.StartWithVendors(t, server.Database, kit.Setup{})
	other := kit.Start(t, server.Database, kit.Setup{})
	vendors.List(kit.TopUps, kit.FixedSeries(3)...)
	vendors.List("B", kit.BillerPlan("B", "1", 500, "Validity", "28 Days", "Circle", "Goa"))
	s.SyncAll(t)
	const plan = "plan:oneclickdz:P000"
	for _, price := range []int{150, 160} {
		s.Admin().Data(t, fixPrice(plan, price), nil)
		kit.Equal(t, "a quote elsewhere", other.Post(t, quoteQuery(plan), nil).At(quotedPrice).Int(), int64(price))
	}
	s.SetHidden(t, "plan:oneclickdz:P001", true)
	vendors.List(kit.TopUps, kit.FixedSeries(2)...)
	kit.Equal(t, "withdrawn", s.Sync(t, models.OneClickDz).Get("withdrawn").Int(), 1)
	kit.Eventually(t, "the other server follows", func() bool { return strings.Join(other.Codes(t, nil), " ") == "P000 1" })
	other.Admin().Data(t, `{
		plans(filter: {search: "pack"}, sort: NAME_ASC) { totalCount nodes { id } facets { kinds { count } } }
		operators { nodes { id } } planChanges { changes { planId } } priceRules { nodes { id } } providers { syncRuns { status } }
	}`, nil)
}

// burst sends 200 requests at once, and counts them by their error's code.
func burst(t *testing.T, c kit.Client) map[string]int {
	var requests sync.WaitGroup
	var mu sync.Mutex
	codes := map[string]int{}
	for i := range 200 {
		requests.Go(func() {
			query := []string{quoteQuery(planA), `{ planChanges { cursor } }`, `{ priceRules { totalCount } }`, fixPrice(planA, 100+i)}[i%4]
			reply, err := c.Admin().Try(http.MethodPost, "/graphql", kit.Body(query, nil))
			if err != nil {
				t.Error(err)
			}
			mu.Lock()
			defer mu.Unlock()
			codes[reply.Code()]++
		})
	}
	requests.Wait()
	return codes
}

func TestALimitOnTheUsersConnections(t *testing.T) {
	t.Parallel()
	server := startMariaDB(t, "--max-user-connections=10")
	db := server.addUser(t)
	s := startShop(t, db)
	kit.Equal(t, "errors with the pools left to plangraph", burst(t, s.Client), map[string]int{"": 200})
	s.Stop()

	for _, accountLimit := range []int{0, 10} { // each of the two limits has its own error
		server.Exec(t, fmt.Sprintf("ALTER USER plangraph WITH MAX_USER_CONNECTIONS %d", accountLimit))
		s = startShop(t, db, "PLANGRAPH_DATABASE_CONNECTIONS=60")
		kit.Eventually(t, "the limit is reached", func() bool {
			codes := burst(t, s.Client)
			kit.Equal(t, "answered or unavailable", codes[""]+codes["UNAVAILABLE"], 200)
			return codes["UNAVAILABLE"] > 0
		})
		s.Stop()
	}
}
