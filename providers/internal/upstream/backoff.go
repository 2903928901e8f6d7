package upstream

import (
	"math/rand/v2"
	"net/http"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"plangraph/internal/retryafter"
)

// backoff doubles with each retry, and is spread so that billers fetched together do not retry together.
func (c *Client) backoff(least, most time.Duration, retry int, response *http.Response) time.Duration {
	ceiling := retryablehttp.DefaultBackoff(least, most, retry+1, nil)
	wait := ceiling - rand.N(ceiling/2+1)
	if response == nil {
		return wait
	}
	return max(wait, min(retryafter.Of(response), c.limits.MaxRetryAfter))
}
