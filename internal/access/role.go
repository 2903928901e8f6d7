// Package access says who a token, a staff key or a session stands for, and what they may do.
package access

import (
	"slices"

	"plangraph/models"
)

// Field is one of the schema's admin fields. A route outside GraphQL goes by the field that does the same.
type Field struct{ Type, Name string }

var ownersOnly = []Field{
	{"Query", "staff"},
	{"Mutation", "addStaffMember"},
	{"Mutation", "setStaffRole"},
	{"Mutation", "replaceStaffKey"},
	{"Mutation", "removeStaffMember"},
	{"Mutation", "deletePriceList"},
}

// Check is the one place that enforces roles. The pass is nil for the public.
// Any mutation needs a manager, so a new one is closed to viewers without being listed.
func Check(pass *Pass, field Field) error {
	if pass == nil {
		return models.Errorf(models.CodeUnauthenticated, "this field needs an admin token")
	}
	switch role := pass.Member.Role; {
	case role == models.RoleOwner:
		return nil
	case slices.Contains(ownersOnly, field):
		return models.Errorf(models.CodeForbidden, "this needs the role OWNER, and yours is %s", role)
	case field.Type == "Mutation" && role != models.RoleManager:
		return models.Errorf(models.CodeForbidden, "this needs the role MANAGER or OWNER, and yours is %s", role)
	default:
		return nil
	}
}
