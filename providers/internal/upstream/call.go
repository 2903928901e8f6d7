package upstream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"github.com/hashicorp/go-retryablehttp"

	"plangraph/internal/dryrun"
	"plangraph/providers/internal/wire"
)

var errTooLarge = errors.New("the reply is over the size limit")

// Request is a GET, or a POST if it has a body.
type Request struct {
	Path  string
	Query url.Values
	// Body is JSON, unless Sign sets another Content-Type.
	Body []byte
	// Sign sets the vendor's headers, anew for each attempt.
	Sign func(http.Header)
	// Token is a short-lived credential to keep out of errors.
	Token string
	// Once turns retries off.
	Once bool
	// Shown, if set, stands for the URL in a dry run.
	Shown string
}

// Reply is a vendor's envelope.
type Reply interface {
	// Fault is the failure that the body reports, or nil. Vendors send failures with any HTTP status.
	Fault() *Fault
}

// Reader takes in the body of each attempt's reply, whatever its status. It returns the failure that the body reports,
// if any, and why the body is unreadable, in words that quote nothing of it.
type Reader func(status int, header http.Header, body []byte) (*Fault, error)

// Call is [Client.Send] for a reply that is a JSON object of a known shape.
func Call[R Reply](ctx context.Context, c *Client, request Request) (R, error) {
	var reply, none R
	err := c.Send(ctx, request, func(_ int, _ http.Header, body []byte) (_ *Fault, err error) {
		reply, err = wire.Decode[R](body)
		return reply.Fault(), err
	})
	if err != nil {
		return none, err
	}
	return reply, nil
}

// Send sends a request until it succeeds, fails for good or runs out of attempts.
func (c *Client) Send(ctx context.Context, request Request, read Reader) error {
	var (
		last     *failure
		attempts int
	)
	// The reply is read inside the retry policy, since a cut body or a fault in it may call for a retry.
	policy := func(_ context.Context, response *http.Response, err error) (bool, error) {
		attempts++
		if err != nil {
			last = transportFailure(err)
		} else {
			last = receive(response, c.limits.MaxReplyBytes, read)
		}
		c.logAttempt(dryrun.From(ctx), request, response)
		return last != nil && last.isTransient() && !request.Once && ctx.Err() == nil, nil
	}
	c.send(ctx, request, policy)

	switch {
	case attempts > 0 && last == nil:
		return nil
	case ctx.Err() != nil && (last == nil || !last.isRefusal()):
		return context.Cause(ctx)
	case attempts == 0:
		return fmt.Errorf("the base URL is not valid; check %s", c.settings.BaseURL)
	default:
		return last.report(attempts, c.settings, newRedactor(request.Token, c.credentials))
	}
}

func (r Request) method() string {
	if r.Body != nil {
		return http.MethodPost
	}
	return http.MethodGet
}

func (c *Client) target(request Request) string {
	if len(request.Query) == 0 {
		return c.baseURL + request.Path
	}
	return c.baseURL + request.Path + "?" + request.Query.Encode()
}

// logAttempt takes a nil response for an attempt that got none.
func (c *Client) logAttempt(log *dryrun.Log, request Request, response *http.Response) {
	if log == nil {
		return
	}
	outcome := "no reply"
	if response != nil {
		outcome = fmt.Sprint("HTTP ", response.StatusCode)
	}
	log.Request("%s %s: %s", request.method(), c.WithoutSecrets(cmp.Or(request.Shown, c.target(request)), request.Token), outcome)
}

// send shows the outcome of every attempt to the policy. It makes none if the URL is bad.
func (c *Client) send(ctx context.Context, request Request, policy retryablehttp.CheckRetry) {
	outgoing, err := retryablehttp.NewRequestWithContext(ctx, request.method(), c.target(request), request.Body)
	if err != nil {
		return
	}
	outgoing.Header.Set("Accept", "application/json")
	outgoing.Header.Set("User-Agent", "plangraph")
	if request.Body != nil {
		outgoing.Header.Set("Content-Type", "application/json")
	}
	request.Sign(outgoing.Header)

	retrier := retryablehttp.Client{
		HTTPClient:   c.http,
		RetryMax:     c.limits.Attempts - 1,
		RetryWaitMin: c.limits.RetryWaitMin,
		RetryWaitMax: c.limits.RetryWaitMax,
		Backoff:      c.backoff,
		CheckRetry:   policy,
		PrepareRetry: func(retry *http.Request) error {
			retry.Header = retry.Header.Clone() // the transport may still be reading the old one
			request.Sign(retry.Header)
			return nil
		},
	}
	if response, err := retrier.Do(outgoing); err == nil {
		_ = response.Body.Close()
	}
}

func receive(response *http.Response, maxBytes int64, read Reader) *failure {
	body, readErr := readBody(response, maxBytes)
	fault, decodeErr := read(response.StatusCode, response.Header, body)
	switch {
	case fault != nil:
		return &failure{status: response.StatusCode, fault: *fault}
	case response.StatusCode/100 != 2:
		return &failure{status: response.StatusCode}
	case errors.Is(readErr, errTooLarge):
		return &failure{status: response.StatusCode, reason: readErr.Error()}
	case readErr != nil:
		return transportFailure(readErr)
	case decodeErr != nil:
		return &failure{status: response.StatusCode, reason: decodeErr.Error(), isWrongAddress: errors.Is(decodeErr, wire.ErrNotAnObject)}
	default:
		return nil
	}
}

// readBody counts bytes after the transport has decompressed them.
func readBody(response *http.Response, maxBytes int64) ([]byte, error) {
	body := http.MaxBytesReader(nil, response.Body, maxBytes)
	defer body.Close()
	data, err := io.ReadAll(body)
	if _, isOver := errors.AsType[*http.MaxBytesError](err); isOver {
		return nil, fmt.Errorf("%w of %d bytes", errTooLarge, maxBytes)
	}
	return data, err
}
