package upstream

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/hashicorp/go-retryablehttp"

	"plangraph/providers"
	"plangraph/providers/internal/wire"
)

// ErrUnauthorized is the kind of [providers.ErrRefused] that a new token may cure: a 401.
var ErrUnauthorized = fmt.Errorf("%w", providers.ErrRefused)

// ErrBadRequest is in the chain of an error if the vendor found fault with what was asked, and not with who asked or where.
var ErrBadRequest = errors.New("request turned down")

// unavailableError is a [providers.ErrUnavailable] in words of its own.
type unavailableError string

func (e unavailableError) Error() string { return string(e) }
func (unavailableError) Unwrap() error   { return providers.ErrUnavailable }

// Fault is a failure as the vendor's reply words it.
type Fault struct {
	Code, Message, RequestID wire.Loose
	// Means is the HTTP status that the code stands for, or zero if that is not known.
	Means int
}

// failure is an attempt that went wrong. Its text may hold secrets until it is reported.
type failure struct {
	// status is zero if the network failed.
	status           int
	fault            Fault
	reason           string
	isNetworkProblem bool
	// isWrongAddress says that no API answered, which a mistyped base URL would explain.
	isWrongAddress bool
}

func transportFailure(err error) *failure {
	// The library knows the errors that no retry cures, such as a bad certificate.
	mayPass, _ := retryablehttp.DefaultRetryPolicy(context.Background(), nil, err)
	if netErr, ok := errors.AsType[net.Error](err); ok && netErr.Timeout() {
		return &failure{reason: "no complete reply within the time limit", isNetworkProblem: true}
	}
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		err = urlErr.Err
	}
	return &failure{reason: "the request failed: " + withoutQuotations(err.Error()), isNetworkProblem: mayPass, isWrongAddress: true}
}

func (f *failure) means(status int) bool { return f.status == status || f.fault.Means == status }

func (f *failure) isRefusal() bool {
	return f.means(http.StatusUnauthorized) || f.means(http.StatusForbidden)
}

func (f *failure) isTransient() bool {
	isServerError := f.status/100 == 5 || f.fault.Means/100 == 5
	return !f.isRefusal() && (f.isNetworkProblem || isServerError || f.means(http.StatusTooManyRequests))
}

// report gives, for example, "HTTP 503, code BUSY, requestId r-17: Try later (4 attempts)".
func (f *failure) report(attempts int, settings Settings, redact redactor) error {
	var labels []string
	if f.status != 0 {
		labels = append(labels, fmt.Sprintf("HTTP %d", f.status))
	}
	if f.fault.Code != "" {
		labels = append(labels, "code "+redact.label(f.fault.Code))
	}
	if f.fault.RequestID != "" {
		labels = append(labels, "requestId "+redact.label(f.fault.RequestID))
	}
	text := strings.Trim(strings.Join(labels, ", ")+": "+f.detail(redact), ": ")
	if attempts > 1 {
		text += fmt.Sprintf(" (%d attempts)", attempts)
	}

	switch {
	case f.means(http.StatusUnauthorized):
		return fmt.Errorf("%w: %s; check %s", ErrUnauthorized, text, settings.Credentials)
	case f.isRefusal():
		return fmt.Errorf("%w: %s; check %s", providers.ErrRefused, text, settings.Credentials)
	case f.isWrongAddress, f.status/100 == 3, f.status == http.StatusNotFound, f.status == http.StatusMethodNotAllowed:
		return unavailableError(text + "; check " + settings.BaseURL)
	case f.isTransient():
		return unavailableError(text)
	case f.reason == "":
		return fmt.Errorf("%w: %s", ErrBadRequest, text)
	default:
		return errors.New(text)
	}
}

func (f *failure) detail(redact redactor) string {
	switch {
	case f.reason != "":
		return redact.reason(f.reason)
	case f.status/100 == 3:
		return "a redirect to another host, away from HTTPS or in a loop is not followed"
	case f.fault.Message == "" && f.status/100 == 2:
		return "the reply reports a failure"
	default:
		return redact.message(f.fault.Message)
	}
}
