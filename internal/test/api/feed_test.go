package api

import (
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

const copiedFields = `id name availability updatedAt price { amount } operator { name } ... on DynamicPlan { maxPrice { amount } suggestedAmounts { price { amount } } }`

// offlineCopy is a client that follows the feed.
type offlineCopy struct {
	plans  map[string]string
	cursor string
	resets int
}

func (c *offlineCopy) readPage(t kit.T, s *kit.Server, size int) (hasMore bool) {
	feed := s.Data(t, `query($after: String, $size: Int!) { planChanges(after: $after, first: $size) {
		reset cursor hasMore changes { planId plan { `+copiedFields+` } } } }`, object{"after": c.cursor, "size": size}).Get("planChanges")
	if feed.Get("reset").Bool() {
		c.resets++
	}
	if c.plans == nil || feed.Get("reset").Bool() {
		c.plans = map[string]string{}
	}
	for _, change := range feed.Get("changes").Array() {
		if id, plan := change.Get("planId").String(), change.Get("plan"); plan.IsObject() {
			c.plans[id] = plan.Raw
		} else {
			delete(c.plans, id)
		}
	}
	c.cursor = feed.Get("cursor").String()
	return feed.Get("hasMore").Bool()
}

func (c *offlineCopy) expectCaughtUp(t kit.T, s *kit.Server) {
	t.Helper()
	for hasMore := true; hasMore; {
		hasMore = c.readPage(t, s, 7)
	}
	want := map[string]string{}
	for _, plan := range s.AllPlans(t, object{"availability": []string{"AVAILABLE", "DISABLED", "SCHEDULED", "EXPIRED"}}, copiedFields) {
		want[plan.Get("id").String()] = plan.Raw
	}
	kit.Equal(t, "the copy", c.plans, want)
}

func TestAClientOfTheFeedHoldsThePublicCatalog(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, append(kit.FixedSeries(8), kit.Dynamic("D", 41, 3999))...)
		vendors.List("B1", kit.BillerPlan("B1", "1", 10), kit.BillerPlan("B1", "2", 20))
		s.SyncAll(t)
		targets := rapid.SampledFrom([]string{algerian, mobilis, topUp + "P000", topUp + "P003", topUp + "D", "operator:digiledge:B1"})
		// The catalog carries over from case to case, and so does this client. A second one starts anew each time.
		veteran := &offlineCopy{}

		rapid.Check(t, func(t *rapid.T) {
			newcomer := &offlineCopy{}
			for range rapid.IntRange(2, 6).Draw(t, "steps") {
				s.Clock.Advance(time.Second)
				switch rapid.IntRange(0, 5).Draw(t, "step") {
				case 0:
					rows := []object{kit.With(kit.Dynamic("D", 41, 3999), object{"cost": rapid.SampledFrom([]string{"0.96", "0.9601"}).Draw(t, "cost")})}
					for _, row := range kit.FixedSeries(8) {
						if state := rapid.IntRange(0, 3).Draw(t, "state"); state > 0 {
							rows = append(rows, kit.With(row, object{"isEnabled": state > 1, "operator": []string{"Mobilis", "Djezzy"}[state/3]}))
						}
					}
					vendors.List(kit.TopUps, rows...)
					s.AcceptRemovals(t, models.OneClickDz)
				case 1:
					vendors.List(kit.BillerList, kit.Biller("B1", rapid.SampledFrom([]string{"Radio", "RADIO"}).Draw(t, "name")))
					s.Sync(t, models.Digiledge)
				case 2:
					s.SetRule(t, kit.With(markup(targets.Draw(t, "target"), rapid.IntRange(0, 2).Draw(t, "percent")), object{"roundUpTo": rapid.SampledFrom([]int{1, 50}).Draw(t, "step")}))
				case 3:
					deleteRule(t, s, targets.Draw(t, "target"))
				default:
					s.SetHidden(t, targets.Draw(t, "target"), rapid.IntRange(0, 3).Draw(t, "hide") == 3)
				}
				newcomer.readPage(t, s, rapid.IntRange(1, 3).Draw(t, "size"))
				veteran.readPage(t, s, 2)
			}
			newcomer.expectCaughtUp(t, s)
		})
		veteran.expectCaughtUp(t, s)
		kit.Equal(t, "resets", veteran.resets, 0)
	})
}

func TestACursorThatCannotContinueResets(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.FixedSeries(3)...)
		s.SyncAll(t)
		tables := []string{"catalog", "editions", "listings", "offers", "price_rules"}
		for _, table := range tables {
			db.CopyTable(t, table, "backup_"+table)
		}
		early, late, midway := &offlineCopy{}, &offlineCopy{}, &offlineCopy{}
		early.expectCaughtUp(t, s)
		s.SetRule(t, markup(topUp+"P000", 50))
		late.expectCaughtUp(t, s)
		midway.readPage(t, s, 1) // has only old rows, but has passed the place to which P000 returns

		s.Stop()
		for _, table := range tables {
			db.Exec(t, "DELETE FROM "+table)
			db.Exec(t, "INSERT INTO "+table+" SELECT * FROM backup_"+table)
		}
		s = kit.Start(t, db, kit.Setup{})
		for i := range 3 { // the counter passes the lost revision again
			s.SetRule(t, markup(topUp+"P002", 10+i))
		}
		for i, client := range []*offlineCopy{early, late, midway} {
			client.expectCaughtUp(t, s)
			kit.Equal(t, "resets of client "+strconv.Itoa(i), client.resets, min(i, 1))
		}

		early.expectCaughtUp(t, kit.Start(t, db.Another(t), kit.Setup{}))
		kit.Equal(t, "resets on another database", early.resets, 1)
	})
}
