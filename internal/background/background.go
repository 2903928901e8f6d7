// Package background starts, paces and stops work that goes on beside the requests.
package background

import (
	"context"
	"sync"
	"time"
)

// Start runs work until ctx ends or stop is called. Stop waits for the work to return.
func Start(ctx context.Context, work func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() { work(ctx) })
	return func() {
		cancel()
		running.Wait()
	}
}

// Pause reports false if ctx ended first.
func Pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// Observer is told the name of some repeated work whenever a round of it begins. It lets a test wait for that.
type Observer func(work string)

// Begin does nothing without an observer.
func (o Observer) Begin(work string) {
	if o != nil {
		o(work)
	}
}
