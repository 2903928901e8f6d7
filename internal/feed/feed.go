// Package feed answers planChanges: what changed on a price list since a cursor, for apps that keep their own copy.
package feed

import (
	"context"
	"encoding/binary"

	"plangraph/internal/paging"
	"plangraph/internal/pricing"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

const feedList = "planChanges"

// feedPosition is what a feed cursor holds besides the last plan's ID. Its numbers are editions.
type feedPosition struct {
	// Edition is that of the last plan delivered.
	Edition int64
	// Began is the edition at which the client's first download began. It never had plans that left before.
	Began int64
	// Seen and its token name the latest edition that the client's copy may depend on.
	// A list that lacks that pair is another one, is in another database, or was restored to an earlier state.
	Seen, SeenToken int64
	// Origin is the token of the list's first edition, which is never pruned. A cursor of release 1 lacks it.
	Origin int64
}

// Changes returns those to the viewer's price list since a cursor, in commit order.
func Changes(ctx context.Context, s *store.Store, view store.View, after string, first int) (*models.PlanChangeFeed, error) {
	if err := paging.CheckSize("first", first, 1); err != nil {
		return nil, err
	}
	position, lastID, err := parseFeedCursor(after)
	if err != nil {
		return nil, err
	}
	feed := &models.PlanChangeFeed{}
	var latest store.Edition
	var plans []store.StoredPlan
	err = s.Snapshot(ctx, func(r store.Reader) (err error) {
		if latest, err = r.LatestEdition(view.PriceList); err != nil {
			return err
		}
		var standing standing
		if position.Origin, standing, err = findStanding(r, position, latest); err != nil {
			return err
		}
		switch {
		case after == "" || standing == lost:
			feed.Reset = after != ""
			position.Edition, position.Began, lastID = 1, latest.Number, ""
		case standing == unproven: // sending everything again, with all deletions, is right whatever the copy holds
			position.Edition, lastID = 1, ""
		}
		plans, err = r.PlansAfter(view.PriceList, position.Edition, lastID, position.Began, first+1)
		return err
	})
	if err != nil {
		return nil, err
	}

	plans, feed.HasMore = paging.Trim(plans, first)
	for _, plan := range plans {
		change := models.PlanChange{PlanID: plan.ID}
		if revise.IsInFeed(plan.PlanRecord) {
			change.Plan = pricing.WithoutEndedPromotions(plan.PlanRecord, view.Now).Typed()
		}
		feed.Changes = append(feed.Changes, change)
		position.Edition, lastID = plan.Edition, plan.ID
	}
	if !feed.HasMore && position.Edition <= latest.Number {
		// Step over the rows that were left out, so that the next poll does not read them again.
		position.Edition, lastID = latest.Number+1, ""
	}
	position.Seen, position.SeenToken = latest.Number, latest.Token
	key, err := binary.Append(nil, binary.BigEndian, position)
	feed.Cursor = paging.Cursor{List: feedList, Key: string(key), ID: lastID}.String()
	return feed, err
}

func parseFeedCursor(text string) (position feedPosition, lastID string, err error) {
	cursor, err := paging.ParseCursor("after", text, feedList)
	if cursor == nil {
		return position, "", err
	}
	noOrigin := make([]byte, 8)
	if _, err := binary.Decode(append([]byte(cursor.Key), noOrigin...), binary.BigEndian, &position); err != nil {
		return position, "", paging.BadCursor("after")
	}
	return position, cursor.ID, nil
}

// standing says how a cursor relates to a list's editions.
type standing int

const (
	continues standing = iota
	// unproven is a cursor of this list whose edition has been pruned.
	unproven
	lost
)

// findStanding also returns the list's origin.
func findStanding(r store.Reader, position feedPosition, latest store.Edition) (origin int64, _ standing, err error) {
	tokens, err := r.EditionTokens(latest.PriceList, 0, position.Seen)
	origin = tokens[0]
	isOfThisList := position.Origin == origin || position.Origin == 0 && latest.PriceList == models.PublicPriceList
	switch seenToken, isKept := tokens[position.Seen]; {
	case !isOfThisList, position.Seen > latest.Number, isKept && seenToken != position.SeenToken:
		return origin, lost, err
	case !isKept:
		return origin, unproven, err
	default:
		return origin, continues, err
	}
}
