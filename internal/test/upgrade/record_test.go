package upgrade

import (
	"cmp"
	"encoding/json"
	"flag"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

var releaseToRecord = flag.Int("record", 0, "write the testdata of the release with this `number`, with its own binary")

func TestRecord(t *testing.T) {
	if *releaseToRecord == 0 {
		t.Skip("runs only with -record")
	}
	shop := shopOf(release.Numbered(*releaseToRecord))
	shop.write(t, "schema.graphqls", kit.Run(t, "", string(buildRelease(t, shop.release)), "schema"))
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		shop.record(t, db, shop.runShop)
		if shop.release.Number == twoCosts.release.Number {
			twoCosts.record(t, db.Another(t), runShopWithTwoCosts)
		}
	})
}

// record has a reseller use the release's binary, and saves what it then answers and what it stored.
func (f fixture) record(t *testing.T, db *kit.Database, use func(*testing.T, kit.Client, *kit.Vendors) recording) {
	vendors := kit.NewVendors(t)
	server := buildRelease(t, f.release).Launch(t, db.Address, vendors.Env())
	c := server.Client(t)
	r := use(t, c, vendors)
	r.Feeds[caughtUp] = feedClient{}.catchUp(t, c)
	for list := range r.Keys {
		r.Feeds[caughtUp+" on "+list] = feedClient{PriceList: list}.catchUp(t, r.audience(c, list))
	}
	r.Answers, r.At = f.askAll(t, c, r.Keys), time.Now().UTC()
	if f.release.Number >= firstReleaseWithSheets && kindOf(db) == "sqlite" { // the database makes no difference to a sheet
		for _, format := range sheetFormats {
			f.write(t, "prices."+format, exportSheet(t, c, format))
		}
	}
	server.Kill()

	text, err := json.MarshalIndent(r, "", " ")
	kit.Must(t, err)
	f.write(t, kindOf(db)+".json", string(text)+"\n")
	f.backUp(t, db)
}

// backUp saves the whole database, and the reseller's own tables as the release's manual says to.
func (f fixture) backUp(t *testing.T, db *kit.Database) {
	if kindOf(db) == "sqlite" {
		db.Exec(t, "PRAGMA wal_checkpoint(TRUNCATE)")
		f.write(t, "sqlite.db", readFile(t, db.Address))
		f.write(t, "sqlite-own.sql", kit.Run(t, "", "sqlite3", db.Address, ".dump "+strings.Join(f.release.OwnTables, " ")))
		return
	}
	address, err := url.Parse(db.Address)
	kit.Must(t, err)
	password, _ := address.User.Password()
	dump := func(tables ...string) string {
		options := []string{
			"--host=" + address.Hostname(), "--port=" + cmp.Or(address.Port(), "3306"), "--user=" + address.User.Username(), "--password=" + password,
			"--single-transaction", "--skip-comments", "--hex-blob", strings.TrimPrefix(address.Path, "/"),
		}
		// The first line is an order to MariaDB's own client, and not SQL.
		return regexp.MustCompile(`^/\*M!.*\n`).ReplaceAllString(kit.Run(t, "", "mariadb-dump", append(options, tables...)...), "")
	}
	f.write(t, "mysql.sql", dump())
	f.write(t, "mysql-own.sql", dump(f.release.OwnTables...))
}

func (f fixture) write(t *testing.T, name, content string) {
	kit.Must(t, os.MkdirAll(f.folder, 0o755))
	kit.Must(t, os.WriteFile(filepath.Join(f.folder, name), []byte(content), 0o644))
}
