package store

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"strings"
	"time"
)

// holdFor is how long a provider must keep to a mass removal before it is believed.
const holdFor = 24 * time.Hour

// hold is a mass removal that is being held back. The zero value holds nothing.
type hold struct {
	// Since is when the provider first left out exactly the plans that Digest stands for.
	Since  int64
	Digest string
	// Baseline is how many plans the scope had before the hold. Plans added since must not make the loss look smaller.
	Baseline int
}

func (h hold) isHolding() bool  { return h.Digest != "" }
func (h hold) until() time.Time { return fromMicros(h.Since).Add(holdFor) }

// after returns the hold that follows a complete list, which lacks some of the scope's active plans.
func (h hold) after(missing []string, active int, isEmpty bool, now time.Time) hold {
	baseline := cmp.Or(h.Baseline, active)
	if len(missing) == 0 || !isEmpty && 2*len(missing) <= baseline {
		return hold{}
	}
	sum := sha256.Sum256([]byte(strings.Join(missing, "\n")))
	digest := hex.EncodeToString(sum[:])
	switch {
	case digest != h.Digest || isEmpty:
		return hold{Since: now.UnixMicro(), Digest: digest, Baseline: baseline}
	case now.Before(h.until()):
		return h
	default:
		return hold{}
	}
}
