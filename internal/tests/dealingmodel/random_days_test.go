package dealingmodel

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"
)

// A generator writes a script, looking at the model so that most of its lines make sense.
type generator struct {
	*pair
	dice
	crowded bool
	mids    map[*instrument]number // about which the banks quote
	steps   map[*instrument]number
	ids     int
}

func newGenerator(t *testing.T, seed int, met map[string]int) *generator {
	d := dice{rand.New(rand.NewPCG(uint64(seed), 0))}
	g := &generator{
		pair: newPair(t, d.marketFile(), uint64(seed), met), dice: d, crowded: seed%25 == 0,
		mids: map[*instrument]number{}, steps: map[*instrument]number{},
	}
	for n, in := range g.Instruments {
		g.mids[in], g.steps[in] = in.Reference, decimal(listings[n].step)
	}
	return g
}

func (g *generator) say(format string, values ...any) { g.run(fmt.Sprintf(format, values...)) }

func (g *generator) newID() string {
	g.ids++
	return fmt.Sprint("o", g.ids)
}

func (g *generator) days() {
	const days = 4
	date := time.Date(2026, time.December, g.between(14, 20), 0, 0, 0, 0, time.UTC)
	for day := range days {
		g.say("open date=%s", date.Format(time.DateOnly))
		g.prepare()
		g.trade()
		if g.crowded && day == days-1 {
			g.stampede()
		}
		g.finish()
		date = date.AddDate(0, 0, pick(g.dice, 1, 1, 2, 3, 9))
	}
}

func (g *generator) prepare() {
	for _, who := range g.Members {
		for _, currency := range g.currencies() {
			g.fund(who, currency)
		}
	}
	for len(g.accounts) < 8 {
		g.openAccount()
	}
	g.pay()
	g.clientOrder()
	g.say("time 10:00:00")
	g.say("phase trading")
}

func (g *generator) trade() {
	moves := []struct {
		weight int
		do     func()
	}{
		{32, g.clientOrder}, {8, g.moveLevels}, {3, g.cancelPending}, {6, g.showAccount}, {5, g.pay}, {2, g.changeAccount},
		{12, g.drift}, {3, g.gap}, {6, g.hit}, {3, g.rest}, {2, g.amendResting}, {2, g.cancelResting}, {5, g.dealersOrder},
		{2, g.dealersFunds}, {5, g.wait}, {2, g.intervene}, {4, g.relent},
	}
	var bag []func()
	for _, move := range moves {
		for range move.weight {
			bag = append(bag, move.do)
		}
	}
	for _, in := range g.Instruments {
		g.quoteAround(in)
	}
	for range 150 {
		pick(g.dice, bag...)()
	}
}

func (g *generator) finish() {
	g.say("phase post-trading")
	g.pay()
	g.cancelPending()
	g.moveLevels()
	g.setReference()
	for _, a := range g.accounts {
		g.say("account-show %s", a.keys())
	}
	g.say("phase closed")
	g.say("settle")
}

// stampede gives one gap more actions than a command may carry out.
func (g *generator) stampede() {
	t := pick(g.dice, g.Groups[0], g.Groups[2]).Terms[0]
	g.say("resume instrument=%s", t.Symbol)
	g.say("reinstate member=%s", t.dealer.ID)
	g.say("band instrument=%s percent=0", t.Symbol)
	g.say("deposit member=%s currency=AMD amount=1000000000", t.dealer.ID)
	g.deepBook(t.in)
	for n := range 150 {
		g.say("account member=%s id=crowd%d group=%s", t.dealer.ID, n, t.group.ID)
		a := g.accounts[len(g.accounts)-1]
		g.say("account-deposit %s amount=%d", a.keys(), g.between(35_000, 45_000))
		g.say("deal %s id=1 instrument=%s side=buy qty=1000%s", a.keys(), t.Symbol, g.sometimes(2, " sl=%s", g.off(t.in, -30)))
		g.say("deal %s id=2 instrument=%s side=sell qty=1000 type=stop stop=%s", a.keys(), t.Symbol, g.off(t.in, -40))
	}
	g.mids[t.in] = g.off(t.in, -400)
	g.deepBook(t.in)
}

func (g *generator) wait() {
	g.say("time %s", g.now.Add(time.Duration(pick(g.dice, 1, 5, 6, 60, 600))*time.Second).Format(time.TimeOnly))
}

func (g *generator) intervene() {
	switch in := g.anInstrument(); g.IntN(4) {
	case 0:
		g.say("halt instrument=%s", in.Symbol)
	case 1:
		g.say("suspend member=%s", g.aDealer().ID)
	case 2:
		g.say("band instrument=%s percent=%s reference=%s", in.Symbol, pick(g.dice, "0.1", "0.2", "3"), g.off(in, 0))
	default:
		g.setReference()
	}
}

func (g *generator) setReference() {
	in := g.anInstrument()
	g.say("band instrument=%s reference=%s", in.Symbol, g.off(in, g.between(-100, 100)))
}

// relent undoes what keeps the market from trading.
func (g *generator) relent() {
	for _, in := range g.Instruments {
		if in.halted {
			g.say("resume instrument=%s", in.Symbol)
		}
		if in.pastBand(buy, g.off(in, 10)) || in.pastBand(sell, g.off(in, -10)) {
			g.say("band instrument=%s percent=%d reference=%s", in.Symbol, pick(g.dice, 0, 5), g.off(in, 0))
		}
	}
	for _, who := range g.Members {
		if who.suspended {
			g.say("reinstate member=%s", who.ID)
		}
	}
}
