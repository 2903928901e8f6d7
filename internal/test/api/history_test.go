package api

import (
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// historyOf pages through the entries that match, newest first.
func historyOf(t kit.T, s *kit.Server, filter object, path string) (entries []string) {
	for after := ""; ; {
		page := s.Admin().Data(t, `query($filter: HistoryFilter, $after: String) { history(filter: $filter, first: 3, after: $after) {
			nodes { at cause subject { id } priceList field before after run { id } } pageInfo { hasNextPage endCursor } } }`, object{"filter": filter, "after": after}).Get("history")
		entries = append(entries, kit.Strings(page.Get("nodes.#."+path))...)
		if after = page.Get("pageInfo.endCursor").String(); !page.Get("pageInfo.hasNextPage").Bool() {
			return entries
		}
	}
}

func TestHistoryTellsEveryChangeWithThePricesThatItMoved(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 1000), kit.Fixed("GONE", 5), kit.Fixed("SAME", 7))
		s.SyncAll(t)
		s.NewPriceList(t, "agents", "Agents")
		s.SetRule(t, markup(topUp+"A", 5))
		s.Clock.Advance(time.Hour)
		vendors.List(kit.TopUps, kit.With(kit.Fixed("A", 1000), object{"cost": "0.97", "name": "Renamed"}), kit.Fixed("SAME", 7))
		run := s.Sync(t, models.OneClickDz).Get("id").String()
		s.Sync(t, models.OneClickDz)
		s.SetPromotion(t, promotion("Deal", object{"amountOff": 10, "targets": []string{mobilis}}))
		s.SetHidden(t, topUp+"A", true)

		const entry = "[cause,priceList,field,before,after]"
		kit.Equal(t, "a plan's history", historyOf(t, s, object{"subject": topUp + "A"}, entry), []string{
			`["VISIBILITY",null,"isHidden","false","true"]`,
			`["PROMOTION","public","price","1018.50","1008.50"]`,
			`["SYNC","agents","price","1008.00","1018.50"]`,
			`["SYNC","public","price","1008.00","1018.50"]`,
			`["SYNC",null,"costMultiplier","0.96","0.97"]`,
			`["SYNC",null,"name","Pack A","Renamed"]`,
			`["RULE","agents","price","1000.00","1008.00"]`,
			`["RULE","public","price","1000.00","1008.00"]`,
			`["RULE","public","rule",null,` + kit.JSON(`{"target":"plan:oneclickdz:A","priceList":"public","base":"COST","percent":"5","fee":"0.00"}`) + `]`,
			`["SYNC",null,"availability",null,"AVAILABLE"]`,
		})
		kit.Equal(t, "by run and field", historyOf(t, s, object{"run": run, "fields": []string{"availability"}}, "[subject.id,after,run.id,at]"),
			[]string{`["plan:oneclickdz:GONE","WITHDRAWN","` + run + `","2031-03-10T13:00:00Z"]`})
		kit.Equal(t, "by time, cause and list", historyOf(t, s, object{"since": s.Clock.Now(), "causes": []string{"RULE", "PROMOTION"}, "priceList": "agents"}, "[field,subject.id]"),
			[]string{`["promotion","` + mobilis + `"]`})
	})
}

func TestARuleCanBeSetAgainFromHistory(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.TopUps, kit.Fixed("A", 1000))
		s.SyncAll(t)
		agents, _ := s.NewPriceList(t, "agents", "Agents")
		for want, rule := range map[string]object{
			"995.00": {"fixedPrice": 995},
			"990.00": {"base": "COST", "percent": "2.5", "fee": 1, "roundUpTo": 10, "assumedCostMultiplier": "0.9", "capAtFaceValue": true},
		} {
			s.SetRule(t, kit.With(rule, object{"target": topUp + "A", "priceList": "agents"}))
			s.SetRule(t, onList("agents", markup(topUp+"A", 50)))
			s.SetRule(t, gjson.Parse(historyOf(t, s, object{"fields": []string{"rule"}}, "before")[0]).Value().(object))
			kit.Equal(t, "price", agents.Price(t, topUp+"A"), want)
		}
	})
}

func TestPruningForgetsOldChangesAndLeavesFeedCursorsGood(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		setup := kit.Setup{Env: []string{"PLANGRAPH_HISTORY_DAYS=2"}, Clock: &kit.Clock{}}
		s, vendors := kit.StartWithVendors(t, db, setup)
		vendors.List(kit.TopUps, kit.FixedSeries(3)...)
		s.SyncAll(t)
		agents, _ := s.NewPriceList(t, "agents", "Agents")
		asleep, current, foreign := &offlineCopy{}, &offlineCopy{}, &offlineCopy{}
		asleep.expectCaughtUp(t, s)
		foreign.expectCaughtUp(t, &kit.Server{Client: agents})
		s.SetHidden(t, topUp+"P001", true)
		s.SetPromotion(t, promotion("Short", object{"percentOff": 1, "endsAt": kit.Epoch.Add(time.Hour)}))
		s.Clock.Advance(time.Hour)
		kit.Eventually(t, "the promotion ends", func() bool { return db.Column(t, "SELECT stage FROM promotions")[0] == "over" })
		current.expectCaughtUp(t, s)
		s.Clock.Advance(49 * time.Hour)
		s.SetRule(t, markup(topUp+"P002", 5))

		s.Stop()
		s = kit.Start(t, db, setup)
		kit.Eventually(t, "the old promotion is pruned", func() bool { return len(db.Column(t, "SELECT id FROM promotions")) == 0 })
		kit.Equal(t, "history", historyOf(t, s, object{"priceList": "public"}, "field"), []string{"price", "rule"})
		kit.Equal(t, "editions", db.Column(t, "SELECT edition FROM editions WHERE price_list = 'public' ORDER BY edition"), []string{"0", "4", "5"})
		for _, client := range []*offlineCopy{asleep, current, foreign} {
			client.expectCaughtUp(t, s)
		}
		kit.Equal(t, "resets", []int{asleep.resets, current.resets, foreign.resets}, []int{0, 0, 1})
	})
}
