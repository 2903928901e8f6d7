package upgrade

import (
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

func isServing(p *kit.Process) bool { return len(p.Log.Lines(`"listening"`)) > 0 }

// killAtNextStatement starts a server and kills it when the wire trips. It returns "" if the server got through instead.
func (w *tripwire) killAtNextStatement(t *testing.T, today kit.Binary) (statement string) {
	p := today.Launch(t, w.address, []string{keepAllHistory})
	defer p.Kill()
	p.Await(t, "it trips the wire or serves", func() bool {
		select {
		case statement = <-w.tripped:
			return true
		default:
			return isServing(p)
		}
	})
	return statement
}

func killAtEveryStatement(t *testing.T, db *kit.Database) {
	today, wire := buildToday(t), newTripwire(t, db)
	kills := 0
	for ; wire.killAtNextStatement(t, today) != ""; kills++ {
		db.Exec(t, "UPDATE goose_lock SET locked = 0") // instead of waiting for it to lapse
	}
	t.Logf("killed %d times", kills)
	kit.Equal(t, "the wire saw the migrations", kills > 3, true)
}

// killAtGrowingDelays is for SQLite, where each migration is one transaction, so there are no statements to stop between.
func killAtGrowingDelays(t *testing.T, db *kit.Database) {
	today := buildToday(t)
	for delay, isOver := time.Duration(0), false; !isOver; delay += delay/2 + time.Millisecond {
		p := today.Launch(t, db.Address, []string{keepAllHistory})
		p.Await(t, "it upgrades or serves", func() bool { return len(p.Log.Lines("upgrading the")) > 0 || isServing(p) })
		time.Sleep(delay) // chooses the moment of the kill, and waits for nothing
		p.Kill()
		isOver = isServing(p)
	}
}

// killUntilUpgraded loads the fixture, and kills one upgrade after another until one gets through.
func (f fixture) killUntilUpgraded(t *testing.T, db *kit.Database) upgraded {
	f.load(t, db)
	skipIfInTodaysFormat(t, db)
	if kindOf(db) == "mysql" {
		killAtEveryStatement(t, db)
	} else {
		killAtGrowingDelays(t, db)
	}
	return f.startToday(t, db)
}

func TestAnUpgradeThatIsKilledAgainAndAgainEndsWhole(t *testing.T) {
	onEachShop(t, func(t *testing.T, shop fixture, db *kit.Database) {
		u := shop.killUntilUpgraded(t, db)
		u.expectSameAnswers(t)
		u.expectFeedsToGoOn(t)
	})
}

func TestAFirstStartOverRestoredTablesThatIsKilledAtEveryStatementEndsWhole(t *testing.T) {
	forEachRelease(t, func(t *testing.T, shop fixture) {
		db := kit.MySQL(t)
		shop.loadOwnTables(t, db)
		killAtEveryStatement(t, db)
		shop.startToday(t, db).expectRestoredPrices(t)
	})
}

// The wait is half a minute, and the same from any release.
func TestTheLockOfAKilledUpgradeLapsesByItself(t *testing.T) {
	t.Parallel()
	db, shop := kit.MySQL(t), shopOf(release.Numbered(1))
	shop.load(t, db)
	today, wire := buildToday(t), newTripwire(t, db)
	wire.killAtNextStatement(t, today)
	kit.Equal(t, "locks held", db.Column(t, "SELECT COUNT(*) FROM goose_lock WHERE locked"), []string{"1"})
	shop.startToday(t, db).expectSameAnswers(t)
}
