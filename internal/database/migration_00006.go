package database

// addChangesetsAndCommissions adds their tables, and what the history and the offers must hold for them.
// The rows' types in the store explain the columns. The package upgrade turns assumed costs into commissions.
func addChangesetsAndCommissions(m *migration) {
	// If an older release's catalog is here, whatever the new tables hold is from before its backup was restored.
	if m.hasRows("catalog") && m.hasColumn("catalog", "id") {
		for _, table := range []string{"commissions", "changesets", "changeset_parts", "spellings"} {
			m.dropTable(table)
		}
	}
	// A server of release 2 knows nothing of commissions. Without the first column it can commit no change, and without the second, quote no price.
	m.renameColumn("catalog", "id", "only_row")
	m.renameColumn("listings", "texts", "own_texts")

	m.createTable("commissions", `
		target_id  {key} NOT NULL PRIMARY KEY,
		commission TEXT NOT NULL`)
	m.createTable("changesets", `
		number     BIGINT NOT NULL PRIMARY KEY,
		made_at    BIGINT NOT NULL,
		author     TEXT NOT NULL,
		note       TEXT NOT NULL,
		edit_count INT NOT NULL,
		can_undo   BOOLEAN NOT NULL,
		undoes     BIGINT NOT NULL,
		undone_by  BIGINT NOT NULL`)
	m.createTable("changeset_parts", `
		changeset BIGINT NOT NULL,
		part      INT NOT NULL,
		replaced  {text} NOT NULL,
		PRIMARY KEY (changeset, part)`)
	m.addColumn("history", "changeset", "BIGINT NOT NULL DEFAULT 0")
	m.addColumn("catalog", "pruned_changeset", "BIGINT NOT NULL DEFAULT 0")
	m.addColumn("offers", "commission", m.either("TEXT NOT NULL", "TEXT NOT NULL DEFAULT ''"))
	m.createTable("spellings", `
		operator_id {key} NOT NULL PRIMARY KEY,
		first_id    {key} NOT NULL`)
}
