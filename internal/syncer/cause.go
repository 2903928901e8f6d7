package syncer

import (
	"errors"

	"plangraph/internal/message"
	"plangraph/providers"
)

// databaseError tells a failure of our own database from one of the provider.
type databaseError struct{ error }

func (e databaseError) Unwrap() error { return e.error }

// causeOf words an error for an alert, which says in the reader's language what kind of failure it is.
func causeOf(err error) message.Message {
	switch {
	case errors.As(err, &databaseError{}):
		return message.New("cause.database").Text("detail", err.Error())
	case errors.Is(err, providers.ErrRefused):
		return message.New("cause.refused").Text("detail", err.Error())
	case errors.Is(err, providers.ErrUnavailable):
		return message.New("cause.unavailable").Text("detail", err.Error())
	default:
		return message.New("cause.unusable").Text("detail", err.Error())
	}
}

// incomplete says nothing if the provider gave no reason to think that its list is.
func incomplete(why string) message.Message {
	if why == "" {
		return message.Message{}
	}
	return message.New("cause.incomplete").Text("detail", why)
}

// causeOr gives the fallback if the cause says nothing.
func causeOr(cause, fallback message.Message) message.Message {
	if cause.IsZero() {
		return fallback
	}
	return cause
}
