package described

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/internal/upstream"
)

// Provider implements [providers.Provider] and [providers.Profiled].
type Provider struct {
	file   *File
	limits providers.Limits
	api    *upstream.Client
	// tokens is nil unless the source has a token.
	tokens *upstream.Tokens
}

// New returns the file's provider. It makes no request, and reads no list.
func New(file *File, limits providers.Limits) *Provider {
	p := &Provider{file: file, limits: limits, api: file.client(file.source.endpoint, "source.url", limits)}
	if token := file.source.token; token != nil {
		login := file.client(token.endpoint, "source.token.url", limits)
		p.tokens = upstream.NewTokens(func(ctx context.Context) (*upstream.Token, error) { return p.requestToken(ctx, login) })
	}
	return p
}

// client's errors point to the settings that the endpoint takes, or else to the file.
func (f *File) client(e endpoint, key string, limits providers.Limits) *upstream.Client {
	return upstream.New("", upstream.Settings{
		BaseURL:     cmp.Or(strings.Join(e.address.settings, ", "), key+" in "+f.name),
		Credentials: f.credentialsOrigin(),
	}, limits, f.secrets...)
}

func (f *File) credentialsOrigin() string {
	return cmp.Or(strings.Join(f.credentialSettings, ", "), "the key in "+f.name)
}

// Code is the file's slug.
func (p *Provider) Code() models.ProviderCode { return p.file.Profile.Code }

// Profile gives the file's name and currency.
func (p *Provider) Profile() models.ProviderProfile { return p.file.Profile }

// CredentialDigest changes with any secret, and with where and how it is sent.
func (p *Provider) CredentialDigest() string {
	s := p.file.source
	return p.api.CredentialDigest(fmt.Sprint(s.endpoint, cmp.Or(s.token, &tokenSource{}).endpoint))
}

// Scopes returns the one scope that is the whole catalog.
func (*Provider) Scopes(context.Context) (providers.ScopeList, error) {
	return providers.ScopeList{Scopes: []providers.Scope{{}}}, nil
}

// Fetch reads the whole list: every page, for each value of the source's each.
func (p *Provider) Fetch(ctx context.Context, _ providers.Scope) (models.Batch, error) {
	ctx, cancel := p.api.WithScopeTimeout(ctx)
	defer cancel()
	f := p.newFetch(ctx)
	for list := range p.file.source.lists() {
		read := f.readReplies
		if p.file.source.isSpreadsheet {
			read = f.readSpreadsheet
		}
		if err := read(ctx, list); err != nil {
			f.showLists()
			return models.Batch{}, list.wrap(f.safe(err))
		}
	}
	batch := f.finish()
	if len(batch.Listings) == 0 {
		f.showLists()
	} else {
		f.showEmptyKeys()
	}
	return batch, nil
}

// safe takes secrets and costs out of a program's failure.
func (f *fetch) safe(err error) error {
	if failed, ok := errors.AsType[jqError](err); ok {
		return errors.New(failed.key + ": " + f.api.Redact(failed.text, f.token))
	}
	return err
}
