package surveil_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// The defaults were tuned on seeds below 2,000,000, so the measurement starts there.
var (
	firstSeed = flag.Uint64("first-seed", 2_000_000, "of the simulated days")
	days      = flag.Int("days", 200, "how many thin days of each sort to simulate, and a fifth as many busy ones")
	tell      = flag.Bool("tell", false, "log each miss and each false alert")
)

var markets = []struct {
	name string
	busy bool
	part int
}{{"thin", false, 1}, {"busy", true, 5}}

func TestHonestDaysGiveFewAlerts(t *testing.T) {
	for _, market := range markets {
		n, alerts, trades, byKind := *days/market.part, 0, 0, map[surveil.Kind]int{}
		for seed := range uint64(n) {
			w := newWorld(t, *firstSeed+seed, market.busy)
			for _, a := range w.run() {
				alerts++
				byKind[a.Kind]++
				if *tell {
					t.Log(market.name, *firstSeed+seed, a.ID, a.Text, a.Figures)
				}
			}
			trades += len(w.trades)
		}
		t.Logf("%s: %d false alerts in %d honest days of %d trades on average %v", market.name, alerts, n, trades/n, byKind)
		if 10*alerts >= n {
			t.Errorf("%s days give at least one false alert in ten", market.name)
		}
	}
}

func TestPlantedAbuseIsFound(t *testing.T) {
	for _, kind := range surveil.Kinds {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			for _, market := range markets {
				n, found := *days/market.part, 0
				for seed, cases := *firstSeed, 0; cases < n; seed++ {
					if seed-*firstSeed > 10*uint64(n) {
						t.Fatalf("%s hardly ever comes off on a %s day", kind, market.name)
					}
					w := newWorld(t, seed, market.busy)
					culprit, cameOff := plots[kind](w)
					alerts := w.run()
					if !cameOff() {
						continue
					}
					cases++
					if slices.ContainsFunc(alerts, func(a surveil.Alert) bool {
						return a.Kind == kind && slices.Contains(a.Members, culprit) &&
							slices.ContainsFunc(a.Orders, func(o surveil.Order) bool { return planted(o.ID) })
					}) {
						found++
					} else if *tell {
						t.Log("missed", kind, market.name, seed)
					}
				}
				t.Logf("%s, %s: found %d of %d", kind, market.name, found, n)
				if 100*found < 95*n {
					t.Errorf("less than 95%% of %s is found on %s days", kind, market.name)
				}
			}
		})
	}
}

// A script that a person writes has no makers, few members and few sizes, so amounts go round by chance.
func TestPlainHonestScriptsGiveFewAlerts(t *testing.T) {
	alerts := 0
	for seed := range uint64(*days) {
		r := rand.New(rand.NewPCG(*firstSeed+seed, 17))
		members, timed, price := []string{"ALPHA", "BETA", "GAMMA", "DELTA"}, r.IntN(2) == 0, 40_000
		text, trades := "", 15+r.IntN(35)
		for n := range trades {
			if timed {
				text += fmt.Sprintln("time", session.Clock(opens+(ends-opens)*n/trades+r.IntN(120)))
			}
			r.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
			price += r.IntN(41) - 20
			qty := []int{1, 2, 3, 5, 8, 10, 15, 20, 25, 30, 40, 50}[r.IntN(12)] * lot
			text += fmt.Sprintf("%s sells %d to %s at %d.%02d\n", members[0], qty, members[1], price/100, price%100)
		}
		for _, a := range alertsOf(t, plainMarket, text) {
			alerts++
			if *tell {
				t.Log(*firstSeed+seed, timed, a.ID, a.Text, a.Figures)
			}
		}
	}
	t.Logf("plain: %d false alerts in %d honest days", alerts, *days)
	if 10*alerts >= *days {
		t.Error("plain scripts give at least one false alert in ten")
	}
}
