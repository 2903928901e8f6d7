package main

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"time"
)

// fewestPlans gives every search of the benchmark some matches.
const fewestPlans = 3000

type options struct {
	only                     []string
	small, large             int
	duration                 time.Duration
	rounds, writeRounds      int
	dir, bufferPool, profile string
}

func parseOptions(args []string) (options, error) {
	var names []string
	for _, p := range parts {
		names = append(names, p.name)
	}
	names = append(names, providersPart, releasePart)
	var o options
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	only := flags.String("only", strings.Join(names, ","), "the `parts` to run")
	flags.IntVar(&o.small, "small", 100_000, "plans in the small catalog")
	flags.IntVar(&o.large, "large", 1_000_000, "plans in the large catalog, or 0 to skip it")
	flags.DurationVar(&o.duration, "duration", 3*time.Second, "one round of load; other times are in proportion")
	flags.IntVar(&o.rounds, "rounds", 5, "rounds of load for each side of a comparison")
	flags.IntVar(&o.writeRounds, "write-rounds", 3, "how often the release part times each sync, rule and sheet")
	flags.StringVar(&o.dir, "dir", "", "keep the data and logs here, and reuse the catalogs unless the sync or lists part runs (default a temporary directory)")
	flags.StringVar(&o.bufferPool, "buffer-pool", "6G", "MariaDB's buffer pool")
	flags.StringVar(&o.profile, "profile", "", "write a CPU profile of the storefront part to this `file`, as text; needs perf")
	if err := flags.Parse(args); err != nil {
		return o, err
	}

	o.only = strings.Split(*only, ",")
	for _, name := range o.only {
		if !slices.Contains(names, name) {
			return o, fmt.Errorf("-only: %q is none of %s", name, strings.Join(names, ", "))
		}
	}
	switch {
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case o.small < fewestPlans || o.large != 0 && o.large <= o.small:
		return o, fmt.Errorf("-small must be at least %d, and -large must be 0 or more than -small", fewestPlans)
	case o.duration <= 0 || o.rounds < 1 || o.writeRounds < 1:
		return o, errors.New("-duration, -rounds and -write-rounds must be positive")
	case o.profile != "" && !o.runs("storefront"):
		return o, errors.New("-profile needs the storefront part")
	}
	return o, nil
}

func (o options) runs(name string) bool { return slices.Contains(o.only, name) }

func (o options) partsFor(s size) []part {
	return slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return !o.runs(p.name) || s.isLarge && p.isSmallOnly })
}

func (o options) describe() string {
	return fmt.Sprintf("Method: medians of %d rounds of %v under load, over %d connections; each sync and each start is timed once, "+
		"but beside a release each write is the median of %d",
		o.rounds, o.duration, connections, o.writeRounds)
}
