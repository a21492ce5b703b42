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
