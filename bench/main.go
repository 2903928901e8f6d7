// Command bench measures plangraph against its performance targets, and prints a Markdown table.
//
// It needs Linux, MariaDB's server programs, git's history, Node.js and npm. Everything it starts is its own and on loopback,
// and it knows plangraph only through its API. A missed target is a result. It exits with 1 only if a
// measurement failed, or if plangraph and its peer give different answers.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"
	"time"

	"plangraph/bench/rig"
)

// bench is the state that the parts share.
type bench struct {
	options
	rig    *rig.Rig
	report report
}

// size is a number of plans, and the targets that depend on it.
type size struct {
	plans                 int
	isLarge               bool
	searchTime, readyTime time.Duration
	memoryBytes           int64
}

func (o options) sizes() []size {
	sizes := []size{{plans: o.small, searchTime: 5 * time.Millisecond, readyTime: 3 * time.Second, memoryBytes: 300e6}}
	if o.large > 0 {
		sizes = append(sizes, size{plans: o.large, isLarge: true, searchTime: 50 * time.Millisecond, readyTime: 30 * time.Second, memoryBytes: 1e9})
	}
	return sizes
}

// part is a group of measurements that -only can choose.
type part struct {
	name    string
	measure func(*bench, context.Context, *catalog) error
	// isSmallOnly spares the time that the part would take on the large catalog.
	isSmallOnly bool
}

// parts run in this order on one server, so memory weighs a process that has done the parts before it.
var parts = []part{
	{name: "sync", measure: (*bench).sync},
	{name: "start", measure: (*bench).start},
	{name: "storefront", measure: (*bench).storefront, isSmallOnly: true},
	{name: "cached", measure: (*bench).cached, isSmallOnly: true},
	{name: "search", measure: (*bench).search},
	{name: "lookup", measure: (*bench).lookup, isSmallOnly: true},
	{name: "visit", measure: (*bench).visit},
	{name: "memory", measure: (*bench).memory},
	{name: "lists", measure: (*bench).lists, isSmallOnly: true},
}

func main() {
	log.SetFlags(log.Ltime)
	options, err := parseOptions(os.Args[1:])
	if err == nil {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		err = run(ctx, options)
		stop()
	}
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, options options) (err error) {
	if options.dir == "" {
		if options.dir, err = os.MkdirTemp("", "plangraph-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(options.dir)
	}
	b := &bench{options: options}
	if b.rig, err = rig.Open(ctx, options.dir, options.bufferPool); err != nil {
		return err
	}
	defer b.rig.Close()

	b.report.notes = append(b.rig.Describe(ctx), options.describe())
	for _, s := range options.sizes() {
		err = errors.Join(err, b.measure(ctx, s))
	}
	if options.runs(providersPart) {
		err = errors.Join(err, b.compareProviders(ctx))
	}
	if options.runs(releasePart) {
		err = errors.Join(err, b.compareWithRelease(ctx))
	}
	fmt.Print(&b.report)
	return err
}

// measure runs the chosen parts on one catalog. A part that fails does not stop the others.
func (b *bench) measure(ctx context.Context, s size) error {
	chosen := b.partsFor(s)
	if len(chosen) == 0 {
		return nil
	}
	c, err := b.serve(ctx, s)
	if err != nil {
		return err
	}
	defer c.Stop()
	b.report.plans = s.plans
	for _, p := range chosen {
		if ctx.Err() != nil {
			break
		}
		log.Print(p.name)
		if failure := p.measure(b, ctx, c); failure != nil {
			log.Printf("%s failed: %v", p.name, failure)
			err = errors.Join(err, fmt.Errorf("%s at %d plans: %w", p.name, s.plans, failure))
		}
	}
	return err
}
