// Package providers defines what the syncer needs from an upstream API, and the HTTP behaviour that all clients share.
package providers

import (
	"context"
	"errors"

	"plangraph/models"
)

// ErrRefused is in the chain of an error if the provider turned the credentials down.
// Asking again can get the server's address blocked.
var ErrRefused = errors.New("credentials refused")

// ErrUnavailable is in the chain of an error if the provider's API did not answer, or was too busy to.
var ErrUnavailable = errors.New("the provider is unavailable")

// Provider reads one vendor's plans. Its methods may be called concurrently.
// Their errors are shown to admins and logged, so they never hold a credential or a cost.
type Provider interface {
	Code() models.ProviderCode
	// Scopes lists the parts in which the catalog is fetched and committed.
	Scopes(ctx context.Context) (ScopeList, error)
	// Fetch reads one scope whole. After an error, nothing of the scope may be applied.
	Fetch(ctx context.Context, scope Scope) (models.Batch, error)
	// CredentialDigest changes when the credentials do, and does not reveal them.
	CredentialDigest() string
}

// Scope is the unit of sync: a provider's whole catalog, or one biller.
type Scope struct {
	// Key is the scope's part of its plans' IDs: a biller's ID, or empty for a whole catalog. It holds no colon.
	Key string
	// Name is the biller's name, if known.
	Name string
}

// ScopeList is a provider's current scopes.
type ScopeList struct {
	Scopes []Scope
	// Incomplete says why scopes may be missing. If it is set, a missing scope has not vanished.
	Incomplete string
	// IsDiscovered says that the provider chose the scopes, and not the reseller's settings.
	IsDiscovered bool
	// IfEmpty says what to check if there is no scope, and never was one.
	IfEmpty string
}
