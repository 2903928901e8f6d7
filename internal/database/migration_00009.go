package database

// addRejectionsToNotes keeps why a plan is sold on an old row. Alerts look for such plans every second, hence the index.
func addRejectionsToNotes(m *migration) {
	m.addColumn("plan_notes", "rejection", "{key} NOT NULL DEFAULT ''")
	m.createIndex("plan_notes", "plan_notes_rejection", "rejection, plan_id")
}
