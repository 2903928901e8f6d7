package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"plangraph/bench/load"
	"plangraph/bench/rig"
)

const (
	// distinctPages is far more than the response cache holds.
	distinctPages = 50_000
	comparedPages = 500
	popularPages  = 200

	// jitWarmUp does not shrink with -duration: V8 needs most of it to reach its full speed.
	jitWarmUp = 12 * time.Second
)

// storefront sends random pages to plangraph without its response cache, and to Mercurius.
func (b *bench) storefront(ctx context.Context) error {
	ours, err := b.serve(ctx, b.small, rig.CacheOff)
	if err != nil {
		return err
	}
	defer ours.Stop()
	if err := b.stockPeer(ctx, ours.Server); err != nil {
		return err
	}
	pages := ours.Shelves.pages(distinctPages)
	return errors.Join(b.racePeer(ctx, pages, ours.Server, "tuned"), b.racePeer(ctx, pages, ours.Server, "DataLoader"))
}

func (b *bench) racePeer(ctx context.Context, pages [][]byte, ours *rig.Server, style string) error {
	peer, err := b.rig.Mercurius(ctx, peerDatabase, style)
	if err != nil {
		return err
	}
	defer peer.Stop()
	ourRounds, peerRounds, err := b.race(ctx, jitWarmUp, pages, ours, peer, samePage)
	if err != nil {
		return err
	}
	name := "Mercurius, " + style
	ourRounds.log("plangraph")
	peerRounds.log(name)
	b.report.compare("Storefront page, cache off", ourRounds.rate(), peerRounds.rate().of("%s", name), atLeast(times(1.5)))
	b.report.compare("Storefront page, p99", ourRounds.percentile(99), peerRounds.percentile(99).of("%s", name), atMost(times(1)))
	return nil
}

// cached sends a few pages again and again to plangraph, and to a bare server that has its replies.
func (b *bench) cached(ctx context.Context) error {
	ours, err := b.serve(ctx, b.small)
	if err != nil {
		return err
	}
	defer ours.Stop()

	pages := ours.Shelves.pages(popularPages)
	replies := make(map[string][]byte, len(pages))
	for _, page := range pages {
		if replies[string(page)], err = ours.Post(ctx, page); err != nil {
			return err
		}
	}
	bare, err := b.rig.Bare(ctx, replies)
	if err != nil {
		return err
	}
	defer bare.Stop()

	ourRounds, bareRounds, err := b.race(ctx, b.duration, pages, ours.Server, bare, func(cached, stored []byte) error {
		if !bytes.Equal(cached, stored) {
			return errors.New("the bytes differ")
		}
		return isFullPage(cached)
	})
	if err != nil {
		return err
	}
	ourRounds.log("plangraph")
	bareRounds.log("net/http")
	work := fmt.Sprintf("The same %d pages, cache on", popularPages)
	b.report.compare(work, ourRounds.rate(), bareRounds.rate().of("bare net/http"), atLeast(times(0.7)))
	return nil
}

// race puts the same load on two servers in turn. It compares their answers afterwards,
// when they come from the caches and the compiled code that were measured.
func (b *bench) race(
	ctx context.Context, warmUp time.Duration, pages [][]byte, ours, theirs *rig.Server, same func(ours, theirs []byte) error,
) (rounds, rounds, error) {
	busy := load.New(pages, connections)
	ourRounds, theirRounds, err := b.alternate(ctx, warmUp, b.duration, side{ours, busy}, side{theirs, busy})
	if err != nil {
		return nil, nil, err
	}
	for _, page := range pages[:min(len(pages), comparedPages)] {
		ourReply, ourErr := ours.Post(ctx, page)
		theirReply, theirErr := theirs.Post(ctx, page)
		if err := errors.Join(ourErr, theirErr); err != nil {
			return nil, nil, err
		}
		if err := same(ourReply, theirReply); err != nil {
			return nil, nil, fmt.Errorf("compare the answers to %s: %w", page, err)
		}
	}
	return ourRounds, theirRounds, nil
}
