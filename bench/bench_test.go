package main

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/session"
)

func TestThePlainWorkloadHasItsShape(t *testing.T) {
	w := plainWorkload(1, 100_000, 1000)
	var cancels, takers int
	for _, o := range w.ops[w.warm:] {
		if o.action == cancel {
			cancels++
		} else if o.tif == session.IOC {
			takers++
		}
	}
	if cancels/1000 < 39 || cancels/1000 > 40 || takers/1000 < 9 || takers/1000 > 10 || w.levels < 250 || w.levels > 350 {
		t.Errorf("%d cancels and %d IOC orders of 100,000, on %d levels", cancels, takers, w.levels)
	}
}

func TestEveryEngineMakesThePlannedTrades(t *testing.T) {
	plain := plainWorkload(1, 20_000, 1000)
	mixed, err := mixedWorkload(1, 5000)
	if err != nil {
		t.Fatal(err)
	}
	for name, measure := range map[string]func() (cost, error){
		"book":       func() (cost, error) { return bookCost(plain) },
		"apply":      func() (cost, error) { return applyCost(newDriver(plain, market())) },
		"makers":     func() (cost, error) { return applyCost(newDriver(plain, withMakers(market()))) },
		"deep":       func() (cost, error) { return applyCost(newDriver(plainWorkload(1, 20_000, 100_000), market())) },
		"portfolios": func() (cost, error) { return applyCost(withPortfolios(plain, true)) },
		"accounts":   func() (cost, error) { return applyCost(withAccounts(plain, 1000)) },
		"mixed":      func() (cost, error) { return applyCost(newDriver(mixed, market())) },
	} {
		if _, err := measure(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	plain.want.luma++
	if _, err := bookCost(plain); err == nil || !strings.Contains(err.Error(), "should have come to") {
		t.Errorf("a wrong tally gave %v", err)
	}
}

func TestADealersQuoteMustMove(t *testing.T) {
	if _, err := quoteMoves(plainWorkload(1, 20_000, 1000)); err != nil {
		t.Error(err)
	}
	still := newGap(1).workload // After its one fall, all that happens is behind the best prices.
	still.ops = still.ops[:still.warm+1000]
	if _, err := quoteMoves(still); err == nil || !strings.Contains(err.Error(), "and 1 moved it") {
		t.Errorf("a still quote gave %v", err)
	}
}

func TestAGapStopsOutEveryAccount(t *testing.T) {
	g := newGap(1000)
	if _, err := g.inMemory(); err != nil {
		t.Error(err)
	}
	g.ops[g.warm].qty, g.ops[g.warm].price = lot, priceAt(session.Sell, 5)
	if _, err := g.inMemory(); err == nil || !strings.Contains(err.Error(), "0 accounts of 1000") {
		t.Errorf("a market that did not fall gave %v", err)
	}
}

func TestTheVenueMakesThePlannedTrades(t *testing.T) {
	b, w := &bench{dir: t.TempDir()}, plainWorkload(1, 20_000, 1000).withUUIDs(1)
	if _, err := b.serialCost(w); err != nil {
		t.Error(err)
	}
	w.want.trades++
	if _, err := b.serialCost(w); err == nil || !strings.Contains(err.Error(), "the venue made") {
		t.Errorf("a wrong tally gave %v", err)
	}
}

func TestTheRealisticWorkloadKeepsEachBookWhole(t *testing.T) {
	w := realisticWorkload(1, 20_000)
	var commands [len(symbols)]int
	for n, o := range w.ops[w.warm:] {
		commands[o.instrument]++
		target := w.ops[o.target]
		if o.action == cancel && (int(o.target) >= w.warm+n || target.action != enter || target.instrument != o.instrument || target.member != o.member) {
			t.Fatalf("%+v cancels %+v", o, target)
		}
	}
	if commands != [...]int{12_000, 6000, 2000} || len(w.id(0)) != 36 || w.id(0) == w.id(1) {
		t.Errorf("the instruments have %v commands, and the ids start %s, %s", commands, w.id(0), w.id(1))
	}
}

func TestSeveralRunsGiveARange(t *testing.T) {
	var r results
	for _, figure := range []float64{0.9, 0.8, 0.87} {
		r.add("ratio", figure, ">= 0.85", "")
	}
	if got := r[0].figure() + ", " + r[0].verdict(); len(r) != 1 || got != "0.87 (0.8 to 0.9), MISSED in 1" {
		t.Errorf("%d rows, and the first is %s", len(r), got)
	}
}
