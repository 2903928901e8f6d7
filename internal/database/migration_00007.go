package database

// addProviderProfiles stores each provider's name and currency, so that a server without its file can serve its plans.
func addProviderProfiles(m *migration) {
	m.addColumn("providers", "name", m.either("TEXT NOT NULL", "TEXT NOT NULL DEFAULT ''"))
	m.addColumn("providers", "currency", "{code} NOT NULL DEFAULT ''")
	m.exec("UPDATE providers SET name = 'OneClickDz', currency = 'DZD' WHERE code = 'ONECLICKDZ'")
	m.exec("UPDATE providers SET name = 'Digiledge BBPS', currency = 'INR' WHERE code = 'DIGILEDGE'")
	m.exec("UPDATE providers SET name = 'Pine Labs' WHERE code = 'PINELABS'")
}
