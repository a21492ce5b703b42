package margin_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

const modelSeeds = 24

var seeds = flag.Uint64("seeds", modelSeeds, "how many runs the slow model follows; replay one with -run SlowModel/seed=N$")

// modelOutcomes must all come up in a full test, so that a generator that has gone stale cannot leave it empty.
const modelOutcomes = `order taken, order close_only, order illiquid, order margin, amendment taken, amendment margin,
	stop taken, stop margin, withdrawal taken, withdrawal illiquid, withdrawal margin, cancelled for margin,
	notice, recovered, cutoff, broker's cutoff, day-end, negative value, unfunded,
	due today, due next-cutoff, due again on reopening, postponed, overdue, lifted, closed,
	close-out buy, close-out sell, close-out in AMD, close-out in USD, close-out against an iceberg,
	close-out that moves the mark, close-out to a target, close-out at the broker's limit, close-out of one leg,
	close-out of the larger loss, close-out of an asset off the list, lowest PRR2 first,
	own order cancelled, order in the way cancelled, order that held funds cancelled,
	blocked by no_liquidity, blocked by collar, blocked by band, blocked by halted, blocked by funds, blocked by lot_size,
	blocked by no_position, blocked by hedge, end by paying in, end with nothing left to close,
	sale taken, sale not_allowed, sale collar, sale within the range of trades, bust of a client's trade,
	qualified by assets, qualified by days, individual not_allowed, variation margin cleared,
	holding priced in a foreign currency, holding of a future, holding off the list, holding that the broker excludes,
	set of a standard client, set of an increased client, set with a member against, set with a share, set with a basis`

func TestTheLedgerEqualsASlowModel(t *testing.T) {
	met, ran, n := map[string]int{}, 0, *seeds
	if testing.Short() {
		n = 4
	}
	for seed := range n {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			r := &modelRun{Rand: rand.New(rand.NewPCG(seed, 0))}
			r.model = newModel(t, r.newMarket([...]s.Currency{"AMD", "AMD", "AMD", "USD"}[seed%4]), met, runBrokers...)
			for _, date := range []s.Date{2026_12_21, 2026_12_22, 2026_12_24, 2026_12_25} {
				r.day(date)
			}
			ran++
		})
	}
	t.Log(met)
	for outcome := range strings.SplitSeq(modelOutcomes, ",") {
		if outcome = strings.TrimSpace(outcome); ran >= modelSeeds && met[outcome] == 0 {
			t.Errorf("no seed led to %q", outcome)
		}
	}
}

func (r *modelRun) setClock(date s.Date, clock s.Clock) {
	r.clock, r.rig.Time = clock, r.rig.Zone().At(date, clock)
}

// commands gives so many, a minute and a half apart.
func (r *modelRun) commands(n int) {
	for range n {
		if r.oneIn(25) {
			r.trend = r.spread(15)
		}
		r.setClock(r.date, r.clock+90)
		if r.rig.TickDue(r.rig.Time) {
			r.apply(&s.Tick{})
		}
		r.apply(r.next())
	}
}

func (r *modelRun) day(date s.Date) {
	r.setClock(date, st.Clock("10:30"))
	r.apply(&s.Open{Date: date})
	if r.portfolios == nil {
		r.openPortfolios()
		r.apply(&s.AllowAddressed{On: true})
	}
	r.commands(3)
	for _, member := range []s.MemberID{"ALPHA", "BETA", "GAMMA", "DELTA"} {
		for _, c := range runCurrencies {
			amount := whole(1_000_000)
			if r.brokers[member] != nil && r.oneIn(6) {
				amount = whole(12_000)
			}
			if c == "AMD" {
				amount = amount.times(whole(400))
			}
			r.apply(&s.Deposit{Member: member, Currency: s.Currency(c), Amount: amount.figure()})
		}
	}
	r.apply(&s.Advance{To: s.Trading})
	r.commands(pick(r, 130, 190, 190))
	if r.oneIn(4) {
		r.apply(&s.Advance{To: s.PostTrading})
		r.apply(&s.Reopen{Reason: "too early"})
		r.commands(20)
	}
	r.apply(&s.Advance{To: s.PostTrading})
	r.vwap = r.rig.Instruments()[0].VWAP
	r.commands(8)
	for _, step := range []s.Command{&s.Advance{To: s.Closed}, &s.Settle{}} {
		r.apply(step)
		r.commands(2)
	}
}

// openPortfolios gives each broker its prices and clients. Portfolios p4 and p6 are one individual's.
func (r *modelRun) openPortfolios() {
	for _, member := range runBrokers {
		for _, quote := range runQuotes {
			if quote.Size == 0 {
				r.apply(&s.PriceCollateral{Member: member, CollateralPrice: quote})
			} else {
				r.apply(&s.SetFuture{Member: member, CollateralPrice: quote})
			}
		}
	}
	for n := range 7 {
		setup := s.PortfolioSetup{Portfolio: s.PortfolioID(fmt.Sprint("p", n)), Sets: new(r.oneIn(2))}
		if n == 4 || n == 6 {
			setup.Client, setup.Individual = "person", new(true)
		} else {
			setup.Category = new(pick(r, s.CategoryStandard, s.CategoryIncreased))
		}
		r.apply(&s.SetPortfolio{Member: runBrokers[n%2], PortfolioSetup: setup})
		r.apply(r.entry(r.portfolios[n], s.AccountBalance, "AMD", whole(pick(r, 1_000_000, 2_000_000))))
	}
}
