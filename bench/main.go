// Command bench measures plangraph against its performance targets, and prints a Markdown table.
//
// It needs Linux, MariaDB's server programs, Node.js and npm. Everything it starts is its own and on loopback.
// A missed target is a result. It exits with 1 only if a measurement failed, or if two sides disagree.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"

	"plangraph/bench/rig"
)

// bench is the state that the workloads share.
type bench struct {
	options
	rig    *rig.Rig
	report report
}

type workload struct {
	name string
	run  func(*bench, context.Context) error
}

// growth is first because it leaves the catalogs that the others would have to build.
var workloads = []workload{
	{"growth", (*bench).growth},
	{"storefront", (*bench).storefront},
	{"cached", (*bench).cached},
	{"scaling", (*bench).scaling},
	{"search", (*bench).search},
	{"memory", (*bench).memory},
	{"sync", (*bench).sync},
	{"sync-reads", (*bench).syncReads},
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
	var failures []error
	for _, w := range options.workloads {
		log.Print(w.name)
		if err := w.run(b, ctx); err != nil {
			log.Printf("%s failed", w.name)
			failures = append(failures, fmt.Errorf("%s: %w", w.name, err))
		}
		if ctx.Err() != nil {
			break
		}
	}
	fmt.Print(&b.report)
	return errors.Join(failures...)
}
