package digiledge

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"plangraph/providers/internal/paging"
	"plangraph/providers/internal/wire"
)

// circlesByPlan asks for the list of each configured circle. A gap in one would change where a plan is sold,
// so it is an error. It also names the circles whose lists are empty.
func (c *Client) circlesByPlan(ctx context.Context, billerID string) (circles map[string][]string, empty []string, err error) {
	circles = map[string][]string{}
	for _, circle := range c.config.Circles[billerID] {
		list, pages := paging.NewList(planIDField), c.planPages(url.Values{"billerId": {billerID}, "circle": {circle}})
		err := list.ReadPages(ctx, c.api.MaxPages(), pages, func(code string, _ wire.Row) {
			circles[code] = append(circles[code], circle)
		})
		if err == nil && list.Incomplete() != "" {
			err = errors.New(list.Incomplete())
		}
		if err != nil {
			return nil, nil, fmt.Errorf("circle %.50q: %w", circle, err)
		}
		if list.IsEmpty() {
			empty = append(empty, strings.Join(strings.Fields(circle), " "))
		}
	}
	return circles, empty, nil
}
