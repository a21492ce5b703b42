package simulation

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"os"
	"testing"
)

var (
	seeds = flag.Uint64("seeds", 300, "how many seeds to run; a tenth of that under -short")
	seed  = flag.Uint64("seed", 0, "run this seed alone, and print its trace")
)

func TestSimulation(t *testing.T) {
	if *seed != 0 {
		simulate(t, *seed, os.Stdout)
		return
	}
	count := *seeds
	if testing.Short() {
		count /= 10
	}
	for i := range count {
		t.Run(fmt.Sprint(i+1), func(t *testing.T) {
			t.Parallel()
			simulate(t, i+1, nil)
		})
	}
}

func TestSeedReplays(t *testing.T) {
	trace := func(seed uint64) []byte {
		var b bytes.Buffer
		simulate(t, seed, &b)
		return b.Bytes()
	}
	first := trace(1)
	if !bytes.Equal(first, trace(1)) {
		t.Error("one seed gave two traces")
	}
	if bytes.Equal(first, trace(2)) {
		t.Error("two seeds gave one trace")
	}
}

// The checks would pass just as well if nothing happened.
func TestSeedsReachTheHardCases(t *testing.T) {
	missing := map[happening]bool{}
	for _, h := range hardCases {
		missing[h] = true
	}
	for seed := uint64(1); len(missing) > 0; seed++ {
		if seed > 100 {
			t.Fatalf("these never happened: %v", missing)
		}
		for h := range simulate(t, seed, io.Discard).happened {
			delete(missing, h)
		}
	}
}
