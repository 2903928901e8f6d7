package digiledge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"plangraph/providers"
	"plangraph/providers/internal/paging"
	"plangraph/providers/internal/upstream"
	"plangraph/providers/internal/wire"
)

const (
	maxBillerIDBytes   = 100
	maxBillerNameBytes = 255

	// Names are a nicety, so they get little time.
	concurrentLookups = 4
	oneLookupTimeout  = 3 * time.Second
	allLookupsTimeout = 15 * time.Second
)

const discoveryAdvice = "name the billers' categories in DIGILEDGE_CATEGORIES, or the billers themselves in DIGILEDGE_BILLERS"

type billerRow struct {
	ID              wire.Loose `json:"billerId"`
	Name            wire.Loose `json:"billerName"`
	PlanRequirement wire.Loose `json:"planMDMRequirement"`
}

func (r billerRow) name() string {
	if len(r.Name) > maxBillerNameBytes {
		return ""
	}
	return wire.Shown(r.Name)
}

// Scopes lists the configured billers, or else all that have plans. A name that cannot be found out is empty.
func (c *Client) Scopes(ctx context.Context) (providers.ScopeList, error) {
	ctx, cancel := c.api.WithScopeTimeout(ctx)
	defer cancel()
	billers := billerSet{seen: map[string]bool{}}
	for _, id := range c.config.Billers {
		billers.add(strings.TrimSpace(id), "")
	}
	if len(c.config.Billers) == 0 {
		if err := c.discover(ctx, &billers); err != nil {
			return providers.ScopeList{}, fmt.Errorf("billers: %w", err)
		}
		billers.IsDiscovered, billers.IfEmpty = true, "discovery found no biller that has plans; "+discoveryAdvice
	}
	c.fillInNames(ctx, billers.Scopes)
	return billers.ScopeList, nil
}

type billerSet struct {
	providers.ScopeList

	seen map[string]bool
}

func (s *billerSet) add(id, name string) {
	switch {
	case !wire.IsID(id) || len(id) > maxBillerIDBytes || strings.Contains(id, ":"):
		s.Incomplete = "a biller was skipped: its ID is missing or too long, or holds a colon or a control character"
	case !s.seen[id]:
		s.seen[id] = true
		s.Scopes = append(s.Scopes, providers.Scope{Key: id, Name: name})
	}
}

func (c *Client) discover(ctx context.Context, billers *billerSet) error {
	if len(c.config.Categories) == 0 {
		return c.discoverWhere(ctx, url.Values{}, billers)
	}
	for _, category := range c.config.Categories {
		if err := c.discoverWhere(ctx, url.Values{"category": {category}}, billers); err != nil {
			return fmt.Errorf("category %.50q: %w", category, err)
		}
	}
	return nil
}

func (c *Client) discoverWhere(ctx context.Context, query url.Values, billers *billerSet) error {
	query.Set("pageSize", paging.Size) // for this call, the vendor's page spells it both ways
	list, pages := paging.NewList("billerId"), pagesOf[billersReply](c, "/masters/billers", query)
	err := list.ReadPages(ctx, c.api.MaxPages(), pages, func(id string, raw wire.Row) {
		row, _ := wire.DecodeRow[billerRow](raw) // the ID alone is enough to sync a biller
		if wire.Fold(row.PlanRequirement) != "notsupported" {
			billers.add(id, row.name())
		}
	})
	billers.Incomplete = cmp.Or(list.Incomplete(), billers.Incomplete)
	if errors.Is(err, upstream.ErrBadRequest) {
		return fmt.Errorf("%w; %s", err, discoveryAdvice)
	}
	return err
}

// fillInNames gives up at the first refusal, since more of them can get the server blocked.
func (c *Client) fillInNames(ctx context.Context, billers []providers.Scope) {
	ctx, cancel := context.WithTimeout(ctx, allLookupsTimeout)
	defer cancel()
	var lookups errgroup.Group
	lookups.SetLimit(concurrentLookups)
	for i, biller := range billers {
		if biller.Name != "" {
			continue
		}
		lookups.Go(func() (err error) {
			if billers[i].Name, err = c.lookUpName(ctx, biller.Key); errors.Is(err, providers.ErrRefused) {
				cancel()
			}
			return nil
		})
	}
	_ = lookups.Wait()
}

func (c *Client) lookUpName(ctx context.Context, id string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, oneLookupTimeout)
	defer cancel()
	reply, err := upstream.Call[billerReply](ctx, c.api, upstream.Request{
		Path:  "/masters/billersById",
		Query: url.Values{"billerId": {id}},
		Sign:  c.sign,
		Once:  true,
	})
	if err != nil || reply.Biller.ID != "" && string(reply.Biller.ID) != id {
		return "", err
	}
	return reply.Biller.name(), nil
}
