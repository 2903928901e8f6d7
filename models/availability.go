package models

import "time"

// Availability says whether a plan can be sold, and if not, why.
type Availability string

// The values of the GraphQL enum Availability.
const (
	Hidden    Availability = "HIDDEN"
	Withdrawn Availability = "WITHDRAWN"
	Expired   Availability = "EXPIRED"
	Disabled  Availability = "DISABLED"
	Scheduled Availability = "SCHEDULED"
	Available Availability = "AVAILABLE"
)

// AvailabilityAt gives the first reason that applies.
func (r *PlanRecord) AvailabilityAt(now time.Time) Availability {
	switch {
	case r.IsHidden:
		return Hidden
	case r.IsWithdrawn:
		return Withdrawn
	case r.AvailableUntil != nil && !now.Before(*r.AvailableUntil):
		return Expired
	case !r.IsEnabled:
		return Disabled
	case r.AvailableFrom != nil && now.Before(*r.AvailableFrom):
		return Scheduled
	default:
		return Available
	}
}
