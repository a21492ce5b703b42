package surveil_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/reports/surveil"
	"github.com/luma-fx/luma/session"
)

// A dealingDay is a script in which makers follow a price that wanders and leaps, and a dealer's clients set stop-losses.
type dealingDay struct {
	*rand.Rand
	strings.Builder
	makers []string
	now    session.Clock
	middle int // in luma, as are the other prices
	orders int
	quotes map[[2]string]int // each maker's order on each side
}

func (d *dealingDay) say(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

func (d *dealingDay) wait(seconds int) {
	d.now += session.Clock(seconds)
	d.say("time %v", d.now)
}

func inDrams(luma int) string { return fmt.Sprintf("%d.%02d", luma/100, luma%100) }

func (d *dealingDay) pull(maker, side string) {
	if n, ok := d.quotes[[2]string{maker, side}]; ok {
		d.say("cancel member=%s id=%d", maker, n)
	}
	delete(d.quotes, [2]string{maker, side})
}

func (d *dealingDay) quote(maker, side string, price int) {
	d.pull(maker, side)
	d.orders++
	d.quotes[[2]string{maker, side}] = d.orders
	d.say("%s %s %d at %s as %d", maker, side, 100*lot, inDrams(price), d.orders)
}

// requote has each maker in its turn move both sides, the one that is in the way first.
func (d *dealingDay) requote(by int) {
	d.middle += by
	for _, n := range d.Perm(len(d.makers)) {
		half := 5 + d.IntN(20)
		sides, prices := []string{"bids", "offers"}, map[string]int{"bids": d.middle - half, "offers": d.middle + half}
		if by > 0 {
			slices.Reverse(sides)
		}
		if d.IntN(2) == 0 {
			d.pull(d.makers[n], sides[1])
		}
		for _, side := range sides {
			d.quote(d.makers[n], side, prices[side])
			d.wait(d.IntN(3))
		}
	}
}

func (d *dealingDay) open(side string, stopLoss int) {
	d.orders++
	d.say("deal member=DELTA account=rich id=%d instrument=USD/AMD side=%s qty=%d sl=%s", d.orders, side, lot*(1+d.IntN(30)), inDrams(stopLoss))
}

// hunt has ALPHA sell into the other makers' bids, drop its own to below a stop-loss, and come back.
func (d *dealingDay) hunt() {
	stop := d.middle - 130 - d.IntN(200)
	d.open("buy", stop)
	d.wait(60 + d.IntN(300))
	d.quote("ALPHA", "bids", stop-d.IntN(50))
	d.orders++
	d.say("ALPHA offers %d at %s as %d tif=ioc", 200*lot, inDrams(d.middle-60), d.orders)
	d.wait(1 + d.IntN(60))
	d.requote(0)
}

func simulatedDealing(seed uint64, hunted bool) string {
	d := &dealingDay{Rand: rand.New(rand.NewPCG(seed, 18)), now: opens, middle: 40_000, quotes: map[[2]string]int{}}
	d.makers = []string{"ALPHA", "BETA", "GAMMA"}[:1+d.IntN(3)]
	d.say("%s", accounts)
	d.requote(0)
	for huntAt := opens + session.Clock(d.IntN(3*60*60)); d.now < ends-10*60; d.wait(10 + d.IntN(230)) {
		switch by := d.IntN(41) - 20; {
		case hunted && d.now >= huntAt:
			hunted = false
			d.hunt()
		case d.IntN(40) == 0:
			d.requote(12 * by)
		case d.IntN(4) > 0:
			d.requote(by)
		case by > 0:
			d.open("buy", d.middle-50-10*by)
		default:
			d.open("sell", d.middle+50-10*by)
		}
	}
	return d.String()
}

func TestHuntsOnSimulatedDealingDays(t *testing.T) {
	hunts := func(seed uint64, hunted bool) []surveil.Alert {
		return slices.DeleteFunc(alertsOf(t, dealers, simulatedDealing(seed, hunted)), func(a surveil.Alert) bool {
			if slices.Contains(a.Members, "DELTA") {
				t.Errorf("seed %d blames the dealer: %s", seed, a.Text)
			}
			return a.Kind != surveil.CloseOutHunt
		})
	}
	var found, mistaken int
	cases := *days / 5
	for n := range uint64(cases) {
		for _, a := range hunts(*firstSeed+n, false) {
			mistaken++
			if *tell {
				t.Log(*firstSeed+n, a.ID, a.Text, a.Figures)
			}
		}
		if slices.ContainsFunc(hunts(*firstSeed+n, true), func(a surveil.Alert) bool { return a.Members[0] == "ALPHA" }) {
			found++
		} else if *tell {
			t.Log("missed", *firstSeed+n)
		}
	}
	t.Logf("dealing: found %d of %d, with %d false alerts in as many honest days", found, cases, mistaken)
	if 100*found < 95*cases || 10*mistaken >= cases {
		t.Error("less than 95% is found, or there is a false alert in ten days")
	}
}
