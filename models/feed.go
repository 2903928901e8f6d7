package models

import "time"

// PlanChangeFeed is a page of changes to the public catalog.
type PlanChangeFeed struct {
	Changes []PlanChange
	Reset   bool
	Cursor  string
	HasMore bool
}

// PlanChange has a nil Plan if the plan was withdrawn or hidden.
type PlanChange struct {
	PlanID string
	Plan   Plan
}

// CatalogChange announces a new revision of the catalog.
type CatalogChange struct {
	Revision  string
	ChangedAt time.Time
}
