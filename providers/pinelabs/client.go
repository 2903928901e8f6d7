// Package pinelabs reads a merchant's subscription plans from Pine Labs.
package pinelabs

import (
	"context"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/google/uuid"

	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/internal/batch"
	"plangraph/providers/internal/paging"
	"plangraph/providers/internal/upstream"
)

// loginSettings includes the address, because Pine Labs' test and production servers have different clients.
const loginSettings = "PINELABS_CLIENT_ID and PINELABS_CLIENT_SECRET, and that they belong to PINELABS_BASE_URL"

// Config says where and how to reach Pine Labs.
type Config struct {
	BaseURL      string
	ClientID     string
	ClientSecret string
	Limits       providers.Limits
}

// Client implements [providers.Provider].
type Client struct {
	api    *upstream.Client
	tokens *upstream.Tokens
}

// New returns a client. It makes no request.
func New(config Config) *Client {
	settings := upstream.Settings{BaseURL: "PINELABS_BASE_URL", Credentials: loginSettings}
	api := upstream.New(config.BaseURL, settings, config.Limits, config.ClientID, config.ClientSecret)
	return &Client{api: api, tokens: upstream.NewTokens(func(ctx context.Context) (*upstream.Token, error) {
		return requestToken(ctx, api, config)
	})}
}

// Code returns [models.PineLabs].
func (*Client) Code() models.ProviderCode { return models.PineLabs }

// CredentialDigest changes with the client's ID or secret.
func (c *Client) CredentialDigest() string { return c.api.CredentialDigest() }

// Scopes returns the one scope that is the whole catalog.
func (*Client) Scopes(context.Context) (providers.ScopeList, error) {
	return providers.ScopeList{Scopes: []providers.Scope{{}}}, nil
}

// Fetch reads every page of the catalog.
func (c *Client) Fetch(ctx context.Context, _ providers.Scope) (models.Batch, error) {
	ctx, cancel := c.api.WithScopeTimeout(ctx)
	defer cancel()
	return readPlans(ctx, c.api.MaxPages(), c.page)
}

func readPlans(ctx context.Context, maxPages int, pages paging.Source) (models.Batch, error) {
	list, builder := paging.NewList("plan_id"), batch.NewBuilder(models.PineLabs, "", status)
	if err := list.ReadPages(ctx, maxPages, pages, batch.Visitor(builder, planRow.listing)); err != nil {
		return models.Batch{}, err
	}
	return builder.Finish(list, nil), nil // subscriptions have no operator
}

func (c *Client) page(ctx context.Context, number int) (paging.Page, error) {
	var reply plansReply
	err := c.tokens.Use(ctx, func(token string) (err error) {
		// The URL is built here because the reply's own links lead nowhere.
		reply, err = upstream.Call[plansReply](ctx, c.api, upstream.Request{
			Path:  "/ps/api/v1/public/plans",
			Query: url.Values{"page": {strconv.Itoa(number)}, "size": {paging.Size}, "sort": {"id,asc"}},
			Token: token,
			Sign: func(header http.Header) {
				stamp(header)
				header.Set("Authorization", "Bearer "+token)
			},
		})
		return err
	})
	return reply.page(), err
}

// stamp sets the headers that every call needs.
func stamp(header http.Header) {
	header.Set("Request-ID", uuid.NewString())
	header.Set("Request-Timestamp", time.Now().UTC().Format("2006-01-02T15:04:05.000Z"))
}
