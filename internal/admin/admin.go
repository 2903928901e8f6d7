// Package admin makes every change that a person asks for. Each is a changeset, which is checked, searched for conflicts,
// previewed, warned of, committed, recorded and undone by the same code. It holds no SQL.
package admin

import (
	"context"
	"crypto/rand"
	"strings"

	"plangraph/internal/history"
	"plangraph/internal/message"
	"plangraph/internal/reprice"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// Admin is safe for concurrent use.
type Admin struct {
	store *store.Store
}

// New returns an Admin that changes a store.
func New(s *store.Store) *Admin { return &Admin{store: s} }

// The authors that are not people.
var (
	CommandLine = message.New("changeset.commandLine")
	Sync        = message.New("changeset.sync")
	Upgrade     = message.New("changeset.upgrade")
)

// Token is the author who holds an admin token. Its place in the setting counts from 1.
func Token(place int) message.Message {
	return message.New("changeset.adminToken").Number("place", place)
}

type authorKey struct{}

// WithAuthor says who makes the changes that are asked for with the context.
func WithAuthor(ctx context.Context, author message.Message) context.Context {
	return context.WithValue(ctx, authorKey{}, author)
}

// authorOf takes work that did not come in as a request for a command's.
func authorOf(ctx context.Context) message.Message {
	if author, isKnown := ctx.Value(authorKey{}).(message.Message); isKnown {
		return author
	}
	return CommandLine
}

// Record adds a changeset, and stores its changes with their history. The caller revises their plans.
func Record(tx *store.Tx, author message.Message, draft models.Changeset, changes []revise.Change) error {
	if _, err := tx.AddChangeset(author, draft, changes); err != nil {
		return err
	}
	return reprice.SaveChanges(tx, changes)
}

// recordAccess records a change of who sees what, and saves the settings that change with it.
// It cannot be undone: that would bring a revoked key back, or delete a list behind its owner's back.
func recordAccess(ctx context.Context, tx *store.Tx, entry history.Change, changes ...revise.Change) error {
	if err := Record(tx, authorOf(ctx), models.Changeset{EditCount: 1}, changes); err != nil {
		return err
	}
	return tx.AddHistory(entry)
}

// newID is random, so that an ID is never used twice, not even after a restore.
func newID(kind string) string { return kind + ":" + strings.ToLower(rand.Text()[:16]) }

func refusal(code models.UserErrorCode, field string, why message.Message) []*models.UserError {
	return []*models.UserError{message.Refuse(code, field, why)}
}
