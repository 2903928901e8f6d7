package main

import (
	"context"
	"errors"

	"plangraph/bench/load"
	"plangraph/bench/rig"
)

// otherLists make five lists with the public one, so a sync writes five times the offers.
var otherLists = []string{"agents", "kiosks", "partners", "staff"}

const (
	listsDatabase = "lists"

	createListQuery = `mutation ($code: String!) { setPriceList(code: $code, name: $code) { errors { message } } }`
	createKeyQuery  = `mutation ($code: String!) { createPriceListKey(priceList: $code, label: "bench") { secret } }`
)

// lists syncs the catalog again into a database with five price lists, and then compares one list's pages with the public's.
func (b *bench) lists(ctx context.Context, c *catalog) error {
	r, err := newReseller(ctx, b.rig, listsDatabase, c.plans)
	if err != nil {
		return err
	}
	defer r.Stop()
	key, err := r.addLists(ctx)
	if err != nil {
		return err
	}
	took, err := r.firstSync(ctx)
	if err != nil {
		return err
	}
	peak, err := r.PeakMemory()
	if err := errors.Join(err, b.rig.DB.Settle(ctx)); err != nil {
		return err
	}
	moreOffers := atMost(times(float64(1 + len(otherLists))))
	b.report.compare("First sync with five price lists", elapsed(took), "one list's", elapsed(c.built.syncTime), moreOffers)
	b.report.compare("Peak memory of that sync", megabytes(peak), "one list's", megabytes(c.built.syncMemory), moreOffers)

	pages, agents := c.Shelves.pages(distinctPages), r.WithKey(key)
	if err := errors.Join(
		checkAnswers(ctx, r.Server, pages[:comparedPages], isFullPage),
		checkAnswers(ctx, agents, pages[:comparedPages], isFullPage),
		checkPricesDiffer(ctx, r.Server, agents, pages[0]),
	); err != nil {
		return err
	}
	ofList, ofPublic, err := b.alternate(ctx, b.duration,
		side{agents, load.New(pages, connections, "Authorization: Bearer "+key)}, side{r.Server, load.New(pages, connections)})
	if err != nil {
		return err
	}
	b.report.compare("Storefront page of a price list", ofList.rate(), "the public's", ofPublic.rate(), atLeast(times(0.9)))
	return nil
}

// addLists gives every list rules of its own, and returns a key to the first.
// No price is lower than in the surveyed catalog, so the same requests still give full pages.
func (r *reseller) addLists(ctx context.Context) (key string, err error) {
	if _, err := r.setMarkup(ctx, "public", finalMarkup); err != nil {
		return "", err
	}
	for i, code := range otherLists {
		if _, err := rig.Ask[struct{}](ctx, r.Server, rig.Request{Query: createListQuery, Variables: rig.Variables{"code": code}, AsAdmin: true}); err != nil {
			return "", err
		}
		if _, err := r.setMarkup(ctx, code, finalMarkup+i+1); err != nil {
			return "", err
		}
	}
	created, err := rig.Ask[struct{ Secret string }](ctx, r.Server, rig.Request{Query: createKeyQuery, Variables: rig.Variables{"code": otherLists[0]}, AsAdmin: true})
	return created.Secret, err
}

func checkPricesDiffer(ctx context.Context, public, list *rig.Server, page []byte) error {
	publicReply, publicErr := public.Post(ctx, page)
	listReply, listErr := list.Post(ctx, page)
	if err := errors.Join(publicErr, listErr); err != nil {
		return err
	}
	if samePage(publicReply, listReply) == nil {
		return errors.New("the list's key got the public's prices")
	}
	return nil
}
