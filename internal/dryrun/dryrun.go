// Package dryrun carries what a fetch did to the person who is trying a provider out. A sync attaches no Log, and pays nothing.
package dryrun

import (
	"context"
	"fmt"
	"sync"
)

// Log holds lines that are safe to show: none has a secret. Read it once the fetch has returned.
type Log struct {
	mu sync.Mutex
	// Requests has a line for each attempt at a request, and for each file that was read.
	Requests []string
	// Notes say what may help to mend a provider file.
	Notes []string
}

type logKey struct{}

// Attach returns a context whose fetches write to the log.
func (l *Log) Attach(ctx context.Context) context.Context { return context.WithValue(ctx, logKey{}, l) }

// From returns nil if nobody is watching.
func From(ctx context.Context) *Log {
	log, _ := ctx.Value(logKey{}).(*Log)
	return log
}

// Request does nothing on a nil Log.
func (l *Log) Request(format string, args ...any) {
	if l != nil {
		l.add(&l.Requests, fmt.Sprintf(format, args...))
	}
}

// Note does nothing on a nil Log.
func (l *Log) Note(format string, args ...any) {
	if l != nil {
		l.add(&l.Notes, fmt.Sprintf(format, args...))
	}
}

func (l *Log) add(lines *[]string, line string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	*lines = append(*lines, line)
}
