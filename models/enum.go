package models

import (
	"io"
	"strconv"
	"strings"
)

// gqlparser lets an enum variable through in any letter case. The enums that clients can send
// therefore read themselves, so that "hidden" cannot slip past a check for HIDDEN.
func readEnum[E ~string](enum *E, value any) error {
	text, ok := value.(string)
	if !ok {
		return Errorf(CodeBadUserInput, "an enum value is a name")
	}
	*enum = E(strings.ToUpper(text))
	return nil
}

func writeEnum[E ~string](w io.Writer, enum E) {
	_, _ = io.WriteString(w, strconv.Quote(string(enum)))
}

// UnmarshalGQL implements graphql.Unmarshaler.
func (a *Availability) UnmarshalGQL(value any) error { return readEnum(a, value) }

// MarshalGQL implements graphql.Marshaler.
func (a Availability) MarshalGQL(w io.Writer) { writeEnum(w, a) }

// UnmarshalGQL implements graphql.Unmarshaler.
func (f *BillingFrequency) UnmarshalGQL(value any) error { return readEnum(f, value) }

// MarshalGQL implements graphql.Marshaler.
func (f BillingFrequency) MarshalGQL(w io.Writer) { writeEnum(w, f) }

// UnmarshalGQL implements graphql.Unmarshaler.
func (k *PlanKind) UnmarshalGQL(value any) error { return readEnum(k, value) }

// MarshalGQL implements graphql.Marshaler.
func (k PlanKind) MarshalGQL(w io.Writer) { writeEnum(w, k) }

// UnmarshalGQL implements graphql.Unmarshaler.
func (s *PlanSort) UnmarshalGQL(value any) error { return readEnum(s, value) }

// MarshalGQL implements graphql.Marshaler.
func (s PlanSort) MarshalGQL(w io.Writer) { writeEnum(w, s) }

// UnmarshalGQL implements graphql.Unmarshaler.
func (b *PriceBase) UnmarshalGQL(value any) error { return readEnum(b, value) }

// MarshalGQL implements graphql.Marshaler.
func (b PriceBase) MarshalGQL(w io.Writer) { writeEnum(w, b) }

// UnmarshalGQL implements graphql.Unmarshaler.
func (c *ProviderCode) UnmarshalGQL(value any) error { return readEnum(c, value) }

// MarshalGQL implements graphql.Marshaler.
func (c ProviderCode) MarshalGQL(w io.Writer) { writeEnum(w, c.Enum()) }

// UnmarshalGQL implements graphql.Unmarshaler.
func (c *WarningCode) UnmarshalGQL(value any) error { return readEnum(c, value) }

// MarshalGQL implements graphql.Marshaler.
func (c WarningCode) MarshalGQL(w io.Writer) { writeEnum(w, c) }
