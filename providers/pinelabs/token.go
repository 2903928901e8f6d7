package pinelabs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"plangraph/providers/internal/upstream"
	"plangraph/providers/internal/wire"
)

func requestToken(ctx context.Context, api *upstream.Client, config Config) (*upstream.Token, error) {
	body, err := json.Marshal(map[string]string{
		"client_id":     config.ClientID,
		"client_secret": config.ClientSecret,
		"grant_type":    "client_credentials",
	})
	if err != nil {
		return nil, err
	}
	reply, err := upstream.Call[tokenReply](ctx, api, upstream.Request{Path: "/api/auth/v1/token", Body: body, Sign: stamp})
	if errors.Is(err, upstream.ErrBadRequest) {
		return nil, fmt.Errorf("%w; check %s", err, loginSettings)
	}
	if err != nil {
		return nil, err
	}
	if reply.AccessToken == "" {
		return nil, errors.New("the reply has no access_token; check PINELABS_BASE_URL")
	}
	return upstream.NewToken(string(reply.AccessToken), reply.lifetime(time.Now())), nil
}

type tokenReply struct {
	problem

	AccessToken wire.Loose `json:"access_token"`
	ExpiresAt   wire.Loose `json:"expires_at"`
	ExpiresIn   wire.Loose `json:"expires_in"`
}

// Fault implements [upstream.Reply].
func (r tokenReply) Fault() *upstream.Fault { return r.faultUnless(r.AccessToken != "") }

// lifetime prefers expires_in, which does not depend on the vendor's clock.
func (r tokenReply) lifetime(now time.Time) time.Duration {
	if lifetime, err := time.ParseDuration(string(r.ExpiresIn) + "s"); err == nil && lifetime > 0 {
		return lifetime
	}
	if expiry, ok := wire.ParseTime(string(r.ExpiresAt)); ok && expiry.Instant() != nil {
		return expiry.Instant().Sub(now)
	}
	return upstream.AssumedLifetime
}
