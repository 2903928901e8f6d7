package upstream

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const (
	// renewalMargin allows for a request in flight and for clocks that differ.
	renewalMargin = time.Minute
	// AssumedLifetime is for a token that does not state its own.
	AssumedLifetime = 10 * time.Minute
)

// Token is a short-lived credential.
type Token struct {
	Value   string
	RenewAt time.Time
}

// NewToken returns a token that is renewed a little before its lifetime ends.
func NewToken(value string, lifetime time.Duration) *Token {
	return &Token{Value: value, RenewAt: time.Now().Add(lifetime - min(renewalMargin, lifetime/2))}
}

// Tokens lets concurrent calls share one token, and one request for the next.
type Tokens struct {
	request func(context.Context) (*Token, error)
	// turn guards Current. It is a channel so that a caller can give up waiting.
	turn    chan struct{}
	Current *Token
}

// NewTokens makes no request yet.
func NewTokens(request func(context.Context) (*Token, error)) *Tokens {
	return &Tokens{request: request, turn: make(chan struct{}, 1)}
}

// Use makes a call with a token, and a second time with a new token if the first is turned down.
func (t *Tokens) Use(ctx context.Context, call func(token string) error) error {
	var refused *Token
	for {
		token, err := t.get(ctx, refused)
		if err != nil {
			return err
		}
		if err := call(token.Value); refused != nil || !errors.Is(err, ErrUnauthorized) {
			return err
		}
		refused = token
	}
}

// get returns a token that is not about to expire and is not the refused one, which may be nil.
func (t *Tokens) get(ctx context.Context, refused *Token) (*Token, error) {
	select {
	case t.turn <- struct{}{}:
		defer func() { <-t.turn }()
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	if t.Current == nil || t.Current == refused || !time.Now().Before(t.Current.RenewAt) {
		var err error
		if t.Current, err = t.request(ctx); err != nil {
			return nil, fmt.Errorf("token: %w", err)
		}
	}
	return t.Current, nil
}
