package load

import (
	"fmt"
	"time"
)

// Result is what one run of a load measured.
type Result struct {
	Elapsed time.Duration
	// Latencies are those of the requests that succeeded, shortest first.
	Latencies []time.Duration
	// Errors counts broken connections, statuses other than 200, and GraphQL errors.
	Errors     int
	FirstError error
}

// PerSecond counts only the requests that succeeded.
func (r Result) PerSecond() float64 { return float64(len(r.Latencies)) / r.Elapsed.Seconds() }

// Percentile is by nearest rank, for p from 1 to 100. It is 0 if no request succeeded.
func (r Result) Percentile(p int) time.Duration {
	if len(r.Latencies) == 0 {
		return 0
	}
	return r.Latencies[(len(r.Latencies)*p+99)/100-1]
}

// Err is nil if every request succeeded.
func (r Result) Err() error {
	if r.Errors == 0 {
		return nil
	}
	return fmt.Errorf("%d of %d requests failed: %w", r.Errors, r.Errors+len(r.Latencies), r.FirstError)
}
