// Package limits refuses GraphQL requests that would be expensive, if possible before any real work is done on them.
package limits

import "plangraph/models"

// docs/api.md lists these. They may rise between releases, but never fall.
const (
	MaxRequestBytes = 256 << 10

	maxTokens      = 10_000
	maxDepth       = 25
	maxAliases     = 300
	maxDefinitions = 200
	maxSelections  = 3_000
	maxComparisons = 20_000
	maxListItems   = 1_000
	maxStringBytes = 4_096
	maxValues      = 20_000
	maxCost        = 250_000
	maxAdminCost   = adminFactor * maxCost
	maxArguments   = 2_500_000

	// An admin's request must hold a changeset of 10,000 edits.
	MaxAdminRequestBytes = 16 << 20
	maxAdminListItems    = 10_000
	maxAdminValues       = 500_000

	// adminFactor is how much more than the public an admin may ask for.
	adminFactor = 10
)

// Exceeded returns the error for a limit.
func Exceeded(limit string, value int) error {
	return models.Errorf(models.CodeQueryTooComplex, "the request is over the %s limit of %d", limit, value)
}
