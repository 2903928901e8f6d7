package models

import "io"

// Role says what a staff member may do.
type Role string

// The values of the GraphQL enum Role.
const (
	RoleOwner   Role = "OWNER"
	RoleManager Role = "MANAGER"
	RoleViewer  Role = "VIEWER"
)

// UnmarshalGQL implements graphql.Unmarshaler.
func (r *Role) UnmarshalGQL(value any) error { return readEnum(r, value) }

// MarshalGQL implements graphql.Marshaler.
func (r Role) MarshalGQL(w io.Writer) { writeEnum(w, r) }

// StaffMember is a person or a program with a key of their own, or the holder of an admin token.
type StaffMember struct {
	ID   string
	Name string
	// TranslatableName is set for an admin token, whose Name is English words.
	TranslatableName Translatable `json:"-"`
	Role             Role
}

// NameIn returns the name, and for an admin token its words in the language of a BCP 47 locale.
func (m StaffMember) NameIn(locale string) string {
	return translated(m.TranslatableName, m.Name, locale)
}

// StaffPayload is the outcome of a change to the staff.
type StaffPayload struct {
	Member *StaffMember
	// Secret is that of a new key. It is stored nowhere.
	Secret OptionalText
	Errors []*UserError
}
