package history

import (
	"plangraph/models"
)

// OfMember is the adding or removing of a staff member, or a change of their role. One of the two may be nil.
func OfMember(before, after *models.StaffMember) Change {
	return Change{Cause: models.CauseAccess, Field: "staffMember", Before: optional(before, describeMember), After: optional(after, describeMember)}
}

// OfMemberKey is the replacing of a member's key.
func OfMemberKey(member *models.StaffMember) Change {
	return Change{Cause: models.CauseAccess, Field: "staffKey", After: describeMember(*member)}
}

func describeMember(m models.StaffMember) string {
	return asJSON(map[string]string{"id": m.ID, "name": m.Name, "role": string(m.Role)})
}
