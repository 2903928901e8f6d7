package upgrade

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

// keepAllHistory is for binaries, which go by the real clock and would one day prune what was recorded.
const keepAllHistory = "PLANGRAPH_HISTORY_DAYS=36500"

// fixture is a folder that holds one database of each kind, as a release wrote it, and what that release said of them.
type fixture struct {
	release release.Release
	folder  string
	// lastLists is what the vendors listed when the recording ended.
	lastLists lists
}

func folderOf(r release.Release) string { return "release" + strconv.Itoa(r.Number) }

// shopOf returns the fixture in which a reseller used all that the release offered. An upgrade must change none of its answers.
func shopOf(r release.Release) fixture {
	return fixture{release: r, folder: filepath.Join("testdata", folderOf(r)), lastLists: lastLists(r)}
}

func kindOf(db *kit.Database) string {
	if strings.HasPrefix(db.Address, "mysql://") {
		return "mysql"
	}
	return "sqlite"
}

func readFile(t kit.T, path string) string {
	text, err := os.ReadFile(path)
	kit.Must(t, err)
	return string(text)
}

func (f fixture) read(t kit.T, name string) string { return readFile(t, filepath.Join(f.folder, name)) }

// load fills a database with all that the release wrote.
func (f fixture) load(t *testing.T, db *kit.Database) {
	if kindOf(db) == "mysql" {
		loadDump(t, db, f.read(t, "mysql.sql"))
		return
	}
	kit.Must(t, os.WriteFile(db.Address, []byte(f.read(t, "sqlite.db")), 0o600))
}

func (f fixture) loadOwnTables(t *testing.T, db *kit.Database) {
	loadDump(t, db, f.read(t, kindOf(db)+"-own.sql"))
}

func loadDump(t *testing.T, db *kit.Database, dump string) {
	// A dump sets session variables and begins transactions, so it needs one connection throughout.
	conn, err := db.SQL.Conn(t.Context())
	kit.Must(t, err)
	defer conn.Close()
	for statement := range strings.SplitSeq(strings.TrimSpace(dump), ";\n") {
		_, err := conn.ExecContext(t.Context(), statement)
		kit.Must(t, err)
	}
}

// skipIfInTodaysFormat is for tests of what a migration does. The latest release has none until one is written.
func skipIfInTodaysFormat(t *testing.T, db *kit.Database) {
	const version = "SELECT MAX(version_id) FROM goose_db_version"
	today := kit.SQLite(t)
	kit.Start(t, today, kit.Setup{}).Stop()
	if slices.Equal(db.Column(t, version), today.Column(t, version)) {
		t.Skip("no migration follows this release")
	}
}

// upgraded is today's server on a fixture's database. Its clock starts where the recording ended.
type upgraded struct {
	*kit.Server
	fixture
	vendors *kit.Vendors
	before  recording
}

func (f fixture) startToday(t *testing.T, db *kit.Database) upgraded {
	u := upgraded{fixture: f, vendors: startVendors(t, f.lastLists)}
	kit.Must(t, json.Unmarshal([]byte(f.read(t, kindOf(db)+".json")), &u.before))
	clock := &kit.Clock{}
	clock.Advance(u.before.At.Sub(kit.Epoch))
	u.Server = kit.Start(t, db, kit.Setup{Env: u.vendors.Env(), Clock: clock})
	return u
}

func forEachRelease(t *testing.T, test func(t *testing.T, shop fixture)) {
	t.Parallel()
	runEach(t, release.All(), test)
}

func runEach(t *testing.T, releases []release.Release, test func(t *testing.T, shop fixture)) {
	for _, r := range releases {
		t.Run(folderOf(r), func(t *testing.T) { t.Parallel(); test(t, shopOf(r)) })
	}
}

// onEachShopSince gives the test an empty database of each kind, for each release from the one with that number on.
func onEachShopSince(t *testing.T, number int, test func(t *testing.T, shop fixture, db *kit.Database)) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		runEach(t, release.All()[number-1:], func(t *testing.T, shop fixture) { test(t, shop, db.Another(t)) })
	})
}

func onEachShop(t *testing.T, test func(t *testing.T, shop fixture, db *kit.Database)) {
	onEachShopSince(t, 1, test)
}

func onEachUpgradedDatabase(t *testing.T, test func(t *testing.T, u upgraded)) {
	onEachShop(t, func(t *testing.T, shop fixture, db *kit.Database) {
		shop.load(t, db)
		test(t, shop.startToday(t, db))
	})
}
