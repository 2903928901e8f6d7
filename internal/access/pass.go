package access

import (
	"context"
	"time"

	"plangraph/internal/admin"
	"plangraph/internal/message"
	"plangraph/models"
)

// Pass is what a right secret gets: who it stood for when it was checked. It is never changed.
type Pass struct {
	Member models.StaffMember
	// EndsAt is zero unless the pass is a session's.
	EndsAt time.Time

	author message.Message
	// secret is the token, the key or the session's own, with which the pass is renewed.
	secret string
	// isToken is set if it is an admin token's, with or without a session.
	isToken bool
}

func (p *Pass) isSession() bool { return !p.EndsAt.IsZero() }

// CanBeRevoked is false for an admin token itself, which holds for as long as the process runs.
func (p *Pass) CanBeRevoked() bool { return p.isSession() || !p.isToken }

type passKey struct{}

// WithPass says whose work the context is for. They are the author of its changes.
func WithPass(ctx context.Context, pass *Pass) context.Context {
	return admin.WithAuthor(context.WithValue(ctx, passKey{}, pass), pass.author)
}

// PassOf returns nil for the public.
func PassOf(ctx context.Context) *Pass {
	pass, _ := ctx.Value(passKey{}).(*Pass)
	return pass
}
