package upstream

import (
	"errors"
	"math/rand/v2"
	"net/http"
	"strconv"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

// backoff doubles with each retry, and is spread so that billers fetched together do not retry together.
func (c *Client) backoff(least, most time.Duration, retry int, response *http.Response) time.Duration {
	ceiling := retryablehttp.DefaultBackoff(least, most, retry+1, nil)
	wait := ceiling - rand.N(ceiling/2+1)
	if response == nil {
		return wait
	}
	return max(wait, min(retryAfter(response.Header.Get("Retry-After")), c.limits.MaxRetryAfter))
}

// retryAfter reads seconds or a date. Anything else asks for no wait.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseInt(header, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return time.Until(date)
	}
	return 0
}
