package main

import (
	"errors"
	"fmt"
	"reflect"

	"plangraph/bench/rig"
)

var errNoMatch = errors.New("no plan matches")

// planPage decodes plans as plain JSON, so that a missing or extra field is a difference too.
type planPage struct {
	Nodes    []any
	PageInfo struct {
		HasNextPage bool
		EndCursor   string
	}
}

// fullPage decodes a page, which must hold as many plans as were asked for.
func fullPage(reply []byte) (planPage, error) {
	page, err := rig.Decode[planPage](reply)
	switch {
	case err != nil:
	case len(page.Nodes) != pageSize:
		err = fmt.Errorf("the page has %d of %d plans", len(page.Nodes), pageSize)
	case page.PageInfo.EndCursor == "":
		err = errors.New("the page has no cursor")
	}
	return page, err
}

// samePage requires two full pages that are alike except for their cursors, which are opaque.
func samePage(ourReply, theirReply []byte) error {
	ours, ourErr := fullPage(ourReply)
	theirs, theirErr := fullPage(theirReply)
	if err := errors.Join(ourErr, theirErr); err != nil {
		return err
	}
	for i := range ours.Nodes {
		if !reflect.DeepEqual(ours.Nodes[i], theirs.Nodes[i]) {
			return fmt.Errorf("plan %d is %v here and %v there", i+1, ours.Nodes[i], theirs.Nodes[i])
		}
	}
	if ours.PageInfo.HasNextPage != theirs.PageInfo.HasNextPage {
		return errors.New("only one side has a next page")
	}
	return nil
}

func isFullPage(reply []byte) error {
	_, err := fullPage(reply)
	return err
}

func isFullFeedPage(reply []byte) error {
	page, err := rig.Decode[feedPage](reply)
	if err == nil && len(page.Changes) != largestPage {
		err = fmt.Errorf("the page has %d of %d changes", len(page.Changes), largestPage)
	}
	return err
}

func isPlan(reply []byte) error {
	found, err := rig.Decode[*plan](reply)
	if err == nil && found == nil {
		err = errNoMatch
	}
	return err
}

func hasPlans(reply []byte) error {
	page, err := rig.Decode[planPage](reply)
	if err == nil && len(page.Nodes) == 0 {
		err = errNoMatch
	}
	return err
}

type counts struct {
	TotalCount int
	Facets     map[string][]struct{ Count int }
}

func hasCount(reply []byte) error {
	counted, err := rig.Decode[counts](reply)
	if err == nil && counted.TotalCount == 0 {
		err = errNoMatch
	}
	return err
}

// facetsAddUp checks the total against the two facets in which every plan counts once.
func facetsAddUp(reply []byte) error {
	counted, err := rig.Decode[counts](reply)
	if err != nil {
		return err
	}
	for _, facet := range []string{"kinds", "providers"} {
		sum := 0
		for _, chip := range counted.Facets[facet] {
			sum += chip.Count
		}
		if sum == 0 || sum != counted.TotalCount {
			return fmt.Errorf("the %s add up to %d of %d plans", facet, sum, counted.TotalCount)
		}
	}
	return nil
}
