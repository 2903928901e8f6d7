package models

import "fmt"

// ErrorCode is what clients read in an error's extensions.code.
type ErrorCode string

// The codes of errors that fail a field or a request.
const (
	CodeBadUserInput    ErrorCode = "BAD_USER_INPUT"
	CodeUnauthenticated ErrorCode = "UNAUTHENTICATED"
	CodeForbidden       ErrorCode = "FORBIDDEN"
	CodeQueryTooComplex ErrorCode = "QUERY_TOO_COMPLEX"
	CodeRateLimited     ErrorCode = "RATE_LIMITED"
	CodeUnavailable     ErrorCode = "UNAVAILABLE"
	CodeInternal        ErrorCode = "INTERNAL"
)

// Error is an error whose message is safe to show to any client. All others are masked.
type Error struct {
	Code    ErrorCode
	Message string
}

// Errorf returns an [*Error].
func Errorf(code ErrorCode, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string { return e.Message }

// UserErrorCode says why a quote or an admin's change was turned down.
type UserErrorCode string

// The values of the GraphQL enum UserErrorCode.
const (
	NotFound           UserErrorCode = "NOT_FOUND"
	NotAvailable       UserErrorCode = "NOT_AVAILABLE"
	NotPriceable       UserErrorCode = "NOT_PRICEABLE"
	AmountRequired     UserErrorCode = "AMOUNT_REQUIRED"
	AmountOutOfRange   UserErrorCode = "AMOUNT_OUT_OF_RANGE"
	OverBudget         UserErrorCode = "OVER_BUDGET"
	InvalidPhoneNumber UserErrorCode = "INVALID_PHONE_NUMBER"
	OperatorMismatch   UserErrorCode = "OPERATOR_MISMATCH"
	CircleMismatch     UserErrorCode = "CIRCLE_MISMATCH"
	InvalidValue       UserErrorCode = "INVALID_VALUE"
	Conflict           UserErrorCode = "CONFLICT"
	NeedsConfirmation  UserErrorCode = "NEEDS_CONFIRMATION"
)

// UserError is an expected refusal. It travels in a payload as data.
type UserError struct {
	Code  UserErrorCode
	Field OptionalText
	// Message is in English.
	Message string
	// Translatable is the same message for any language. It may be nil.
	Translatable Translatable `json:"-"`
	// Conflict is the changeset that came in between, if the code is [Conflict] and it is known.
	Conflict *Changeset `json:"-"`
}

// MessageIn returns the message in the language of a BCP 47 locale, or else in English.
func (e UserError) MessageIn(locale string) string {
	return translated(e.Translatable, e.Message, locale)
}

// Translatable is a message that can be put into the language of a BCP 47 locale.
type Translatable interface {
	In(locale string) string
}

func translated(message Translatable, english, locale string) string {
	if message == nil || locale == "" {
		return english
	}
	return message.In(locale)
}

// Refuse returns a UserError that blames an input field, in English only.
func Refuse(code UserErrorCode, field, format string, args ...any) *UserError {
	return &UserError{Code: code, Field: OptionalText(field), Message: fmt.Sprintf(format, args...)}
}
