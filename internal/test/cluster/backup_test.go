//go:build cluster

package cluster

import (
	"regexp"
	"strings"
	"testing"

	"plangraph/internal/test/kit"
)

func TestTheDocumentedBackupsNeedOnlyTheDocumentedPrivileges(t *testing.T) {
	t.Parallel()
	t.Run("mariadb", func(t *testing.T) {
		t.Parallel()
		server := startMariaDB(t)
		p := programs{client: "mariadb", dump: "mariadb-dump", host: server.host, socket: server.socket()}
		expectBackupsToRestore(t, p, at(p.host), operationsBackups(t))
	})
	t.Run("mysql", func(t *testing.T) {
		t.Parallel()
		p := startMySQL(t)
		db := &kit.Database{Address: at(p.host).Address + "?ssl-mode=REQUIRED"}
		expectBackupsToRestore(t, p, db, operationsBackups(t)+composeBackup(t), "compose.sql")
	})
}

func operationsBackups(t *testing.T) string { return docBlock(t, "docs/operations.md", "sh") }

// composeBackup is the command that docs/deploy.md runs in Compose's container.
func composeBackup(t *testing.T) string {
	command := regexp.MustCompile(`'(MYSQL_PWD=.*mysqldump.*)'`).FindStringSubmatch(readProjectFile(t, "docs/deploy.md"))
	if command == nil {
		t.Fatal("docs/deploy.md has no backup command")
	}
	return "MYSQL_PASSWORD=change-me; " + command[1] + " > compose.sql"
}

// expectBackupsToRestore takes commands that write the two files of docs/operations.md, and any others.
func expectBackupsToRestore(t *testing.T, p programs, db *kit.Database, commands string, otherFiles ...string) {
	p.asRoot(t, docBlock(t, "docs/databases.md", "sql"))
	s := startShop(t, db)
	s.Admin().Data(t, fixPrice(planA, 200), nil)
	s.Admin().Data(t, `mutation {
		setText(input: {target: "`+planA+`", name: "Notre offre عرضنا 🎁"}) { errors { code } }
		setPromotion(input: {name: "Sale", targets: ["`+planA+`"], percentOff: 40, endsAt: "2099-01-01"}) { errors { code } }
		setPriceList(code: "agents", name: "Agents") { errors { code } }
		createPriceListKey(priceList: "agents", label: "first") { errors { code } }
	}`, nil)
	s.Stop()

	folder := t.TempDir()
	login := " --no-defaults --host=127.0.0.1 --port=" + portOf(p.host) + " --user=plangraph --password=change-me"
	kit.Run(t, folder, "bash", "-ec", strings.ReplaceAll(commands, "mysqldump", p.dump+login))
	for _, file := range append(otherFiles, "plangraph.sql", "own.sql") {
		p.asRoot(t, "DROP DATABASE plangraph; CREATE DATABASE plangraph")
		kit.Run(t, folder, "bash", "-ec", p.client+login+" plangraph < "+file)
		s := startShop(t, db)
		restored := s.Admin().Data(t, `{ plan(id: "`+planA+`") { name promotion { name } } priceLists { keys { label } } }`, nil)
		kit.Equal(t, file, restored.Get("[plan.name,plan.promotion.name,priceLists.#.keys.#.label|@flatten]").Raw, `["Notre offre عرضنا 🎁","Sale",["first"]]`)
		kit.Equal(t, "the quote from "+file, s.Post(t, quoteQuery(planA), nil).At(quotedPrice).String(), "120.00")
		s.Stop()
	}
}
