package described

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"runtime"
	"runtime/metrics"
	"strings"
	"sync"
	"time"

	"github.com/itchyny/gojq"

	pages "plangraph/providers/internal/paging"
)

// These bound one run of a program, which is on one reply or one row.
const (
	maxRunTime   = 3 * time.Second
	maxRunMemory = 512 << 20
	maxOutputs   = pages.MaxRows
	// watchEvery is also how long a run goes unwatched. Nearly all end before that.
	watchEvery = 10 * time.Millisecond
)

// errRunaway is in the chain of an error that fails the whole list, and not only a row.
var errRunaway = errors.New("the jq program was stopped")

// program is jq, compiled without access to settings, files or further input.
type program struct {
	key  string
	code *gojq.Code
}

// program is nil for an absent node.
func (d *decoder) program(n *node, variables []string) *program {
	if n == nil {
		return nil
	}
	if n.kind == listNode || n.kind == mapNode {
		d.refuse(n, "YAML took this jq program for its own syntax; write it on lines of its own after a |")
		return nil
	}
	query, err := gojq.Parse(n.text)
	if err != nil {
		at := &node{path: n.path, line: n.textLine}
		if syntax, ok := errors.AsType[*gojq.ParseError](err); ok {
			at.line += strings.Count(strings.TrimRight(n.text[:min(syntax.Offset, len(n.text))], "\n"), "\n")
		}
		if placeholder.MatchString(n.text) {
			err = fmt.Errorf("%w (jq has no access to settings)", err)
		}
		d.refuse(at, "jq syntax error: %v", err)
		return nil
	}
	code, err := gojq.Compile(query, gojq.WithVariables(variables))
	if err != nil {
		d.refuse(n, "jq: %v", err)
		return nil
	}
	return &program{key: n.path, code: code}
}

// jqError is a program's own failure. Its text may hold parts of the input.
type jqError struct{ key, text string }

func (e jqError) Error() string { return e.key + ": " + e.text }

// preview matches the values that gojq quotes in its errors. It cuts them short, so a secret would not be recognised in one.
var preview = regexp.MustCompile(` \((?:["{\[].*?["}\]]|[-0-9][^)]*)\)| to ["{\[].*["}\]]| ".*"`)

// run returns all that the program gives. A nil program gives its input.
func (p *program) run(ctx context.Context, input any, variables []any) (_ []any, failure error) {
	if p == nil {
		return []any{input}, nil
	}
	defer func() {
		// This may be a goroutine of its own, where a panic would end the server. Its cause may quote the input.
		if recover() != nil {
			failure = fmt.Errorf("%s: %w by a fault in jq itself", p.key, errRunaway)
		}
	}()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer time.AfterFunc(watchEvery, func() { p.watch(ctx, stop) }).Stop()

	var outputs []any
	for results := p.code.RunWithContext(ctx, input, variables...); ; {
		output, ok := results.Next()
		err, isError := output.(error)
		switch {
		case !ok:
			return outputs, nil
		case isError && ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case isError:
			return nil, p.explain(err)
		case len(outputs) == maxOutputs:
			return nil, fmt.Errorf("%s: %w, as it gives more than %d values", p.key, errRunaway, maxOutputs)
		}
		outputs = append(outputs, output)
	}
}

// runOnEach yields the outcome for each input, in order. It runs them side by side, since jq is most of a fetch's work.
func (p *program) runOnEach(ctx context.Context, inputs, variables []any) iter.Seq2[[]any, error] {
	// Each worker is only a little ahead, because one outcome may be large.
	const mostWorkers, lead = 4, 8
	type outcome struct {
		outputs []any
		err     error
	}
	return func(yield func([]any, error) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		running, stop := context.WithCancel(ctx)
		defer stop()
		lanes := make([]chan outcome, min(runtime.GOMAXPROCS(0), mostWorkers))
		for first := range lanes {
			lanes[first] = make(chan outcome, lead)
			workers.Go(func() {
				defer close(lanes[first])
				for i := first; i < len(inputs); i += len(lanes) {
					outputs, err := p.run(running, inputs[i], variables)
					select {
					case lanes[first] <- outcome{outputs, err}:
					case <-running.Done():
						return
					}
				}
			})
		}
		for i := range inputs {
			next, isThere := <-lanes[i%len(lanes)]
			if !isThere {
				next.err = context.Cause(ctx)
			}
			if !yield(next.outputs, next.err) {
				return
			}
		}
	}
}

// first returns the program's first value, or nil. A nil program gives nil.
func (p *program) first(ctx context.Context, input any, variables []any) (any, error) {
	if p == nil {
		return nil, nil
	}
	outputs, err := p.run(ctx, input, variables)
	if len(outputs) == 0 {
		return nil, err
	}
	return outputs[0], nil
}

func (p *program) explain(err error) error {
	if raised, ok := errors.AsType[gojq.ValueError](err); ok {
		text, _ := raised.Value().(string)
		return jqError{p.key, strings.TrimSpace("error " + text)}
	}
	return jqError{p.key, preview.ReplaceAllString(err.Error(), "")}
}

// watch stops a run that takes too long, or during which the heap grows too much. A program that doubles a text in a
// loop would otherwise take all memory well within its time.
func (p *program) watch(ctx context.Context, stop context.CancelCauseFunc) {
	started, heapAtStart := time.Now(), heapBytes()
	ticker := time.NewTicker(watchEvery)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if time.Since(started) > maxRunTime {
			stop(fmt.Errorf("%s: %w, as it did not end within %s", p.key, errRunaway, maxRunTime))
		} else if heapBytes() > heapAtStart+maxRunMemory {
			stop(fmt.Errorf("%s: %w, as it took more than %d MiB", p.key, errRunaway, maxRunMemory>>20))
		}
	}
}

func heapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
