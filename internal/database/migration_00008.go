package database

// addStaffAndSessions adds their tables, and keeps each alert's message in a form that can be translated.
// The rows' types in the store explain the columns.
func addStaffAndSessions(m *migration) {
	m.createTable("staff", `
		id       {key} NOT NULL PRIMARY KEY,
		name     TEXT NOT NULL,
		role     {code} NOT NULL,
		key_hash {key} NOT NULL UNIQUE,
		added_at BIGINT NOT NULL`)
	m.createTable("sessions", `
		hash        {key} NOT NULL PRIMARY KEY,
		opened_with {key} NOT NULL,
		ends_at     BIGINT NOT NULL`)
	m.addColumn("alerts", "translatable", "TEXT")
}
