// Bench measures Luma against baselines in one interleaved run: see docs/internals/performance.md.
//
// It starts real nodes on loopback, with every check, fsync and archive write on, and stops them all when it ends.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/luma-fx/luma/internal/host/cpuprofile"
)

// A bench is one run.
type bench struct {
	results
	ctx         context.Context
	seed        uint64
	quick       bool
	runs        int
	dir         string // for the nodes' data
	luma        string // the program, once it has been built
	chart       string
	nodeProfile string // where the next node to start writes its profile
}

func (b *bench) pick(quick, full int) int {
	if b.quick {
		return quick
	}
	return full
}

var parts = []struct {
	name string
	run  func(*bench) error
}{
	{"core", (*bench).core},
	{"accounts", (*bench).accounts},
	{"one", func(b *bench) error { return b.path(1) }},
	{"three", func(b *bench) error { return b.path(3) }},
	{"market", (*bench).realistic},
	{"rates", (*bench).rates},
	{"failover", (*bench).failover},
	{"days", (*bench).days},
	{"surveil", (*bench).surveil},
	{"crowd", (*bench).crowd},
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	if role := os.Getenv(roleVariable); role != "" {
		return baselines[role](os.Args[1:])
	}
	var b bench
	var names []string
	for _, p := range parts {
		names = append(names, p.name)
	}
	flag.BoolVar(&b.quick, "quick", false, "run fewer rounds, and smaller days")
	flag.Uint64Var(&b.seed, "seed", 1, "of the workload")
	flag.StringVar(&b.chart, "chart", "", "write the latency at fixed rates to this SVG `file`")
	flag.StringVar(&b.luma, "luma", "", "the luma `program` (default: build ./cmd/luma)")
	flag.StringVar(&b.nodeProfile, "node-profile", "", "write a profile of the first node that is started to this `file`")
	flag.IntVar(&b.runs, "runs", 1, "run everything so many `times`, and give each figure's median and range")
	asJSON := flag.Bool("json", false, "print one JSON object")
	only := flag.String("only", strings.Join(names, ","), "which `parts` to run")
	csv := flag.String("csv", "", "write the workload to this `file`, and stop")
	dir := flag.String("dir", "", "keep the nodes' data under this `folder` while they run (default: the temporary one)")
	profile := flag.String("cpu-profile", "", "write a profile of this process, which runs the core part, to this `file`")
	flag.Parse()
	chosen := strings.Split(*only, ",")
	if flag.NArg() > 0 || slices.ContainsFunc(chosen, func(name string) bool { return !slices.Contains(names, name) }) {
		return fmt.Errorf("there are no arguments, and the parts are %s", strings.Join(names, ", "))
	}
	if b.runs < 1 {
		return errors.New("--runs is at least 1")
	}
	if *csv != "" {
		return plainWorkload(b.seed, b.pick(500_000, 2_000_000), 1000).writeCSV(*csv)
	}
	if *profile != "" {
		stop, err := cpuprofile.Start(*profile)
		if err != nil {
			return err
		}
		defer stop()
	}
	err := b.runParts(chosen, *dir)
	if *asJSON {
		return errors.Join(err, b.writeJSON(os.Stdout))
	}
	return errors.Join(err, b.writeTable(os.Stdout))
}

func (b *bench) runParts(chosen []string, dir string) (err error) {
	var stop context.CancelFunc
	b.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if b.dir, err = os.MkdirTemp(dir, "luma-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	fmt.Fprintf(os.Stderr, "Seed %d. Traders' rate limits are raised to %d a second.\n", b.seed, rateLimit)
	for range b.runs {
		for _, p := range parts {
			if slices.Contains(chosen, p.name) {
				fmt.Fprintf(os.Stderr, "Measuring: %s\n", p.name)
				if err := errors.Join(b.ctx.Err(), p.run(b)); err != nil {
					return fmt.Errorf("%s: %w", p.name, err)
				}
			}
		}
	}
	return nil
}
