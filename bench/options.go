package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"time"
)

// fewestPlans leaves a full page of the feed beyond the deep cursor.
const fewestPlans = 3000

type options struct {
	workloads          []workload
	small, large       int
	duration           time.Duration
	rounds, syncRounds int
	dir, bufferPool    string
}

func parseOptions(args []string) (options, error) {
	var names []string
	for _, w := range workloads {
		names = append(names, w.name)
	}
	var o options
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	only := flags.String("only", strings.Join(names, ","), "the `workloads` to run")
	flags.IntVar(&o.small, "small", 100_000, "plans in the small catalog")
	flags.IntVar(&o.large, "large", 1_000_000, "plans in the large catalog")
	flags.DurationVar(&o.duration, "duration", 4*time.Second, "one side's turn under load; other times are in proportion")
	flags.IntVar(&o.rounds, "rounds", 5, "turns for each side")
	flags.IntVar(&o.syncRounds, "sync-rounds", 3, "turns for each side in sync and sync-reads")
	flags.StringVar(&o.dir, "dir", "", "keep the data and logs here, and reuse the catalogs, which only growth rebuilds (default a temporary directory)")
	flags.StringVar(&o.bufferPool, "buffer-pool", "6G", "MariaDB's buffer pool")
	if err := flags.Parse(args); err != nil {
		return o, err
	}

	chosen := strings.Split(*only, ",")
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			return o, fmt.Errorf("-only: %q is none of %s", name, strings.Join(names, ", "))
		}
	}
	o.workloads = slices.DeleteFunc(slices.Clone(workloads), func(w workload) bool { return !slices.Contains(chosen, w.name) })
	switch {
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case o.small < fewestPlans || o.large <= o.small:
		return o, fmt.Errorf("-small must be at least %d, and -large more than that", fewestPlans)
	case o.duration <= 0 || o.rounds < 1 || o.syncRounds < 1:
		return o, errors.New("-duration, -rounds and -sync-rounds must be positive")
	}
	return o, nil
}

func (o options) describe() string {
	return english.Sprintf("Method: %d and %d plans; medians of %d alternating rounds (%d for syncs), of %v each under load",
		o.small, o.large, o.rounds, o.syncRounds, o.duration)
}
