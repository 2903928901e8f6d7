// Package upgrade tests that what each release left behind keeps working: its schema, its databases, its cursors, its
// sheets and its running servers.
//
// The releases are listed in internal/test/release/releases.txt. Each one's own binary wrote the files in its folder
// of testdata, from invented plans. To record them, with git, sqlite3 and mariadb-dump installed and
// PLANGRAPH_TEST_MYSQL set:
//
//	go test ./internal/test/upgrade -run TestRecord -record 2
//
// If a release stores something new, first have runShop use it, and ask for it in a file of testdata/questions.
package upgrade
