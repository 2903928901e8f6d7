package providers

import "time"

// Limits bound what a slow or broken provider can cost. A zero field means its default.
type Limits struct {
	// RequestTimeout covers one attempt, up to the last byte of the reply. The default is 30 seconds.
	RequestTimeout time.Duration
	// ScopeTimeout covers all the requests and waits of one Fetch or Scopes. The default is 10 minutes.
	ScopeTimeout time.Duration
	// RetryWaitMin is the least wait before the first retry. It doubles with each. The default is half a second.
	RetryWaitMin time.Duration
	// RetryWaitMax is the longest wait that the provider did not ask for. The default is 5 seconds.
	RetryWaitMax time.Duration
	// MaxRetryAfter is the longest wait that the provider can ask for. The default is 30 seconds.
	MaxRetryAfter time.Duration
	// Attempts counts a request and its retries. The default is 4.
	Attempts int
	// MaxPages is for one list. The default is 20,000.
	MaxPages int
	// MaxReplyBytes is for one reply, after decompression. The default is 64 MiB.
	MaxReplyBytes int64
}
