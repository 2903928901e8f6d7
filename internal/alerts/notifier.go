package alerts

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"plangraph/internal/background"
	"plangraph/internal/retryafter"
	"plangraph/internal/runlog"
	"plangraph/internal/store"
)

const (
	postTimeout = 10 * time.Second
	// sendingTerm is how long other replicas wait for one that died while it was sending.
	sendingTerm = 3 * postTimeout
	// mostRetryAfter keeps one wild header from silencing the alerts for good.
	mostRetryAfter = time.Hour
	// Waits are counted in ticks.
	ticksBetweenQuietLooks = 10
	mostTicksToGather      = 15
	mostTicksToRetry       = 300
)

// Notifier records when alerts start and end, and posts that to the reseller's chat.
// All replicas may run one: the database says what has been sent, and whose turn it is.
type Notifier struct {
	Store *store.Store
	Runs  *runlog.Log
	// URL is secret. If it is empty, nothing is posted.
	URL string
	// Locale chooses the language of what is posted.
	Locale string
	// Tick is how often to look at the alerts. Zero means a second.
	Tick    time.Duration
	OnRound background.Observer
	Log     *slog.Logger
}

func (n Notifier) ticks(count int) time.Duration {
	return time.Duration(count) * cmp.Or(n.Tick, time.Second)
}

// Start works in the background until ctx ends or stop is called, which waits for a post that is under way.
func (n Notifier) Start(ctx context.Context) (stop func()) { return background.Start(ctx, n.run) }

func (n Notifier) run(ctx context.Context) {
	wait := n.ticks(1)
	if n.URL == "" {
		wait = n.ticks(ticksBetweenQuietLooks) // only to note when each alert started
	}
	var burst gathering
	for isFailing := false; background.Pause(ctx, wait); {
		n.OnRound.Begin("alerts")
		err := n.look(ctx, &burst)
		if err != nil && !isFailing && ctx.Err() == nil && n.Store.IsReachable() {
			n.Log.Warn("cannot look at the alerts", slog.Any("error", err))
		}
		isFailing = err != nil
	}
}

// gathering is how many alerts waited to be sent at the last look, and for how many looks some have.
type gathering struct{ waiting, looks int64 }

// look sends once no more notices are coming in, or the first has waited long enough.
func (n Notifier) look(ctx context.Context, burst *gathering) error {
	if _, err := record(ctx, n.Store, false); err != nil || n.URL == "" {
		return err
	}
	waiting, err := countWaiting(n.Store.BackgroundRows(ctx))
	if err != nil || waiting == 0 {
		*burst = gathering{}
		return err
	}
	isSyncing, err := n.Runs.IsAnyUnderWay(ctx)
	if err != nil {
		return err
	}
	isSettled := waiting == burst.waiting && !isSyncing
	*burst = gathering{waiting, burst.looks + 1}
	if !isSettled && burst.looks < mostTicksToGather {
		return nil
	}
	return n.send(ctx)
}

// Flush records and sends what there is now, for a process that is about to end. A server retries what it cannot deliver.
func (n Notifier) Flush(ctx context.Context) error {
	if _, err := record(ctx, n.Store, false); err != nil || n.URL == "" {
		return err
	}
	return n.send(ctx)
}

func (n Notifier) send(ctx context.Context) error {
	turn, err := takeTurn(ctx, n.Store.DB(), sendingTerm)
	if err != nil || turn == nil {
		return err
	}
	// A post that is cut off may have arrived all the same, and would then be sent twice.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*postTimeout)
	defer cancel()
	if askedWait, err := n.post(ctx, textOf(turn.notices, n.Locale)); err != nil {
		wait := max(n.ticks(min(2<<min(turn.failures, 16), mostTicksToRetry)), min(askedWait, mostRetryAfter))
		n.Log.Warn("cannot post to PLANGRAPH_ALERT_URL", slog.Any("error", err), slog.String("retry_in", wait.String()))
		return turn.fail(ctx, wait)
	}
	return turn.succeed(ctx)
}

var client = &http.Client{
	Timeout: postTimeout,
	// After most redirects a POST becomes a GET, which would pass for a delivery.
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// post words its own errors, because those of net/http quote the URL.
func (n Notifier) post(ctx context.Context, text string) (askedWait time.Duration, err error) {
	body, err := json.Marshal(map[string]string{"text": text})
	if err != nil {
		return 0, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, n.URL, bytes.NewReader(body))
	if err != nil {
		return 0, errors.New("the URL is not valid")
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := client.Do(request)
	if netErr, ok := errors.AsType[net.Error](err); ok && netErr.Timeout() {
		return 0, fmt.Errorf("no reply within %s", postTimeout)
	} else if err != nil {
		return 0, errors.New("no connection could be made, or it broke off")
	}
	defer response.Body.Close()
	if response.StatusCode/100 != 2 {
		return retryafter.Of(response), fmt.Errorf("HTTP %d", response.StatusCode)
	}
	return 0, nil
}
