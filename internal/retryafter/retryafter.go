// Package retryafter reads the header by which a server asks to be left alone for a while.
package retryafter

import (
	"errors"
	"net/http"
	"strconv"
	"time"
)

// Of returns the wait that a response asks for, in seconds or as a date. Anything else asks for no wait.
func Of(response *http.Response) time.Duration {
	header := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseInt(header, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return time.Until(date)
	}
	return 0
}
