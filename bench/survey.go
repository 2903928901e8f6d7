package main

import (
	"context"
	"fmt"

	"plangraph/bench/rig"
	"plangraph/models"
)

const (
	// deepPercent is how much of a list lies before a deep page.
	deepPercent = 90
	sampledIDs  = 200

	walkBackQuery = `query ($sort: PlanSort!, $last: Int!, $before: String) {
  plans(sort: $sort, last: $last, before: $before) { pageInfo { startCursor } }
}`
)

var sorts = []models.PlanSort{
	models.SortPriceAsc, models.SortPriceDesc, models.SortNameAsc, models.SortNameDesc,
	models.SortValidityAsc, models.SortValidityDesc, models.SortUpdatedDesc,
}

// survey is what it takes to make requests for a catalog. It holds no measurement.
type survey struct {
	Shelves shelves
	// IDs are spread evenly over the catalog.
	IDs            []string
	DeepCursors    map[models.PlanSort]string
	DeepFeedCursor string
}

func takeSurvey(ctx context.Context, server *rig.Server, plans int) (*survey, error) {
	s := &survey{Shelves: shelves{}, DeepCursors: map[models.PlanSort]string{}}
	seen, available := 0, 0
	for page, err := range download(ctx, server) {
		if err != nil {
			return nil, err
		}
		for _, change := range page.Changes {
			if seen++; seen%max(1, plans/sampledIDs) == 0 {
				s.IDs = append(s.IDs, change.Plan.ID)
			}
			if change.Plan.Availability != models.Available {
				continue
			}
			available++
			if err := s.Shelves.stock(change.Plan); err != nil {
				return nil, err
			}
		}
		if seen <= plans*deepPercent/100 {
			s.DeepFeedCursor = page.Cursor
		}
	}
	if seen != plans {
		return nil, fmt.Errorf("the feed gave %d of %d plans", seen, plans)
	}
	for _, sort := range sorts {
		cursor, err := walkBack(ctx, server, sort, available*(100-deepPercent)/100)
		if err != nil {
			return nil, err
		}
		s.DeepCursors[sort] = cursor
	}
	return s, s.Shelves.keepFullPages()
}

// walkBack returns the cursor that lies so many plans before the end of a sort.
func walkBack(ctx context.Context, server *rig.Server, sort models.PlanSort, distance int) (cursor string, err error) {
	variables := rig.Variables{"sort": sort}
	for ; distance > 0; distance -= largestPage {
		variables["last"] = min(distance, largestPage)
		page, err := rig.Ask[struct{ PageInfo struct{ StartCursor string } }](ctx, server, rig.Request{Query: walkBackQuery, Variables: variables})
		if err != nil {
			return "", err
		}
		if cursor = page.PageInfo.StartCursor; cursor == "" {
			return "", fmt.Errorf("%s ended %d plans early", sort, distance)
		}
		variables["before"] = cursor
	}
	return cursor, nil
}
